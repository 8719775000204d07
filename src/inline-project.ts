// The whole job of the command line, without the printing: find, rewrite, measure, report, and only then write.
import path from "node:path";
import { inline } from "./inline.js";
import { type ProjectOptions, validateOptions } from "./options.js";
import { type Diagnostic, isError } from "./project/diagnostic.js";
import { realPathOf } from "./project/files/paths.js";
import { Transaction } from "./project/files/transaction.js";
import { findEntries } from "./project/input/entries.js";
import { gatherInputs, type Target } from "./project/input/inputs.js";
import { Outputs } from "./project/output/outputs.js";
import { rewriteAll } from "./project/run.js";
import type { FileResult, Measure, RewriteSettings, SharedInlineOptions } from "./project/types.js";
import { type Report, type ReportFormat, reportFormatFor } from "./report/types.js";
import { OptionError } from "./syntax/errors.js";

export interface ProjectResult {
  /** Every file of code, ordered by path. */
  files: FileResult[];
  /** Those that belong to no file of code. */
  warnings: Diagnostic[];
  /** Whether code went to `out`, or back in place. */
  wrote: boolean;
  /** The code of a single file that was given nowhere to go, in the encoding that it came in. */
  output?: Uint8Array | undefined;
  /** Totals, budgets and the comparison with a baseline, where anything asked for sizes. */
  sizes?: Pick<Report, "measure" | "total" | "baseline" | "budgets"> | undefined;
  /** The report, where one was asked for. A size check asks for one in text. */
  report?: string | undefined;
  overBudget: boolean;
}

/** Rejects with an `OptionError` for bad options and a `ProjectError` for bad input. Nothing is written then. */
export async function inlineProject(options: ProjectOptions): Promise<ProjectResult> {
  validateOptions(options);
  const { jobs, stdin, onProgress, keepGoing = false, crossModule = true } = options;
  const cwd = realPathOf(path.resolve(options.cwd ?? ""));
  const paths = [options.paths ?? []].flat();
  if (paths.length === 0) throw new OptionError('"paths" is missing: give the files or folders to rewrite.');
  const target = targetOf(options);
  const format = reportFormatOf(options);
  const settings = await rewriteSettingsOf(options, cwd);
  const sizeCheck =
    settings.measure && new (await import("./report/size-check.js")).SizeCheck(options, settings.measure, cwd);

  const inputs = await gatherInputs({ cwd, paths, ignore: [options.ignore ?? []].flat(), stdin, target });
  const entries = findEntries([options.entry ?? []].flat(), inputs, cwd);
  const reportFile =
    options.reportFile === undefined
      ? undefined
      : new (await import("./report/report-file.js")).ReportFile(options.reportFile, inputs, cwd);
  const transaction = new Transaction(cwd);
  try {
    const outputs = new Outputs(inputs, transaction);
    const files = await rewriteAll(inputs, outputs, { settings, keepGoing, crossModule, entries, jobs, onProgress });
    const warnings = inputs.diagnostics.filter((each) => !isError(each));
    const sizes = sizeCheck?.report(files, warnings);
    const report = sizes && format && (await import("./report/render.js")).RENDERERS[format](sizes);
    if (report !== undefined) reportFile?.write(report, transaction);

    onProgress?.({ stage: "writing", done: files.length, total: files.length });
    await transaction.commit();
    const wrote = target.kind === "folder" || target.kind === "in-place";
    const overBudget = sizes?.budgets.some((budget) => budget.over > 0) ?? false;
    return { files, warnings, wrote, output: outputs.returned(), sizes, report, overBudget };
  } finally {
    transaction.close();
  }
}

function hasBudget({ maxSize, baseline, maxGrowth }: ProjectOptions): boolean {
  return (maxSize ?? baseline ?? maxGrowth) !== undefined;
}

function targetOf(options: ProjectOptions): Target {
  const { out, write, check, diff, explain, copy = true } = options;
  if (out !== undefined && write) throw new OptionError("--out and --write cannot be combined. Choose one.");
  if (check) return { kind: "nowhere" };
  if (out !== undefined) return { kind: "folder", out, copy };
  if (write) return { kind: "in-place" };
  if (diff || hasBudget(options)) return { kind: "nowhere" };
  return { kind: "caller", isOptional: explain === true || reportFormatOf(options) !== undefined };
}

function reportFormatOf(options: ProjectOptions): ReportFormat | undefined {
  const { report, reportFile, check } = options;
  if (report) return report;
  if (reportFile !== undefined) return reportFormatFor(reportFile);
  return check || hasBudget(options) ? "text" : undefined;
}

async function rewriteSettingsOf(options: ProjectOptions, cwd: string): Promise<RewriteSettings> {
  const { sourceType, all, keepNames, prefix, comment, label, remove, markedOnly, define } = options;
  const { minifier, compression = "gzip", diff = false } = options;
  const format = reportFormatOf(options);
  const shared: SharedInlineOptions = {
    sourceType,
    all,
    keepNames,
    prefix,
    comment,
    label,
    remove,
    markedOnly,
    define,
  };
  // A bad option is refused here, once, and also where there turns out to be no code.
  if (define) inline("", shared);
  if (minifier) (await import("./project/minifiers/minifiers.js")).resolveMinifier(minifier, cwd);
  const measure: Measure | undefined = format || minifier ? { compression, minifier } : undefined;
  return { cwd, inline: { ...shared, excerpts: format === "html" }, maps: mapsOf(options), measure, diff };
}

function mapsOf(options: ProjectOptions): RewriteSettings["maps"] {
  const { sourceMap, inlineSourceMap } = options;
  const { kind } = targetOf(options);
  if (kind === "nowhere") return undefined;
  if (inlineSourceMap) return "inline";
  if (sourceMap && kind === "caller") {
    throw new OptionError("--source-map writes a file, so it needs --out or --write. Or use --inline-source-map.");
  }
  return sourceMap ? "file" : undefined;
}
