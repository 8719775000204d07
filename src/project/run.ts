// The pipeline for a set of files: make a task of each, run the tasks, and hand the results to the outputs.
import fs from "node:fs";
import type { MethodPlan } from "../inliner/methods/plan.js";
import { isError, ProjectError, type Diagnostic } from "./diagnostic.js";
import { relativePath } from "./files/paths.js";
import { readTextOrEmpty } from "./files/read.js";
import { CheckJs } from "./input/check-js.js";
import type { Inputs } from "./input/inputs.js";
import { MAX_FILE_BYTES } from "./input/read-code.js";
import { sizeOf } from "./output/measure.js";
import type { Outputs } from "./output/outputs.js";
import { rewriteFile, skipped } from "./rewrite-file.js";
import type { RewriteTask, RewrittenFile } from "./task.js";
import { Runner } from "./threads/runner.js";
import type { FileResult, Progress, RewriteSettings } from "./types.js";

export interface RunOptions {
  settings: RewriteSettings;
  keepGoing: boolean;
  crossModule: boolean;
  /** The real paths of the files that `--entry` names, if it names any. */
  entries: readonly string[] | undefined;
  jobs?: number | undefined;
  onProgress?: ((progress: Progress) => void) | undefined;
}

// The time that a byte takes, as a multiple of that of a plain rewrite.
/** Tuning runs a minifier up to 8 times, and the inliner 7 times. */
const COST_OF_TUNING = 15;
/** `--minify` makes about three passes, over code that is three times as dense as source. */
const COST_OF_MINIFYING = 10;

/** Returns the results ordered by path, or throws a `ProjectError` with every error, those of `inputs` first. */
export async function rewriteAll(inputs: Inputs, outputs: Outputs, options: RunOptions): Promise<FileResult[]> {
  const { keepGoing, crossModule, entries, jobs, onProgress } = options;
  const errors = inputs.diagnostics.filter(isError);
  // A run that has already failed goes on only to list its other errors.
  const settings =
    errors.length > 0
      ? { ...options.settings, measure: undefined, maps: undefined, keepsMaps: false }
      : options.settings;
  const program =
    settings.inline.wholeProgram && !settings.inline.markedOnly && errors.length === 0
      ? (await import("./program.js")).wholeProgramOf(inputs, settings, { hasEntries: !!entries, crossModule })
      : undefined;
  const tasks = await tasksFor(inputs, settings, program?.plan);
  const results: FileResult[] = [];
  const failures: { task: RewriteTask; result: FileResult; error: Diagnostic; isFatal?: boolean }[] = [];

  const showProgress = (): void => onProgress?.({ stage: "rewriting", done: results.length, total: tasks.length });
  const accept = (task: RewriteTask, rewrite: RewrittenFile): void => {
    const { result, error, isFatal } = rewrite;
    if (error) failures.push({ task, result, error, isFatal });
    outputs.add(task, rewrite);
    results.push(result);
    task.linked = undefined;
    showProgress();
  };
  const costPerByte = settings.finished ? COST_OF_MINIFYING : settings.measure?.minifier ? COST_OF_TUNING : 1;
  const runner = new Runner(tasks, { jobs, costPerByte, staysResponsive: onProgress !== undefined });
  try {
    if (crossModule && tasks.length > 1 && errors.length === 0) {
      const onVisit = (done: number): void => onProgress?.({ stage: "linking", done, total: tasks.length });
      const { link } = await import("./linking/link.js");
      await link(tasks, inputs, { settings, entries, keepGoing, runner, onVisit, environment: program?.environment });
    }
    showProgress();
    await runner.each({ run: rewriteFile, fail: skipped }, tasks, accept);
  } finally {
    await runner.close();
  }

  for (const { task, result, error, isFatal } of failures.sort((a, b) => byPath(a.result, b.result))) {
    if (keepGoing && !isFatal) await passThrough(task, result, error);
    else errors.push(error);
  }
  if (errors.length === 0) errors.push(...outputs.sharedMapErrors());
  if (errors.length > 0) throw new ProjectError(errors);
  return results.sort(byPath);
}

async function tasksFor(inputs: Inputs, settings: RewriteSettings, methodPlan?: MethodPlan): Promise<RewriteTask[]> {
  const checkJs = new CheckJs();
  const pageLoads = needsPageLoads(inputs, settings)
    ? await (await import("./site/page-scripts.js")).findPageLoads(inputs)
    : undefined;
  const tasks: RewriteTask[] = [];
  for (const { input, destination, bytes } of inputs.code) {
    const { realPath: source, size, mode } = input;
    const isChecked = !settings.finished && (await checkJs.holdsFor(source));
    const options = { ...settings.inline, methodPlan, checkJs: isChecked, pageLoad: pageLoads?.get(source) };
    const name = relativePath(settings.cwd, input.path);
    tasks.push({ name, source, size, mode, bytes, destination, settings, options });
  }
  return tasks;
}

/**
 * Without `minify`, pages matter only to a `.js` file that could be taken for CommonJS. Most runs need not read them.
 */
function needsPageLoads({ code }: Inputs, { inline, finished }: RewriteSettings): boolean {
  const mayLookLikeCommonJs = (file: string): boolean => {
    const text = /\.js$/i.test(file) ? readTextOrEmpty(file) : "";
    return /\b(?:require|module|exports)\b/.test(text);
  };
  if (inline.sourceType) return false;
  return (
    finished !== undefined ||
    code.some(({ input }) => input.size <= MAX_FILE_BYTES && mayLookLikeCommonJs(input.realPath))
  );
}

async function passThrough(task: RewriteTask, result: FileResult, error: Diagnostic): Promise<void> {
  result.warnings.push({ ...error, severity: "warning", hint: "The file was passed through unchanged." });
  if (!task.settings.measure) return;
  const size = await sizeOf(task.bytes ?? fs.readFileSync(task.source), task.settings.measure.compression);
  result.sizes = { before: size, after: size };
}

function byPath(a: FileResult, b: FileResult): number {
  return a.path < b.path ? -1 : 1;
}
