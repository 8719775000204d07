// The whole job of the command line, without the printing: find, rewrite, measure, report, and only then write.
import path from "node:path";
import { validateOptions, type ProjectOptions } from "./options.js";
import { isError, type Diagnostic } from "./project/diagnostic.js";
import { realPathOf } from "./project/files/paths.js";
import { Transaction } from "./project/files/transaction.js";
import { findEntries } from "./project/input/entries.js";
import { gatherInputs, type Inputs } from "./project/input/inputs.js";
import { obstacleToWritingIn } from "./project/input/layout.js";
import { Outputs } from "./project/output/outputs.js";
import { siteWarningFor } from "./project/output/site.js";
import { rewriteAll } from "./project/run.js";
import type { FileResult, RewriteSettings } from "./project/types.js";
import type { Report } from "./report/types.js";
import { reportFormatOf, rewriteSettingsOf, targetOf } from "./run-settings.js";
import { OptionError } from "./syntax/errors.js";
import { isCodeFile } from "./syntax/language.js";

export interface ProjectResult {
  /** Every file of code, ordered by path. */
  files: FileResult[];
  /** The warnings that belong to no file of code. */
  warnings: Diagnostic[];
  /** Whether code went to `out`, or back in place. */
  wrote: boolean;
  /** The files that were brought up to date, since they hold a digest or a compressed copy of a rewritten one. */
  updated?: string[] | undefined;
  /** The code of a single file that was given nowhere to go, in the encoding that it came in. */
  output?: Uint8Array | undefined;
  /** Totals, budgets and the comparison with a baseline, where anything asked for sizes. */
  sizes?: Pick<Report, "measure" | "total" | "packages" | "baseline" | "budgets"> | undefined;
  /** The report, where one was asked for. A size check asks for one in text. */
  report?: string | undefined;
  /** The answer to the option `why`, as text. */
  why?: string | undefined;
  overBudget: boolean;
}

/** The inputs of a run, and the step that rewrites them or measures their bundles. */
interface Work {
  inputs: Inputs;
  run: (transaction: Transaction) => Promise<Pick<ProjectResult, "files" | "output" | "updated" | "why">>;
}

/** Rejects with an `OptionError` for bad options and a `ProjectError` for bad input. Nothing is written then. */
export async function inlineProject(options: ProjectOptions): Promise<ProjectResult> {
  validateOptions(options);
  const cwd = realPathOf(path.resolve(options.cwd ?? ""));
  const paths = [options.paths ?? []].flat();
  if (paths.length === 0 && !options.bundle) {
    throw new OptionError('"paths" is missing: give the files or folders to rewrite.');
  }
  const target = targetOf(options);
  const format = reportFormatOf(options);
  const settings = await rewriteSettingsOf(options, cwd);
  const { measure } = settings;
  const sizeCheck = measure && new (await import("./report/size-check.js")).SizeCheck(options, measure, cwd);

  const { inputs, run } = await (options.bundle ? bundling : rewriting)(paths, options, settings);
  const reportFile =
    options.reportFile === undefined
      ? undefined
      : new (await import("./report/report-file.js")).ReportFile(options.reportFile, inputs, cwd);
  const transaction = new Transaction(cwd, journalFolderFor(inputs, cwd));
  try {
    const outcome = await run(transaction);
    const { files } = outcome;
    const warnings = inputs.diagnostics.filter((each) => !isError(each));
    const wrote = target.kind === "folder" || target.kind === "in-place";
    const sizes = measure && sizeCheck?.report(files, measure, warnings, wrote);
    const overBudget = sizes?.budgets.some((budget) => budget.over > 0) ?? false;
    const render = format && (await import("./report/render.js")).RENDERERS[format];
    const report = sizes && render?.({ ...sizes, isOfSourceText: !measure?.minifier });
    // Otherwise a run that is over budget would pass when it is run again.
    if (overBudget && reportFile?.isAt(options.baseline)) warnings.push(reportFile.keptAsBaseline());
    else if (report !== undefined) reportFile?.write(report, transaction);

    options.onProgress?.({ stage: "writing", done: files.length, total: files.length });
    await transaction.commit();
    return { ...outcome, warnings, wrote, sizes, report, overBudget };
  } finally {
    transaction.close();
  }
}

/** Only a run in place needs a journal. Any other can start again from its inputs. */
function journalFolderFor({ target, bases }: Inputs, cwd: string): string | undefined {
  return target.kind === "in-place" ? bases.find(({ folder }) => !obstacleToWritingIn(folder, cwd))?.folder : undefined;
}

async function rewriting(paths: string[], options: ProjectOptions, settings: RewriteSettings): Promise<Work> {
  const { jobs, stdin, onProgress, keepGoing = false } = options;
  const { cwd, finished } = settings;
  const ignore = [options.ignore ?? []].flat();
  const inputs = await gatherInputs({ cwd, paths, ignore, stdin, target: targetOf(options), isFinished: !!finished });
  const { target } = inputs;
  inputs.diagnostics.push(...(await siteWarningFor(inputs, cwd)));
  // A browser may have one chunk of a build in its cache and fetch another, so each must stand alone.
  const crossModule = !finished && options.crossModule !== false;
  const entries = finished ? undefined : findEntries([options.entry ?? []].flat(), inputs, cwd);
  const input = [...new Set(inputs.bases.map(({ folder }) => folder))];
  settings.folders = { input, output: target.kind === "folder" ? [realPathOf(path.resolve(cwd, target.out))] : input };

  const run: Work["run"] = async (transaction) => {
    const outputs = new Outputs(inputs, transaction);
    const asks = options.why !== undefined && !inputs.diagnostics.some(isError) && options.why;
    const why = asks ? (await import("./project/why.js")).whyOf(inputs, entries, asks, settings) : undefined;
    const files = await rewriteAll(inputs, outputs, { settings, keepGoing, crossModule, entries, jobs, onProgress });
    if (options.maxFirstLoad !== undefined)
      (await import("./project/output/entry-loads.js")).addFirstLoads(files, [options.entry ?? []].flat(), cwd);
    if (target.kind === "caller" || target.kind === "nowhere") return { files, why, output: outputs.returned() };
    const { updateDependents } = await import("./project/site/dependents.js");
    return { files, why, updated: await updateDependents(inputs, transaction, cwd) };
  };
  return { inputs, run };
}

async function bundling(paths: string[], options: ProjectOptions, settings: RewriteSettings): Promise<Work> {
  const { findBundleEntries, measureBundles } = await import("./plugins/bundle-check/measure.js");
  const { cwd } = settings;
  // The files that the entries load are not known yet, so any name of a code file is refused.
  if (options.reportFile !== undefined && isCodeFile(options.reportFile)) {
    throw new OptionError(
      `--report-file ${options.reportFile} is named like code, and might overwrite some. Choose another path.`,
    );
  }
  const entries = findBundleEntries([options.entry ?? []].flat(), paths, cwd);
  const inputs = await gatherInputs({
    cwd,
    paths: entries,
    ignore: [],
    target: { kind: "nowhere" },
    isFinished: false,
  });
  return { inputs, run: async () => ({ files: await measureBundles(entries, settings, options) }) };
}
