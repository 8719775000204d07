import { escapeLine } from "./escape.js";
import type { Report } from "./types.js";
import {
  CHANGE_HEADINGS,
  changeCells,
  describeBudget,
  describeComparison,
  sizeCells,
  sizeHeadings,
  totalCells,
} from "./wording.js";

export function renderText(report: Report): string {
  const { measure, files, baseline, budgets } = report;
  const sizes = table([
    ["File", ...sizeHeadings(measure)],
    ...files.map((file) => [escapeLine(file.path), ...sizeCells(file.inlined.length, file.sizes, measure)]),
    ["Total", ...totalCells(report)],
  ]);
  const changes = baseline?.changes.map((change) => [escapeLine(change.path), ...changeCells(change)]) ?? [];
  const sections = [
    sizes,
    baseline && describeComparison(baseline),
    changes.length > 0 && table([["File", ...CHANGE_HEADINGS], ...changes]),
    budgets.map(describeBudget).join("\n"),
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
