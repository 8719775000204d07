import { markdownCode } from "./escape.js";
import { changeTable, sizeTable } from "./tables.js";
import type { Report } from "./types.js";
import { plural } from "./units.js";
import {
  caveatOf,
  describeBudget,
  describeComparison,
  describeTotal,
  describeWork,
  savingOf,
  withDistinctInlined,
} from "./wording.js";

/** Keeps the report within the 65,536 characters of a pull request comment. */
const MAX_ROWS = 100;

export function renderMarkdown(report: Report): string {
  const { measure, baseline, budgets } = report;
  const files = mostNotable(withDistinctInlined(report.files), savingOf);
  const changes = mostNotable(baseline?.changes ?? [], ({ was, now }) => now - was);
  const sizes = sizeTable(report, files, markdownCode);
  const sections = [
    "### Size report",
    ...budgets.map((budget) => {
      const verdict = describeBudget(budget, measure, markdownCode);
      return budget.over > 0 ? `❌ **${verdict}**` : `✅ ${verdict}`;
    }),
    `${describeWork(report.files)} ${describeTotal(report)}`,
    table([...sizes.slice(0, -1), sizes.at(-1)?.map((cell) => `**${cell}**`) ?? []]),
    notShown(report.files.length - files.length),
    caveatOf(report),
    baseline && describeComparison(baseline, markdownCode),
    changes.length > 0 && table(changeTable(changes, markdownCode)),
    notShown((baseline?.changes.length ?? 0) - changes.length),
  ];
  return `${sections.filter(Boolean).join("\n\n")}\n`;
}

/** The rows that changed most, in the order they came in. */
function mostNotable<Row>(rows: Row[], changeOf: (row: Row) => number): Row[] {
  const chosen = new Set(rows.toSorted((a, b) => Math.abs(changeOf(b)) - Math.abs(changeOf(a))).slice(0, MAX_ROWS));
  return rows.filter((row) => chosen.has(row));
}

function notShown(count: number): string | undefined {
  return count > 0 ? `Not shown: ${plural(count, "file")} that changed less. The JSON report has them all.` : undefined;
}

function table([headings = [], ...rows]: string[][]): string {
  const alignments = headings.map((_, column) => (column === 0 ? ":--" : "--:"));
  return [headings, alignments, ...rows].map((cells) => `| ${cells.join(" | ")} |`).join("\n");
}
