// Totals and budgets.
import type { Diagnostic } from "../project/diagnostic.js";
import { totalOf } from "../project/output/measure.js";
import type { FileResult, Measure, Sizes } from "../project/types.js";
import { OptionError } from "../syntax/errors.js";
import { compare, loadBaseline, type Baseline } from "./baseline.js";
import { packagesOf } from "./packages.js";
import { hasBudget, type Budget, type BudgetOptions, type MeasuredFile, type Report } from "./types.js";
import { parseGrowth, parseSize, wholeBytes, type Growth } from "./units.js";
import { optionName } from "./wording.js";

interface Limits {
  maxSize: number | undefined;
  maxFirstLoad: number | undefined;
  maxGrowth: Growth | undefined;
}

/** Parses the budgets, and throws an `OptionError` for a bad one. */
export function limitsOf(options: BudgetOptions, measure: Pick<Measure, "isOfPlugin">): Limits {
  const name = (option: keyof BudgetOptions) => optionName(option, measure);
  const read = <Limit>(option: keyof Limits, parse: (typed: string | number, name: string) => Limit) =>
    options[option] === undefined ? undefined : parse(options[option], name(option));
  const maxGrowth = read("maxGrowth", parseGrowth);
  if (maxGrowth && options.baseline === undefined) {
    throw new OptionError(`${name("maxGrowth")} needs ${name("baseline")}, an earlier JSON report to compare with.`);
  }
  return { maxSize: read("maxSize", parseSize), maxFirstLoad: read("maxFirstLoad", parseSize), maxGrowth };
}

/** Holds results to the budgets. It is made before any file is rewritten, so that a bad budget fails at once. */
export class SizeCheck {
  readonly #limits: Limits;
  readonly baseline: Baseline | undefined;

  constructor(
    private readonly options: BudgetOptions,
    measure: Measure,
    cwd: string,
  ) {
    this.#limits = limitsOf(options, measure);
    if (options.baseline !== undefined) this.baseline = loadBaseline(options.baseline, cwd, measure);
  }

  /** `isWritten` says whether the code that was measured after inlining goes anywhere. */
  report(results: FileResult[], measure: Measure, warnings: Diagnostic[], isWritten: boolean): Report {
    const files = results.filter((file): file is MeasuredFile => file.sizes !== undefined);
    if (files.length === 0 && hasBudget(this.options) && !measure.isOfPlugin) {
      throw new OptionError("There are no JavaScript files to hold to the budget. Check the paths and --ignore.");
    }
    const total = totalOf(files);
    const packages = packagesOf(files);
    const baseline = this.baseline && compare(files, packages, this.baseline);
    const budgets: Budget[] = [];
    const hold = (option: Budget["option"], limit: number, { before, after }: Sizes, base = 0, entry?: string) => {
      const over = Math.max(0, after.compressed - base - limit);
      const needsRewrite = !isWritten && over === 0 && before.compressed - base > limit;
      const details = { ...(entry && { entry }), ...(needsRewrite && { unwritten: before.compressed }) };
      budgets.push({ option, limit, actual: after.compressed - base, over, ...details });
    };

    const { maxSize, maxFirstLoad, maxGrowth } = this.#limits;
    if (maxSize !== undefined) hold("maxSize", maxSize, total);
    const loadOf = ({ firstLoad }: FileResult) => firstLoad?.after.compressed ?? -1;
    const [heaviest] = files.toSorted((a, b) => loadOf(b) - loadOf(a));
    if (maxFirstLoad !== undefined && heaviest?.firstLoad)
      hold("maxFirstLoad", maxFirstLoad, heaviest.firstLoad, 0, heaviest.path);
    if (maxGrowth && baseline) {
      const limit = "bytes" in maxGrowth ? maxGrowth.bytes : wholeBytes((baseline.total * maxGrowth.percent) / 100);
      hold("maxGrowth", limit, total, baseline.total);
    }
    return { measure, files, total, packages, baseline, budgets, warnings };
  }
}
