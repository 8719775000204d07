// Tells what a build has gained: in one line, and in the report if one is asked for.
import fs from "node:fs/promises";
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

interface Output extends Omit<OutputResult, "chunks"> {
  files: FileResult[];
  measure: Measure;
}

export class Reporter {
  /** The latest result for each output that the plugin has seen. They share one report. */
  readonly #outputs = new Map<string, Output>();
  #untold: Output[] = [];

  constructor(private readonly rewriter: Rewriter) {}

  /** `fileOf` gives the path that a chunk ends up at, or nothing where the bundler has dropped it since. */
  add<Each extends Chunk>(
    key: string,
    result: OutputResult<Each>,
    root: string,
    fileOf: (chunk: Each) => string | undefined,
  ): void {
    const { chunks, ...totals } = result;
    const files = chunks.flatMap((each) => {
      const file = fileOf(each.chunk);
      return file === undefined ? [] : fileResultOf(each, relativePath(root, file));
    });
    const minifier = result.isMeasured ? chunks[0]?.chunk.shipping?.minifier : undefined;
    const output: Output = { ...totals, files, measure: { compression: "gzip", minifier } };
    this.#outputs.set(key, output);
    this.#untold.push(output);
  }

  /** Tells of the outputs that were added since the last call. `root` is what `reportFile` is relative to. */
  async tell(logger: Logger, root: string): Promise<void> {
    const outputs = this.#untold.splice(0);
    if (outputs.length === 0) return;
    logger.info(describeOutputs(outputs));
    if (!this.rewriter.report) return;
    const { file, format } = this.rewriter.report;
    const { RENDERERS } = await import("../../report/render.js");
    const text = RENDERERS[format](reportOn([...this.#outputs.values()]));
    try {
      await fs.mkdir(path.dirname(path.resolve(root, file)), { recursive: true });
      await fs.writeFile(path.resolve(root, file), text);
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

function reportOn(outputs: Output[]): Report {
  const files = outputs.flatMap((output) => output.files).sort((a, b) => (a.path < b.path ? -1 : 1));
  const minifiers = new Set(outputs.map(({ measure }) => measure.minifier));
  const measure: Measure = { compression: "gzip", minifier: minifiers.size === 1 ? [...minifiers][0] : undefined };
  return new SizeCheck({}, measure, "").report(files, []);
}

function describeOutputs(outputs: Output[]): string {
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
