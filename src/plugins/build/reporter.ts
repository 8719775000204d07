// Says what a build has gained: in one line of the log, and in the report if one is asked for.
import fs from "node:fs";
import path from "node:path";
import { causeOf } from "../../project/diagnostic.js";
import { relativePath } from "../../project/files/paths.js";
import type { FileResult, Measure } from "../../project/types.js";
import { SizeCheck } from "../../report/size-check.js";
import type { Report } from "../../report/types.js";
import { formatBytes, formatNumber, formatPercentChange, plural } from "../../report/units.js";
import { describeMeasure, describeWork } from "../../report/wording.js";
import type { Chunk } from "./chunk.js";
import type { ChunkResult, OutputResult, Rewriter } from "./rewriter.js";

export interface Logger {
  info(line: string): void;
  warn(line: string): void;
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

/** `fileOf` gives the path that a chunk ends up at, or nothing where the bundler has dropped it since. */
export function reportedOutput<Each extends Chunk>(
  { chunks, ...totals }: OutputResult<Each>,
  key: string,
  root: string,
  fileOf: (chunk: Each) => string | undefined,
): ReportedOutput {
  const files = chunks.flatMap((each) => {
    const file = fileOf(each.chunk);
    return file === undefined ? [] : fileResultOf(each, relativePath(root, file));
  });
  const minifier = totals.isMeasured ? chunks[0]?.chunk.shipping?.minifier : undefined;
  return { ...totals, key, root, files, measure: { compression: "gzip", minifier } };
}

/** The outputs that each report file covers, by its absolute path and then by their keys. */
export type Reports = Map<string, Map<string, ReportedOutput>>;

export class Reporter {
  constructor(
    private readonly rewriter: Rewriter,
    readonly reports: Reports = new Map(),
  ) {}

  /** Logs one line for the outputs of a build, and writes the report with them added. */
  async report(outputs: ReportedOutput[], logger: Logger): Promise<void> {
    if (!outputs[0]) return;
    for (const { why } of outputs) if (why) logger.info(why.trimEnd());
    logger.info(describeOutputs(outputs));
    if (!this.rewriter.report) return;
    const { file, format } = this.rewriter.report;
    const destination = path.resolve(outputs[0].root, file);
    const covered = this.reports.get(destination) ?? new Map<string, ReportedOutput>();
    this.reports.set(destination, covered);
    for (const output of outputs) covered.set(output.key, output);
    const { RENDERERS } = await import("../../report/render.js");
    const text = RENDERERS[format](reportOn([...covered.values()]));
    try {
      // Written synchronously, so that of two builds that end together, the one with the fuller report writes last.
      fs.mkdirSync(path.dirname(destination), { recursive: true });
      fs.writeFileSync(destination, text);
    } catch (error) {
      logger.warn(`Cannot write the report to ${file}: ${causeOf(error)}. [unwritable]`);
    }
  }
}

function fileResultOf({ rewritten, hasFailed, inlined, kept, warnings, sizes }: ChunkResult, file: string): FileResult {
  const status = rewritten ? "rewritten" : hasFailed ? "skipped" : "unchanged";
  const diagnostics = warnings.map((warning) => ({ severity: "warning" as const, ...warning, file }));
  return { path: file, status, inlined, kept, warnings: diagnostics, sizes };
}

function reportOn(outputs: ReportedOutput[]): Report {
  const files = outputs.flatMap((output) => output.files).sort((a, b) => (a.path < b.path ? -1 : 1));
  const minifiers = new Set(outputs.map(({ measure }) => measure.minifier));
  const measure: Measure = { compression: "gzip", minifier: minifiers.size === 1 ? [...minifiers][0] : undefined };
  return new SizeCheck({}, measure, "").report(files, []);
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
    outputs.every(({ isMeasured }) => isMeasured) && describeSaving(reportOn(outputs)),
    `Took ${seconds.toFixed(2)} s.`,
  ];
  return sentences.filter(Boolean).join(" ");
}

/** Markers and defines can cost bytes. */
function describeSaving({ measure, total }: Report): string {
  const [before, after] = [total.before.compressed, total.after.compressed];
  const change = `${after > before ? "Added" : "Saved"} ${formatBytes(Math.abs(before - after))}`;
  return `${change} (${formatPercentChange(before, after)}, ${describeMeasure(measure)}).`;
}
