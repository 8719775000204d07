// The sentences and counts that the summary and the reports share.
import type { FileResult, Measure, Sizes } from "../project/types.js";
import type { Form, Inlined } from "../types.js";
import { escapeLine } from "./escape.js";
import type { Budget, Comparison, Report } from "./types.js";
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

/** A note for reports whose sizes are not all those of what ships. */
export function caveatOf({ isOfSourceText, measure }: Report): string | undefined {
  if (measure.isEstimated) return "The sizes before are estimates, since the plugin cannot run this build's minifier.";
  if (!isOfSourceText) return undefined;
  return "This measures source text, comments included. To measure what ships, pass `--bundle` or `--minifier`.";
}

export function describeTotal({ measure, total: { before, after } }: Pick<Report, "measure" | "total">): string {
  const change = formatPercentChange(before.compressed, after.compressed);
  return `Size (${describeMeasure(measure)}): ${formatBytes(before.compressed)} → ${formatBytes(after.compressed)} (${change}).`;
}

const PACKAGES_NAMED = 10;

/** `quote` makes a name safe for the format. */
export function describeComparison({ total, growth, packages }: Comparison, quote = escapeLine): string {
  const change = `${formatDifference(growth)}, ${formatPercentChange(total, total + growth)}`;
  const grown = packages
    .slice(0, PACKAGES_NAMED)
    .map(({ name, was, now }) => `${quote(name)} ${formatDifference(now - was)}${was === 0 ? " (new)" : ""}`);
  if (packages.length > grown.length) grown.push(`and ${formatNumber(packages.length - grown.length)} more`);
  const blame = grown.length > 0 ? ` Grown, before compression: ${grown.join(", ")}.` : "";
  return `Against the baseline: ${formatBytes(total)} → ${formatBytes(total + growth)} (${change}).${blame}`;
}

/** An option as its user writes it: `maxSize` for a plugin, and else `--max-size`. */
export function optionName(option: string, { isOfPlugin }: Pick<Measure, "isOfPlugin">): string {
  return isOfPlugin ? option : `--${option.replace(/[A-Z]/g, "-$&").toLowerCase()}`;
}

export function describeBudget(budget: Budget, measure: Pick<Measure, "isOfPlugin">, quote = escapeLine): string {
  const { option, limit, actual, over, entry, unwritten } = budget;
  const verdict = over > 0 ? `Over budget by ${formatBytes(over)}` : `Within budget by ${formatBytes(limit - actual)}`;
  const subject = entry === undefined ? "the total" : `the first load of ${quote(entry)}`;
  const state = option === "maxGrowth" ? `changed by ${formatDifference(actual)}` : `is ${formatBytes(actual)}`;
  const caveat =
    unwritten === undefined
      ? ""
      : ` That is after a rewrite that was not written. As the files stand, ${subject} is ${formatBytes(unwritten)}, which is over budget.`;
  return `${verdict}: ${subject} ${state}, and ${optionName(option, measure)} allows ${formatBytes(limit)}.${caveat}`;
}

export function countOf(files: FileResult[], list: "inlined" | "kept"): number {
  return files.reduce((count, file) => count + file[list].length, 0);
}

export function savingOf({ sizes }: { sizes: Sizes }): number {
  return sizes.before.compressed - sizes.after.compressed;
}
