// What all plugins do with the finished chunks of a build. A bundler's own part gathers them, and puts back the results.
import { readDefines } from "../../inliner/defines/read.js";
import { validatePluginOptions, type InliningOptions, type PluginOptions } from "../../options.js";
import { sizeOf } from "../../project/output/measure.js";
import type { Sizes } from "../../project/types.js";
import { packageVersion } from "../../project/version.js";
import { reportFormatFor, type ReportFormat } from "../../report/types.js";
import { HelperExporters } from "../helpers/exporters.js";
import type { Task } from "../tasks/types.js";
import { pool } from "../threads/pool.js";
import { hashOf, OutcomeCache } from "./cache.js";
import { rewriteChunk, type Chunk, type ChunkOutcome } from "./chunk.js";
import { isIncluded } from "./filter.js";
import type { ModuleNotes } from "./modules.js";
import { planChunks, type ProgramFacts } from "./program.js";
import { warningsOf } from "./warnings.js";

export interface ChunkResult<Each extends Chunk = Chunk> extends Omit<ChunkOutcome, "failure"> {
  chunk: Each;
  hasFailed: boolean;
}

/** The work on all chunks of one output. */
export interface OutputResult<Each extends Chunk = Chunk> {
  /** In the order in which they were given. */
  chunks: ChunkResult<Each>[];
  /** Whether the sizes are those of the files that are shipped, rather than of the chunks as the plugin saw them. */
  isMeasured: boolean;
  inlinedInModules: number;
  milliseconds: number;
}

export class Rewriter {
  readonly inlining: InliningOptions;
  readonly report: { file: string; format: ReportFormat } | undefined;
  readonly #outcomes = new OutcomeCache();

  constructor(private readonly options: PluginOptions) {
    validatePluginOptions(options);
    const { all, keepNames, prefix, comment, label, remove, markedOnly, define, report, reportFile: file } = options;
    // A bad value is refused now, and not in the middle of the build.
    if (define) readDefines(define);
    this.inlining = { all, keepNames, prefix, comment, label, remove, markedOnly, define };
    if (options.wholeProgram && !markedOnly) {
      this.inlining = { ...this.inlining, wholeProgram: true, keepMethods: options.keepMethods };
    }
    this.report = file === undefined ? undefined : { file, format: report ?? reportFormatFor(file) };
  }

  /** Changes whenever the same chunk may be rewritten differently. `settings` are all else that matters. */
  fingerprint(settings: unknown): string {
    const { measure = true, include, exclude } = this.options;
    return hashOf([packageVersion(), this.inlining, measure, include, exclude, settings]);
  }

  startBuild(): void {
    this.#outcomes.startBuild();
  }

  /**
   * Takes all chunks of one output at once. `settings` are those of the bundler that their functions depend on.
   * `program` is needed under `wholeProgram`.
   */
  async rewrite<Each extends Chunk>(
    chunks: Each[],
    notes: ModuleNotes,
    settings: unknown,
    program: ProgramFacts | undefined,
  ): Promise<OutputResult<Each>> {
    const start = performance.now();
    const isMeasured = this.options.measure !== false && chunks.every((chunk) => chunk.shipping);
    const bytes = chunks.reduce((sum, { code }) => sum + code.length, 0);
    const known = new Set(notes.warnings);
    const exporters = new HelperExporters(chunks);

    const tasks = chunks.map((chunk) => this.#taskFor(chunk, notes));
    const summarise = (task: Task) => this.#outcomes.get(task, undefined, () => pool.run(task, bytes));
    const plans = program ? await planChunks(tasks, program, notes, summarise) : [];

    const resultOf = async (chunk: Each, index: number): Promise<ChunkResult<Each>> => {
      const task = tasks[index] as Task;
      const { plan, warning } = plans[index] ?? {};
      task.options.methodPlan = plan;
      if (!task.options.markedOnly) task.constraints.helpers = await exporters.importedBy(chunk);
      const outcome = await this.#outcomes.get(task, [isMeasured, settings], () =>
        rewriteChunk(isMeasured ? chunk : { ...chunk, shipping: undefined }, task, (each) => pool.run(each, bytes)),
      );
      const warnings = warningsOf(outcome, "This chunk was left as it is").filter(({ message }) => !known.has(message));
      if (warning) warnings.push(warning);
      const sizes = outcome.sizes ?? (this.report && (await sizesOf(chunk, outcome)));
      return { ...outcome, chunk, warnings, sizes, hasFailed: outcome.failure !== undefined };
    };
    const results = await Promise.all(chunks.map(resultOf));
    return { chunks: results, isMeasured, inlinedInModules: notes.inlined, milliseconds: performance.now() - start };
  }

  #taskFor(chunk: Chunk, { noinline, afterTypeTags }: ModuleNotes): Task {
    const { code, filename, sourceType, sourceMap } = chunk;
    const options = {
      ...this.inlining,
      ...(chunk.hasMinifiedNames && { prefix: false as const, label: undefined }),
      ...{ filename, sourceType, sourceMap, isChunk: true },
      keepNames: this.inlining.keepNames ?? !chunk.dropsNames,
      // Without its defines, a chunk would not run.
      markedOnly: this.inlining.markedOnly || !isIncluded(chunk, this.options),
      excerpts: this.report?.format === "html",
    };
    const constraints = { ...chunk.constraints, noinline, afterTypeTags };
    return { code, options, constraints, listsKept: this.report !== undefined };
  }
}

async function sizesOf({ code }: Chunk, { rewritten }: ChunkOutcome): Promise<Sizes> {
  const before = await sizeOf(Buffer.from(code), "gzip");
  return { before, after: rewritten ? await sizeOf(Buffer.from(rewritten.code), "gzip") : before };
}
