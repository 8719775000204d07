// Figures as Markdown that also reads well in a terminal.

export const count = (number) => number.toLocaleString("en-US");
export const times = (ratio) => `${ratio.toFixed(2)}×`;
export const seconds = (number) => `${number.toFixed(2)} s`;
export const megabytes = (bytes) => `${Math.round(bytes / 1e6)} MB`;

/** 0.985 is "−1.50%". */
export function change(ratio) {
  const sign = ratio === 1 ? "" : ratio < 1 ? "−" : "+";
  return `${sign}${Math.abs(100 * (ratio - 1)).toFixed(2)}%`;
}

export const range = (ratios) => `${change(Math.max(...ratios))} to ${change(Math.min(...ratios))}`;
export const geometricMean = (ratios) =>
  Math.exp(ratios.reduce((sum, ratio) => sum + Math.log(ratio), 0) / ratios.length);

/** The first `labels` columns are aligned left, and the figures behind them right. */
export function table(head, rows, labels = 1) {
  const widths = head.map((_, column) => Math.max(3, ...[head, ...rows].map((row) => row[column].length)));
  const pad = (cell, column) => (column < labels ? cell.padEnd(widths[column]) : cell.padStart(widths[column]));
  const rule = widths.map((width, column) => "-".repeat(width - 1) + (column < labels ? "-" : ":"));
  return [head, rule, ...rows].map((row) => `| ${row.map(pad).join(" | ")} |`).join("\n");
}
