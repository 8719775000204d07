// A unified diff. The `diff` package takes time with the square of the number of changes, which is minutes for a
// large bundle. So lines that stand once in both texts are matched first, as in patience diff,
// and the package gets only the gaps between them.
import { diffArrays } from "diff";
import { firstIndexWhere } from "../../syntax/collections.js";

const CONTEXT = 3;
/** A gap that needs more edits than this is shown as replaced whole. */
const MAX_EDITS_IN_GAP = 2000;

/** The lines from `oldStart` up to `oldEnd` became those from `newStart` up to `newEnd`. */
interface Change {
  oldStart: number;
  oldEnd: number;
  newStart: number;
  newEnd: number;
}

type Match = readonly [oldLine: number, newLine: number];

export function unifiedDiff(name: string, before: string, after: string): string {
  const [oldLines, newLines] = [before.split(/(?<=\n)/).filter(Boolean), after.split(/(?<=\n)/).filter(Boolean)];
  const hunks = groupIntoHunks(changesBetween(oldLines, newLines)).map((hunk) => printHunk(hunk, oldLines, newLines));
  return `--- ${quoted(`a/${name}`)}\n+++ ${quoted(`b/${name}`)}\n${hunks.join("")}`;
}

function quoted(name: string): string {
  return /[\p{Cc}"\\]/u.test(name) ? JSON.stringify(name) : name;
}

function changesBetween(oldLines: string[], newLines: string[]): Change[] {
  const changes: Change[] = [];
  let [oldStart, newStart] = [0, 0];
  for (const [oldEnd, newEnd] of [...uniqueMatches(oldLines, newLines), [oldLines.length, newLines.length] as const]) {
    const parts = diffArrays(oldLines.slice(oldStart, oldEnd), newLines.slice(newStart, newEnd), {
      maxEditLength: MAX_EDITS_IN_GAP,
    });
    if (!parts) changes.push({ oldStart, oldEnd, newStart, newEnd });
    for (const { added, removed, count } of parts ?? []) {
      const change = {
        oldStart,
        oldEnd: oldStart + (added ? 0 : count),
        newStart,
        newEnd: newStart + (removed ? 0 : count),
      };
      if (added || removed) changes.push(change);
      [oldStart, newStart] = [change.oldEnd, change.newEnd];
    }
    [oldStart, newStart] = [oldEnd + 1, newEnd + 1];
  }
  return changes;
}

/** The longest series of lines that stand once in each text, and in the same order in both. */
function uniqueMatches(oldLines: string[], newLines: string[]): Match[] {
  interface Link {
    match: Match;
    previous: Link | undefined;
  }
  const inNew = uniqueLines(newLines);
  const endOfLength: Link[] = [];
  for (const [line, oldLine] of uniqueLines(oldLines)) {
    const newLine = inNew.get(line);
    if (oldLine === undefined || newLine === undefined) continue;
    const index = firstIndexWhere(endOfLength, ({ match }) => match[1] >= newLine);
    endOfLength[index] = { match: [oldLine, newLine], previous: endOfLength[index - 1] };
  }
  const matches: Match[] = [];
  for (let link = endOfLength.at(-1); link; link = link.previous) matches.push(link.match);
  return matches.reverse();
}

/** Each line with its index, or without one where it stands more than once. */
function uniqueLines(lines: string[]): Map<string, number | undefined> {
  const indexes = new Map<string, number | undefined>();
  lines.forEach((line, index) => indexes.set(line, indexes.has(line) ? undefined : index));
  return indexes;
}

type Hunk = [Change, ...Change[]];

function groupIntoHunks(changes: Change[]): Hunk[] {
  const hunks: Hunk[] = [];
  let previousEnd = -Infinity;
  for (const change of changes) {
    if (change.oldStart - previousEnd > 2 * CONTEXT) hunks.push([change]);
    else hunks.at(-1)?.push(change);
    previousEnd = change.oldEnd;
  }
  return hunks;
}

function printHunk(hunk: Hunk, oldLines: string[], newLines: string[]): string {
  const [first, last] = [hunk[0], hunk.at(-1) ?? hunk[0]];
  const lead = Math.min(CONTEXT, first.oldStart);
  const trail = Math.min(CONTEXT, oldLines.length - last.oldEnd);
  let text = `@@ -${range(first.oldStart - lead, last.oldEnd + trail)} +${range(first.newStart - lead, last.newEnd + trail)} @@\n`;
  let printedUpTo = first.oldStart - lead;
  for (const { oldStart, oldEnd, newStart, newEnd } of hunk) {
    text += printLines(" ", oldLines.slice(printedUpTo, oldStart));
    text += printLines("-", oldLines.slice(oldStart, oldEnd)) + printLines("+", newLines.slice(newStart, newEnd));
    printedUpTo = oldEnd;
  }
  return text + printLines(" ", oldLines.slice(printedUpTo, printedUpTo + trail));
}

function range(start: number, end: number): string {
  return `${end > start ? start + 1 : start},${end - start}`;
}

function printLines(sign: string, lines: string[]): string {
  return lines.map((line) => sign + (line.endsWith("\n") ? line : `${line}\n\\ No newline at end of file\n`)).join("");
}
