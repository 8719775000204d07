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

export type MeasuredFile = FileResult & { sizes: Sizes };

/** What every format of report shows. */
export interface Report {
  measure: Measure;
  /** The sizes are those of files that no minifier has seen, which the report points out. */
  isOfSourceText?: boolean;
  files: MeasuredFile[];
  total: Sizes;
  baseline?: Comparison | undefined;
  budgets: Budget[];
  /** The warnings that belong to no file of code. */
  warnings: Diagnostic[];
}

/** Compressed sizes after inlining, now and in an earlier report. */
export interface Comparison {
  /** The total in the earlier report. */
  total: number;
  /** How much larger the total is now. */
  growth: number;
  changes: FileChange[];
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
  option: "maxSize" | "maxGrowth";
  limit: number;
  actual: number;
  /** 0 where the budget is met. */
  over: number;
}
