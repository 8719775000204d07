import { sumOf } from "../project/output/measure.js";
import { escapeLine } from "./escape.js";
import type { MeasuredFile, Report } from "./types.js";
import { plural } from "./units.js";
import {
  caveatOf,
  CHANGE_HEADINGS,
  changeCells,
  describeBudget,
  describeComparison,
  describeMeasure,
  savingOf,
  sizeCells,
  sizeHeadings,
  totalCells,
  withDistinctInlined,
} from "./wording.js";

export function renderText(report: Report): string {
  const { measure, baseline, budgets } = report;
  const files = withDistinctInlined(report.files);
  // Under `--bundle` every entry gets a row, also if nothing was inlined in it.
  const isListed = (file: MeasuredFile): boolean => file.status === "rewritten" || measure.bundler !== undefined;
  const listed = files.filter(isListed).sort((a, b) => Math.abs(savingOf(b)) - Math.abs(savingOf(a)));
  const rest = files.filter((file) => !isListed(file));
  const restSize = sumOf(rest.map((file) => file.sizes.before));
  const restRow = [
    plural(rest.length, "unchanged file"),
    ...sizeCells(0, { before: restSize, after: restSize }, measure),
  ];
  const sizes = table([
    ["File", ...sizeHeadings(measure)],
    ...listed.map((file) => [escapeLine(file.path), ...sizeCells(file.inlined.length, file.sizes, measure)]),
    ...(rest.length > 0 ? [restRow] : []),
    ["Total", ...totalCells(report)],
  ]);
  const changes = baseline?.changes.map((change) => [escapeLine(change.path), ...changeCells(change)]) ?? [];
  const sections = [
    sizes,
    measure.bundler ? `Sizes are in bytes: ${describeMeasure(measure)}.` : caveatOf(report)?.replaceAll("`", ""),
    baseline && describeComparison(baseline),
    changes.length > 0 && table([["File", ...CHANGE_HEADINGS], ...changes]),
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
