// Sizes as people type them and as they read them.
import { OptionError } from "../syntax/errors.js";

export type Growth = { bytes: number } | { percent: number };

const QUANTITY = /^\+?(\d+(?:\.\d+)?|\.\d+)\s*(?:([kmg])(i?)b?|b|bytes?|(%))?$/i;

/** Parses a size such as "40kB" into bytes. `name` is the flag to name in an error. */
export function parseSize(typed: string | number, name: string): number {
  const quantity = parseGrowth(typed, name, "40kB, 1.5MiB or 40000");
  if ("bytes" in quantity) return quantity.bytes;
  const growth = name.startsWith("--") ? "--baseline with --max-growth" : "baseline with maxGrowth";
  throw new OptionError(`${name} is a size, such as 40kB. For a percentage, use ${growth}.`);
}

/** Parses a size or a percentage. `examples` are shown in an error. */
export function parseGrowth(typed: string | number, name: string, examples = "1%, 500B or 2kB"): Growth {
  const text = String(typed).trim();
  if (/\d,\d/.test(text)) {
    const [grouped, decimal] = [text.replaceAll(",", ""), text.replace(",", ".")];
    throw new OptionError(
      `${name} "${text}" is ambiguous: a comma may group thousands or start the decimals. ` +
        `Write "${grouped}"${text.split(",").length === 2 ? ` or "${decimal}"` : ""}.`,
    );
  }
  const [, digits, prefix = "", binary, percent] = QUANTITY.exec(text) ?? [];
  if (digits === undefined) throw new OptionError(`${name} "${text}" is not a size. Write it like ${examples}.`);
  if (percent) return { percent: Number(digits) };
  if (prefix === "" && digits.includes(".")) {
    throw new OptionError(`${name} "${text}" is ambiguous: there are no parts of a byte. Write it like ${examples}.`);
  }
  const unit = (binary ? 1024 : 1000) ** ["", "k", "m", "g"].indexOf(prefix.toLowerCase());
  return { bytes: wholeBytes(Number(digits) * unit) };
}

/** Rounds down, allowing for floating-point error: `1.005 * 1000` is 1004.999…, and gives 1005. */
export function wholeBytes(bytes: number): number {
  return Math.floor(bytes + 1e-6);
}

// `toLocaleString` would load locale data, which takes longer than rewriting a small file.
export function formatNumber(value: number): string {
  return String(value).replace(/\B(?=(\d{3})+$)/g, ",");
}

export function formatBytes(bytes: number): string {
  return `${formatNumber(bytes)} B`;
}

export function formatDifference(bytes: number): string {
  return `${bytes > 0 ? "+" : ""}${formatBytes(bytes)}`;
}

export function formatPercentChange(before: number, after: number): string {
  if (before === after) return "0%";
  if (before === 0) return "new";
  const percent = (Math.abs(after - before) / before) * 100;
  return `${after > before ? "+" : "-"}${percent.toFixed(percent < 1 ? 2 : 1)}%`;
}

export function plural(count: number, one: string, many = `${one}s`): string {
  return `${formatNumber(count)} ${count === 1 ? one : many}`;
}
