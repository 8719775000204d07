import { totalOf } from "../project/output/measure.js";
import { escapeLine } from "./escape.js";
import { changeTable, sizeRow, sizeTable } from "./tables.js";
import type { MeasuredFile, Report } from "./types.js";
import { plural } from "./units.js";
import {
  caveatOf,
  describeBudget,
  describeComparison,
  describeMeasure,
  savingOf,
  withDistinctInlined,
} from "./wording.js";

export function renderText(report: Report): string {
  const { measure, baseline, budgets } = report;
  const files = withDistinctInlined(report.files);
  // Under `--bundle` every entry gets a row, also if nothing was inlined in it.
  const isListed = (file: MeasuredFile): boolean => file.status === "rewritten" || measure.bundler !== undefined;
  const listed = files.filter(isListed).sort((a, b) => Math.abs(savingOf(b)) - Math.abs(savingOf(a)));
  const rest = files.filter((file) => !isListed(file));
  const { before } = totalOf(rest);
  const restRows =
    rest.length > 0 ? [sizeRow(plural(rest.length, "unchanged file"), 0, { before, after: before }, measure)] : [];
  const sections = [
    table(sizeTable(report, listed, escapeLine).toSpliced(-1, 0, ...restRows)),
    measure.bundler ? `Sizes are in bytes: ${describeMeasure(measure)}.` : caveatOf(report)?.replaceAll("`", ""),
    baseline && describeComparison(baseline),
    baseline?.changes.length && table(changeTable(baseline.changes, escapeLine)),
    budgets.map((budget) => describeBudget(budget, measure)).join("\n"),
  ];
  return `${sections.filter(Boolean).join("\n\n")}\n`;
}

/** The first column is aligned left, the others right. */
function table(rows: string[][]): string {
  const widths: number[] = [];
  for (const row of rows) row.forEach((cell, column) => (widths[column] = Math.max(widths[column] ?? 0, cell.length)));
  const pad = (cell: string, column: number): string => cell[column === 0 ? "padEnd" : "padStart"](widths[column] ?? 0);
  return rows.map((row) => row.map(pad).join("  ")).join("\n");
}
