// The tables that the reports share, as rows of cells. The first row holds the headings, and `quote` makes a path safe
// for the format.
import type { Measure, Sizes } from "../project/types.js";
import type { FileChange, MeasuredFile, Report } from "./types.js";
import { formatDifference, formatNumber, formatPercentChange } from "./units.js";
import { countOf, withDistinctInlined } from "./wording.js";

type Quote = (path: string) => string;

/** A row for each of `files`, and last that of the whole report. */
export function sizeTable(report: Report, files: MeasuredFile[], quote: Quote): string[][] {
  const { measure, total } = report;
  const { compression, minifier, minify } = measure;
  const kinds = [minifier && !minify ? "Minified" : "Raw", ...(compression === "none" ? [] : [compression])];
  return [
    ["File", "Inlined", ...kinds.flatMap((kind) => [`${kind} before`, "after"]), "Change"],
    ...files.map((file) => sizeRow(quote(file.path), file.inlined.length, file.sizes, measure)),
    sizeRow("Total", countOf(withDistinctInlined(report.files), "inlined"), total, measure),
  ];
}

export function sizeRow(label: string, inlined: number, { before, after }: Sizes, { compression }: Measure): string[] {
  const compressed = compression === "none" ? [] : [before.compressed, after.compressed];
  const numbers = [inlined, before.raw, after.raw, ...compressed];
  return [label, ...numbers.map(formatNumber), formatPercentChange(before.compressed, after.compressed)];
}

export function changeTable(changes: FileChange[], quote: Quote): string[][] {
  const rows = changes.map(({ path, change, was, now }) => {
    const sizes = [change === "new" ? "" : formatNumber(was), change === "gone" ? "" : formatNumber(now)];
    return [quote(path), change, ...sizes, formatDifference(now - was)];
  });
  return [["File", "Change", "Baseline", "Now", "Difference"], ...rows];
}
