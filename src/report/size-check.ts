// Totals and budgets.
import type { Diagnostic } from "../project/diagnostic.js";
import { sumOf } from "../project/output/measure.js";
import type { FileResult, Measure } from "../project/types.js";
import { OptionError } from "../syntax/errors.js";
import { type Baseline, compare, loadBaseline } from "./baseline.js";
import type { Budget, MeasuredFile, Report } from "./types.js";
import { type Growth, parseGrowth, parseSize, wholeBytes } from "./units.js";

export interface BudgetOptions {
  /** The most that the compressed total may be after inlining: `"40kB"`, or a number of bytes. */
  maxSize?: string | number;
  /** The path of an earlier JSON report to compare with. */
  baseline?: string;
  /** The most that the total may exceed that of `baseline`: `"1%"`, `"500B"`, or a number of bytes. */
  maxGrowth?: string | number;
}

/** Holds results to the budgets. It is made before any file is rewritten, so that a bad budget fails at once. */
export class SizeCheck {
  readonly #maxSize: number | undefined;
  readonly #maxGrowth: Growth | undefined;
  readonly #baseline: Baseline | undefined;

  constructor(
    { maxSize, baseline, maxGrowth }: BudgetOptions,
    private readonly measure: Measure,
    cwd: string,
  ) {
    if (maxSize !== undefined) this.#maxSize = parseSize(maxSize, "--max-size");
    if (maxGrowth !== undefined) this.#maxGrowth = parseGrowth(maxGrowth, "--max-growth");
    if (baseline !== undefined) this.#baseline = loadBaseline(baseline, cwd, measure);
    if (this.#maxGrowth && !this.#baseline) {
      throw new OptionError("--max-growth needs --baseline, an earlier JSON report to compare with.");
    }
  }

  report(results: FileResult[], warnings: Diagnostic[]): Report {
    const files = results.filter((file): file is MeasuredFile => file.sizes !== undefined);
    if (files.length === 0 && (this.#maxSize !== undefined || this.#baseline)) {
      throw new OptionError("There are no JavaScript files to hold to the budget. Check the paths and --ignore.");
    }
    const total = {
      before: sumOf(files.map((file) => file.sizes.before)),
      after: sumOf(files.map((file) => file.sizes.after)),
    };
    const baseline = this.#baseline && compare(files, this.#baseline);
    const budgets: Budget[] = [];
    if (this.#maxSize !== undefined) budgets.push(budget("maxSize", this.#maxSize, total.after.compressed));
    if (this.#maxGrowth && baseline) {
      const growth = this.#maxGrowth;
      const limit = "bytes" in growth ? growth.bytes : wholeBytes((baseline.total * growth.percent) / 100);
      budgets.push(budget("maxGrowth", limit, baseline.growth));
    }
    return { measure: this.measure, files, total, baseline, budgets, warnings };
  }
}

function budget(option: Budget["option"], limit: number, actual: number): Budget {
  return { option, limit, actual, over: Math.max(0, actual - limit) };
}
