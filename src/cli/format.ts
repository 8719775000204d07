// Diagnostics, decisions, diffs and the summary as text for a terminal or a log.
import type { ProjectResult } from "../inline-project.js";
import { type Diagnostic, isError, placeOf, type SourceLine } from "../project/diagnostic.js";
import type { FileResult } from "../project/types.js";
import { escapeLine, escapeLines } from "../report/escape.js";
import { plural } from "../report/units.js";
import { describeTotal, describeWork, FORM_WORDS } from "../report/wording.js";
import type { Colors } from "./channel.js";

export function formatDiagnostic(diagnostic: Diagnostic, colors: Colors): string {
  const { severity, code, message, hint, file, position, sourceLine } = diagnostic;
  const tone = isError(diagnostic) ? colors.red : colors.yellow;
  const place = colors.bold(`${escapeLine(placeOf(diagnostic))}:`);
  const suffix = file === undefined ? "" : ` ${colors.dim(`[${code}]`)}`;
  const lines = [`${place} ${tone(`${severity}:`)} ${escapeLine(message)}${suffix}`];
  if (position && sourceLine) lines.push(...pointAt(position.line, sourceLine, tone("^"), colors));
  if (hint) lines.push(`  ${escapeLine(hint)}`);
  return `${lines.join("\n")}\n`;
}

function pointAt(line: number, sourceLine: SourceLine, caret: string, colors: Colors): string[] {
  const [before, after] = [escapeLines(sourceLine.before), escapeLines(sourceLine.after)];
  const gutter = (label: string): string => colors.dim(`  ${label.padStart(String(line).length)} |`);
  return [`${gutter(String(line))} ${before}${after}`, `${gutter("")} ${before.replace(/[^\t]/gu, " ")}${caret}`];
}

/** Every decision about a file, in the order of its source. */
export function formatDecisions({ path: file, inlined, kept, plan }: FileResult, colors: Colors): string {
  const decisions = [
    ...inlined.map(({ name, form, position, from }) => ({
      position,
      text: `${colors.green(`\`${escapeLine(name)}\``)}${from ? ` from ${escapeLine(from)}` : ""} ${FORM_WORDS[form]} ${colors.dim(`[${form}]`)}`,
    })),
    ...kept.map(({ name, reason, message, position }) => ({
      position,
      text: `${colors.yellow(`\`${escapeLine(name)}\``)} kept because ${escapeLine(message)} ${colors.dim(`[${reason}]`)}`,
    })),
  ].sort((a, b) => a.position.line - b.position.line || a.position.column - b.position.column);
  const choice = plan === "untouched" ? "no plan is smaller than the input" : `the plan "${plan}" is smallest`;
  return [
    ...(plan ? [`${escapeLine(file)}: after minifying, ${choice}\n`] : []),
    ...decisions.map(({ position, text }) => `${escapeLine(placeOf({ file, position }))}: ${text}\n`),
  ].join("");
}

/** For a terminal only. Anywhere else a diff stays exact, so that it can be applied. */
export function colorDiff(diff: string, colors: Colors): string {
  const tones: Record<string, Colors["red"]> = { "+": colors.green, "-": colors.red, "@": colors.cyan };
  const color = (line: string, index: number): string =>
    (index < 2 ? colors.bold : (tones[line.charAt(0)] ?? String))(line);
  return escapeLines(diff).split("\n").map(color).join("\n");
}

/** The total size is left out where a printed report has shown it. */
export function formatSummary({ files, sizes, wrote, output }: ProjectResult, isAfterReport: boolean): string {
  if (files.length === 0) return "No JavaScript files were found.\n";
  const delivered = wrote || output !== undefined;
  const skipped = files.filter((file) => file.status === "skipped").length;
  const droppedMaps = delivered ? files.filter((file) => file.droppedMap).length : 0;
  const lines = [
    describeWork(files) + (delivered ? "" : " No code was written."),
    sizes && !isAfterReport && describeTotal(sizes),
    skipped > 0 && `${plural(skipped, "file")} could not be rewritten.`,
    droppedMaps > 0 && `Dropped ${plural(droppedMaps, "stale source map")}; --source-map updates maps instead.`,
  ];
  return `${lines.filter(Boolean).join("\n")}\n`;
}
