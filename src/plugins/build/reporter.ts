// Says what a build has gained: in one line of the log, and in the report. Holds it to its budgets.
import fs from "node:fs";
import path from "node:path";
import { causeOf } from "../../project/diagnostic.js";
import { relativePath } from "../../project/files/paths.js";
import { sizeOf, totalOf } from "../../project/output/measure.js";
import { splitMapComment } from "../../project/source-maps/map-comment.js";
import type { FileResult, Measure, PackageWeight, Size, Sizes } from "../../project/types.js";
import { SizeCheck } from "../../report/size-check.js";
import { formatBytes, formatNumber, formatPercentChange, plural } from "../../report/units.js";
import { describeBudget, describeComparison, describeMeasure, describeWork } from "../../report/wording.js";
import { getOrInsert, reachableFrom } from "../../syntax/collections.js";
import type { Chunk } from "./chunk.js";
import { serialize } from "./hash.js";
import type { ChunkResult, OutputResult, Rewriter } from "./rewriter.js";
import { PLUGIN_NAME } from "./warnings.js";

export interface Logger {
  info(line: string): void;
  warn(line: string): void;
}

/** Writes to standard error, for a bundler that does not show a plugin's log. */
export function printLine(line: string): void {
  process.stderr.write(`[${PLUGIN_NAME}] ${line}\n`);
}

/** What the line of results and the report say of one output. */
export interface ReportedOutput extends Omit<OutputResult, "chunks"> {
  /** Tells the outputs of a report apart. A rebuild replaces the entry that has its key. */
  key: string;
  /** The folder of the project, which `reportFile` and the paths of `files` are relative to. */
  root: string;
  files: FileResult[];
  measure: Measure;
}

/** A file as the build has finished it. Its paths are absolute. */
export interface FinishedFile {
  path: string;
  code: string;
  isEntry: boolean;
  /** The files that are loaded before it runs. */
  imports: string[];
}

/** The outputs that a report and its budgets cover, by their keys. */
interface Coverage {
  check: SizeCheck;
  outputs: Map<string, ReportedOutput>;
}

/** What each report covers, by its path and its budgets. */
export type Reports = Map<string, Coverage>;

export class Reporter {
  constructor(
    private readonly rewriter: Rewriter,
    private readonly reports: Reports = new Map(),
  ) {}

  /** Measures the finished files. `fileOf` is called at once, and gives nothing for a chunk that has been dropped. */
  async outputOf<Each extends Chunk>(
    { chunks, ...totals }: OutputResult<Each>,
    key: string,
    root: string,
    fileOf: (chunk: Each) => FinishedFile | undefined,
  ): Promise<ReportedOutput> {
    const finished = new Map<string, FinishedFile & { result: FileResult }>();
    for (const each of chunks) {
      const file = fileOf(each.chunk);
      if (file) finished.set(file.path, { ...file, result: fileResultOf(each, relativePath(root, file.path)) });
    }
    const minifier = totals.isMeasured ? chunks[0]?.chunk.shipping?.minifier : undefined;
    const measure: Measure = { compression: "gzip", minifier, isOfPlugin: true };
    for (const { code, result } of this.rewriter.needsSizes ? finished.values() : []) {
      const after = await sizeOf(splitMapComment(code).code, "gzip");
      const seen = result.sizes ?? { before: after, after };
      const before = sizeBefore(seen, after, totals.isMeasured);
      if (!totals.isMeasured && after.raw < seen.after.raw * MINIFIED_SHARE) {
        measure.isEstimated = true;
        // The indentation and long names of moved code can make a chunk longer that is shorter once it is minified.
        if (result.weights) before.raw = Math.round(after.raw / shareLeftOf(result.weights));
      }
      result.sizes = { before, after };
    }
    for (const [file, { isEntry, result }] of finished) {
      if (!isEntry) continue;
      const loaded = reachableFrom([file], (each) => finished.get(each)?.imports ?? []);
      result.firstLoad = totalOf([...loaded].map((each) => finished.get(each)?.result));
    }
    return { ...totals, key, root, files: [...finished.values()].map(({ result }) => result), measure };
  }

  /**
   * Logs one line for the outputs of a build, and writes the report with them added. Gives the error with which the
   * build must fail, if it is over budget.
   */
  async report(outputs: ReportedOutput[], logger: Logger): Promise<string | undefined> {
    if (!outputs[0]) return undefined;
    logger.info(describeOutputs(outputs));
    for (const { why } of outputs) if (why) logger.info(why.trimEnd());
    if (!this.rewriter.needsSizes) return undefined;
    const { RENDERERS } = await import("../../report/render.js");

    // The rest is synchronous, so that of two builds that end together, the one with the fuller report writes last.
    const { root, measure } = outputs[0];
    const { check, outputs: covered } = this.#coverageFor(root, measure);
    for (const output of outputs) covered.set(output.key, output);
    const all = [...covered.values()];
    const files = all.flatMap((output) => output.files).sort((a, b) => (a.path < b.path ? -1 : 1));
    const report = check.report(files, measureOf(all), [], true);
    const verdicts = report.budgets.map((budget) => describeBudget(budget, measure));
    if (report.baseline) verdicts.push(describeComparison(report.baseline));
    const isOver = report.budgets.some(({ over }) => over > 0);

    const [file, format] = [this.rewriter.options.reportFile, this.rewriter.reportFormat];
    if (file !== undefined && format) {
      const destination = path.resolve(root, file);
      // Otherwise a build that is over budget would pass when it is run again.
      const keepsBaseline = isOver && destination === path.resolve(root, this.rewriter.options.baseline ?? "");
      try {
        fs.mkdirSync(path.dirname(destination), { recursive: true });
        fs.writeFileSync(destination, (keepsBaseline && check.baseline?.text) || RENDERERS[format](report));
      } catch (error) {
        logger.warn(`Cannot write the report to ${file}: ${causeOf(error)}. [unwritable]`);
      }
    }
    if (isOver) return verdicts.join("\n");
    for (const verdict of verdicts) logger.info(verdict);
    return undefined;
  }

  #coverageFor(root: string, measure: Measure): Coverage {
    const { reportFile = "", maxSize, maxFirstLoad, baseline, maxGrowth } = this.rewriter.options;
    const key = serialize([path.resolve(root, reportFile), maxSize, maxFirstLoad, baseline, maxGrowth]);
    const start = () => ({ check: new SizeCheck(this.rewriter.options, measure, root), outputs: new Map() });
    return getOrInsert(this.reports, key, start);
  }
}

/** A finished file that is less than this share of its chunk has been minified since. */
const MINIFIED_SHARE = 0.95;

/** The size that a finished file would have without the rewrite. `seen` are the sizes of its chunk. */
function sizeBefore(seen: Sizes, finished: Size, isMeasured: boolean): Size {
  const before = (kind: keyof Size) =>
    isMeasured || seen.after[kind] === 0
      ? finished[kind] + seen.before[kind] - seen.after[kind]
      : Math.round((finished[kind] * seen.before[kind]) / seen.after[kind]);
  return { raw: before("raw"), compressed: before("compressed") };
}

function shareLeftOf(weights: PackageWeight[]): number {
  const total = (when: "before" | "after") => weights.reduce((sum, weight) => sum + weight[when], 0);
  return total("after") / total("before") || 1;
}

function fileResultOf(result: ChunkResult, file: string): FileResult {
  const { inlined, kept, warnings, weights, sizes } = result;
  const status = result.rewritten ? "rewritten" : result.hasFailed ? "skipped" : "unchanged";
  const diagnostics = warnings.map((warning) => ({ severity: "warning" as const, file, ...warning }));
  return { path: file, status, inlined, kept, warnings: diagnostics, weights, sizes };
}

function measureOf(outputs: ReportedOutput[]): Measure {
  const minifiers = new Set(outputs.map(({ measure }) => measure.minifier));
  return {
    compression: "gzip",
    minifier: minifiers.size === 1 ? [...minifiers][0] : undefined,
    isOfPlugin: true,
    isEstimated: outputs.some((output) => output.measure.isEstimated),
  };
}

function describeOutputs(outputs: ReportedOutput[]): string {
  const files = outputs.flatMap((output) => output.files);
  const inModules = Math.max(...outputs.map((output) => output.inlinedInModules));
  const skipped = files.filter(({ status }) => status === "skipped").length;
  const seconds = outputs.reduce((sum, { milliseconds }) => sum + milliseconds, 0) / 1000;
  const sentences = [
    describeWork(files),
    inModules > 0 && `Markers inlined ${formatNumber(inModules)} more before bundling.`,
    skipped > 0 && `${plural(skipped, "file")} could not be rewritten.`,
    outputs.every(({ isMeasured }) => isMeasured) && describeSaving(totalOf(files), measureOf(outputs)),
    `Took ${seconds.toFixed(2)} s.`,
  ];
  return sentences.filter(Boolean).join(" ");
}

/** A build may have grown, since markers and defines can cost bytes. */
function describeSaving(total: Sizes, measure: Measure): string {
  const [before, after] = [total.before.compressed, total.after.compressed];
  const change = `${after > before ? "Added" : "Saved"} ${formatBytes(Math.abs(before - after))}`;
  return `${change} (${formatPercentChange(before, after)}, ${describeMeasure(measure)}).`;
}
