// The sentences and table cells that the summary and the reports share.
import type { FileResult, Measure, Sizes } from "../project/types.js";
import type { Form, Inlined } from "../types.js";
import type { Budget, Comparison, FileChange, Report } from "./types.js";
import { formatBytes, formatDifference, formatNumber, formatPercentChange, plural } from "./units.js";

const KINDS: [Inlined["kind"], string][] = [
  ["function", "functions"],
  ["method", "methods"],
  ["class", "classes"],
  ["variable", "variables"],
];

export const FORM_WORDS: Record<Form, string> = {
  expression: "inlined as an expression",
  block: "inlined as statements",
  move: "moved to its only use",
  constant: "replaced by its constant value",
  alias: "replaced by what it is another name for",
  value: "replaced by its value at its only use",
  module: "inlined where it first runs",
  members: "replaced by a variable for each member",
  removed: "removed",
  merged: "merged with a copy of it",
};

export function describeWork(files: FileResult[]): string {
  const rewritten = files.filter((file) => file.status === "rewritten").length;
  const inlined = withDistinctInlined(files).flatMap((file) => file.inlined);
  const counts = KINDS.flatMap(([kind, many]) => {
    const count = inlined.filter((each) => each.kind === kind).length;
    return count > 0 || kind === "function" ? [plural(count, kind, many)] : [];
  });
  const what = counts.length > 1 ? `${counts.slice(0, -1).join(", ")} and ${counts.at(-1)}` : counts.join("");
  const all = plural(files.length, "file");
  return `Inlined ${what} in ${rewritten === files.length || rewritten === 0 ? all : `${formatNumber(rewritten)} of ${all}`}.`;
}

/** Counts a definition that was inlined into several other files only once, in the first file that got a copy. */
export function withDistinctInlined<File extends FileResult>(files: File[]): File[] {
  const firstCopies = new Map<string, Inlined>();
  for (const each of files.flatMap((file) => file.inlined).reverse()) {
    if (each.from !== undefined) firstCopies.set(definitionKeyOf(each, each.from), each);
  }
  return files.map((file) => ({
    ...file,
    inlined: file.inlined.filter((each) => (firstCopies.get(definitionKeyOf(each, file.path)) ?? each) === each),
  }));
}

/** A key that all entries about one definition share. `path` is the file that lists the entry. */
export function definitionKeyOf({ name, from }: Inlined, path: string): string {
  return `${name} ${from ?? path}`;
}

/** How sizes were taken, such as "minified by esbuild, gzip". */
export function describeMeasure({ compression, minifier, bundler }: Measure): string {
  const steps = [bundler && `bundled by ${bundler}`, minifier && `minified by ${minifier}`];
  return [...steps, compression === "none" ? "uncompressed" : compression].filter(Boolean).join(", ");
}

/** A note for reports whose sizes are those of unminified source. */
export function caveatOf({ isOfSourceText }: Report): string | undefined {
  if (!isOfSourceText) return undefined;
  return "This measures source text, comments included. To measure what ships, pass `--bundle` or `--minifier`.";
}

export function describeTotal({ measure, total: { before, after } }: Pick<Report, "measure" | "total">): string {
  const change = formatPercentChange(before.compressed, after.compressed);
  return `Size (${describeMeasure(measure)}): ${formatBytes(before.compressed)} → ${formatBytes(after.compressed)} (${change}).`;
}

export function describeComparison({ total, growth }: Comparison): string {
  const change = `${formatDifference(growth)}, ${formatPercentChange(total, total + growth)}`;
  return `Against the baseline: ${formatBytes(total)} → ${formatBytes(total + growth)} (${change}).`;
}

export function describeBudget({ option, limit, actual, over }: Budget): string {
  const verdict = over > 0 ? `Over budget by ${formatBytes(over)}` : `Within budget by ${formatBytes(limit - actual)}`;
  return option === "maxSize"
    ? `${verdict}: the total is ${formatBytes(actual)}, and --max-size allows ${formatBytes(limit)}.`
    : `${verdict}: the total changed by ${formatDifference(actual)}, and --max-growth allows ${formatBytes(limit)}.`;
}

export const CHANGE_HEADINGS = ["Change", "Baseline", "Now", "Difference"];

export function changeCells({ change, was, now }: FileChange): string[] {
  const sizes = [change === "new" ? "" : formatNumber(was), change === "gone" ? "" : formatNumber(now)];
  return [change, ...sizes, formatDifference(now - was)];
}

export function sizeHeadings({ compression, minifier, minify }: Measure): string[] {
  const kinds = [minifier && !minify ? "Minified" : "Raw", ...(compression === "none" ? [] : [compression])];
  return ["Inlined", ...kinds.flatMap((kind) => [`${kind} before`, "after"]), "Change"];
}

export function sizeCells(inlined: number, { before, after }: Sizes, { compression }: Measure): string[] {
  const compressed = compression === "none" ? [] : [before.compressed, after.compressed];
  const numbers = [inlined, before.raw, after.raw, ...compressed];
  return [...numbers.map(formatNumber), formatPercentChange(before.compressed, after.compressed)];
}

export function totalCells({ files, total, measure }: Report): string[] {
  return sizeCells(countOf(withDistinctInlined(files), "inlined"), total, measure);
}

export function countOf(files: FileResult[], list: "inlined" | "kept"): number {
  return files.reduce((count, file) => count + file[list].length, 0);
}

export function savingOf({ sizes }: { sizes: Sizes }): number {
  return sizes.before.compressed - sizes.after.compressed;
}
