import path from "node:path";
import type { Diagnostic } from "../project/diagnostic.js";
import type { FileResult, Measure, Sizes } from "../project/types.js";

export const REPORT_FORMATS = ["text", "json", "markdown", "html"] as const;
export type ReportFormat = (typeof REPORT_FORMATS)[number];

const FORMAT_OF_EXTENSION: Record<string, ReportFormat> = {
  ".json": "json",
  ".md": "markdown",
  ".html": "html",
  ".htm": "html",
};

/** The format that the name of a report's file asks for. */
export function reportFormatFor(file: string): ReportFormat {
  return FORMAT_OF_EXTENSION[path.extname(file).toLowerCase()] ?? "text";
}

export interface BudgetOptions {
  /** The most that the compressed total may be after inlining: `"40kB"`, or a number of bytes. */
  maxSize?: string | number;
  /** The most that an entry may be together with its static imports. */
  maxFirstLoad?: string | number;
  /** The path of an earlier JSON report to compare with. */
  baseline?: string;
  /** The most that the total may exceed that of `baseline`: `"1%"`, `"500B"`, or a number of bytes. */
  maxGrowth?: string | number;
}

export function hasBudget({ maxSize, maxFirstLoad, baseline, maxGrowth }: BudgetOptions): boolean {
  return (maxSize ?? maxFirstLoad ?? baseline ?? maxGrowth) !== undefined;
}

export type MeasuredFile = FileResult & { sizes: Sizes };

/** What every format of report shows. */
export interface Report {
  measure: Measure;
  /** The sizes are those of files that no minifier has seen, which the report points out. */
  isOfSourceText?: boolean;
  files: MeasuredFile[];
  total: Sizes;
  packages: PackageSizes[];
  baseline?: Comparison | undefined;
  budgets: Budget[];
  /** The warnings that belong to no file of code. */
  warnings: Diagnostic[];
}

export interface PackageSizes {
  name: string;
  before: { raw: number };
  after: { raw: number };
  /** A measure of its code after inlining that, unlike its share of a file, does not depend on other packages. */
  weight: number;
}

/** Compressed sizes after inlining, now and in an earlier report. */
export interface Comparison {
  /** The total in the earlier report. */
  total: number;
  /** How much larger the total is now. */
  growth: number;
  changes: FileChange[];
  /** The packages that are new or have grown, with their raw sizes. The one that grew most comes first. */
  packages: { name: string; was: number; now: number }[];
}

export interface FileChange {
  path: string;
  change: "new" | "gone" | "grown";
  /** 0 where the file is not there. */
  was: number;
  now: number;
}

/** A limit and how the run compares with it, in compressed bytes. */
export interface Budget {
  option: "maxSize" | "maxFirstLoad" | "maxGrowth";
  limit: number;
  actual: number;
  /** 0 where the budget is met. */
  over: number;
  /** For `maxFirstLoad`, the entry that loads the most. */
  entry?: string;
  /** The size without inlining, where that is over the limit and the run writes no code. */
  unwritten?: number;
}
