// Diagnostics, decisions, diffs and the summary as text for a terminal or a log.
import type { ProjectResult } from "../inline-project.js";
import type { ReasonCode } from "../inliner/reasons.js";
import { type Diagnostic, isError, placeOf, type SourceLine } from "../project/diagnostic.js";
import type { FileResult } from "../project/types.js";
import { escapeLine, escapeLines } from "../report/escape.js";
import { formatNumber, plural } from "../report/units.js";
import { countOf, describeTotal, describeWork, FORM_WORDS } from "../report/wording.js";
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

/**
 * Reasons that apply to most exports. `--explain` prints one line with a count for each, and not a line for each
 * export.
 */
const FOLDED: Partial<Record<ReasonCode, (count: number) => string>> = {
  exported: (count) =>
    `${plural(count, "export")} kept for other modules to use; with --entry for each way into the project, the others can go`,
  "entry-export": (count) => `${plural(count, "export")} kept because an --entry has ${count === 1 ? "it" : "them"}`,
};

export function formatFoldedDecisions(files: FileResult[], colors: Colors): string {
  const reasons = files.flatMap(({ kept }) => kept.map(({ reason }) => reason));
  return Object.entries(FOLDED)
    .map(([code, words]) => {
      const count = reasons.filter((reason) => reason === code).length;
      return count > 0 ? `${words(count)} ${colors.dim(`[${code}]`)}\n` : "";
    })
    .join("");
}

/** The decisions about a file in the order of its source, without those that are only counted. */
export function formatDecisions({ path, inlined, kept, plan }: FileResult, colors: Colors): string {
  const decisions = [
    ...inlined.map(({ name, form, file = path, position, from }) => ({
      file,
      position,
      text: `${colors.green(`\`${escapeLine(name)}\``)}${from ? ` from ${escapeLine(from)}` : ""} ${FORM_WORDS[form]} ${colors.dim(`[${form}]`)}`,
    })),
    ...kept
      .filter(({ reason }) => !FOLDED[reason])
      .map(({ name, reason, message, file = path, position }) => ({
        file,
        position,
        text: `${colors.yellow(`\`${escapeLine(name)}\``)} kept because ${escapeLine(message)} ${colors.dim(`[${reason}]`)}`,
      })),
  ].sort(
    (a, b) =>
      Number(a.file > b.file) - Number(a.file < b.file) ||
      a.position.line - b.position.line ||
      a.position.column - b.position.column,
  );
  const choice = plan === "untouched" ? "no plan is smaller than the input" : `the plan "${plan}" is smallest`;
  return [
    ...(plan ? [`${escapeLine(path)}: after minifying, ${choice}\n`] : []),
    ...decisions.map(({ file, position, text }) => `${escapeLine(placeOf({ file, position }))}: ${text}\n`),
  ].join("");
}

/** Colours and escapes a diff for a terminal. Anywhere else a diff stays exact, so that it can be applied. */
export function colorDiff(diff: string, colors: Colors): string {
  const tones: Record<string, Colors["red"]> = { "+": colors.green, "-": colors.red, "@": colors.cyan };
  const color = (line: string, index: number): string =>
    (index < 2 ? colors.bold : (tones[line.charAt(0)] ?? String))(line);
  return escapeLines(diff).split("\n").map(color).join("\n");
}

/** The lines that end a run. The total size is left out if a printed report has shown it. */
export function formatSummary(
  { files, sizes, wrote, output, updated = [] }: ProjectResult,
  isAfterReport: boolean,
): string {
  if (files.length === 0) return "No JavaScript files were found.\n";
  const delivered = wrote || output !== undefined;
  const skipped = files.filter((file) => file.status === "skipped").length;
  const droppedMaps = delivered ? files.filter((file) => file.droppedMap).length : 0;
  const lines = [
    describeWork(files) + (delivered ? "" : " No code was written."),
    sizes && !isAfterReport && describeTotal(sizes),
    updated.length > 0 &&
      `Brought ${plural(updated.length, "file")} up to date with the new bytes: ${listOf(updated)}.`,
    isMostlyInTests(files) && "Most changes are in test files, which do not ship. --ignore leaves them out.",
    skipped > 0 && `${plural(skipped, "file")} could not be rewritten.`,
    droppedMaps > 0 &&
      `Left out ${plural(droppedMaps, "source map")}; ${wrote ? "--source-map" : "--inline-source-map"} keeps maps.`,
  ];
  return `${lines.filter(Boolean).join("\n")}\n`;
}

/** A bundler wraps a classic script in one function, so a file with this many global ones is likely a module. */
const MANY_GLOBAL_FUNCTIONS = 20;

/** Suggests `--source-type module` for the chunks of a build that were treated as scripts and look like modules. */
export function formatLikelyModules(files: FileResult[]): string {
  const names = files
    .filter(({ kept }) => kept.filter(({ reason }) => reason === "script-global").length >= MANY_GLOBAL_FUNCTIONS)
    .map(({ path }) => path);
  if (names.length === 0) return "";
  return `Top-level names stay in ${listOf(names)}, as in a classic script. For modules, pass --source-type module.\n`;
}

const NAMES_IN_A_LIST = 3;

function listOf(names: string[]): string {
  const more = names.length - NAMES_IN_A_LIST;
  return (
    names.slice(0, NAMES_IN_A_LIST).map(escapeLine).join(", ") + (more > 0 ? ` and ${formatNumber(more)} more` : "")
  );
}

const TEST_FILE = /(?:^|[._-])(?:tests?|specs?|cy|e2e)(?:-d)?\.\w+$|^test[._-]/i;
const TEST_FOLDER = /^(?:tests?|specs?|e2e|cypress|__(?:tests?|mocks|fixtures)__)$/i;

/** Whether most changes are in test files. A folder such as test/ does not count if it holds every input. */
function isMostlyInTests(files: FileResult[]): boolean {
  const routes = files.map(({ path }) => path.split("/"));
  const [first = []] = routes;
  const shared = first.findIndex((part, depth) => routes.some((route) => route[depth] !== part));
  const isTest = (route: string[]): boolean =>
    TEST_FILE.test(route.at(-1) ?? "") || route.slice(shared, -1).some((folder) => TEST_FOLDER.test(folder));
  const inTests = countOf(
    files.filter(({ path }) => isTest(path.split("/"))),
    "inlined",
  );
  return files.length > 1 && inTests > countOf(files, "inlined") / 2;
}
