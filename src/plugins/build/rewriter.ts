// Rewrites all chunks of one output together. The code for each bundler gathers the chunks, and puts the results back.
import { mayReadDefines, readDefines } from "../../inliner/defines/read.js";
import { inliningOptionsOf, validatePluginOptions, type PluginOptions } from "../../options.js";
import { decisionInSource, warningInSource, weightsOf } from "../../project/attribution.js";
import type { Problem } from "../../project/diagnostic.js";
import { BundleOrigins } from "../../project/origins.js";
import { sizeOf } from "../../project/output/measure.js";
import type { FileResult, Sizes } from "../../project/types.js";
import { packageVersion } from "../../project/version.js";
import { limitsOf } from "../../report/size-check.js";
import { hasBudget, reportFormatFor, type ReportFormat } from "../../report/types.js";
import type { InliningOptions } from "../../types.js";
import { dispatch } from "../tasks/dispatch.js";
import type { Task } from "../tasks/types.js";
import type { OutcomeCache } from "./cache.js";
import { rewriteChunks } from "./choice.js";
import type { Chunk, ChunkOutcome } from "./chunk.js";
import { renewDebugId } from "./debug-ids.js";
import { isIncluded } from "./filter.js";
import { hashOf } from "./hash.js";
import type { ModuleNotes } from "./modules.js";
import { ChunkProgram, type ProgramFacts } from "./program.js";
import { definesNotApplied, warningsOf } from "./warnings.js";

/** All chunks that a bundler writes together, with what is known of them. */
export interface ChunkSet<Each extends Chunk = Chunk> {
  /** In an order that depends only on the build's input. */
  chunks: Each[];
  notes: ModuleNotes;
  /** Read where the rewriter `needsProgram`. */
  program?: ProgramFacts | undefined;
  /** What the chunks put before the name of another to import it, where they do not use a relative path. */
  publicPath?: string | undefined;
  cache: OutcomeCache;
}

/** Its problems are placed in the sources. So are its decisions, where the rewriter `needsSources`. */
export interface ChunkResult<Each extends Chunk = Chunk>
  extends Pick<ChunkOutcome, "rewritten">, Pick<FileResult, "inlined" | "kept" | "sizes" | "weights"> {
  chunk: Each;
  hasFailed: boolean;
  warnings: Problem[];
  /** Whether the names in its file will be a minifier's, and may be changed. */
  mayChangeLetters: boolean;
  /** Set where the chunk lacks its defines. It must fail the build. */
  error?: Problem;
}

/** The results for all chunks of one output. */
export interface OutputResult<Each extends Chunk = Chunk> {
  /** In the order in which they were given. */
  chunks: ChunkResult<Each>[];
  /** Whether the sizes are those of the files that are shipped, rather than of the chunks as the plugin saw them. */
  isMeasured: boolean;
  inlinedInModules: number;
  milliseconds: number;
  /** The answer to the option `why`. */
  why?: string | undefined;
}

/** Holds only the options, so that one can serve any number of builds at a time. */
export class Rewriter {
  readonly inlining: InliningOptions;
  /** Whether an output has to come with its `program`. */
  readonly needsProgram: boolean;
  readonly reportFormat: ReportFormat | undefined;
  /** Whether a report or a budget asks for the sizes of the finished files. */
  readonly needsSizes: boolean;
  /** Whether it has to be known which source each part of a chunk comes from. */
  readonly needsSources: boolean;

  /** `ownReport` is the format of a report that the caller makes itself. */
  constructor(
    readonly options: PluginOptions,
    ownReport?: ReportFormat,
  ) {
    validatePluginOptions(options);
    const { report, reportFile: file } = options;
    // A bad value is refused now, and not in the middle of the build.
    readDefines(options);
    limitsOf(options, { isOfPlugin: true });
    this.inlining = inliningOptionsOf(options.markedOnly ? { ...options, wholeProgram: false, audit: false } : options);
    this.needsProgram = this.inlining.wholeProgram === true || options.why !== undefined;
    this.reportFormat = file === undefined ? ownReport : (report ?? reportFormatFor(file));
    this.needsSizes = file !== undefined || hasBudget(options);
    this.needsSources = this.reportFormat !== undefined || options.baseline !== undefined;
  }

  /**
   * A hash of the plugin's version and options, for a bundler's content hashes. `settings` are what else the rewrite
   * depends on.
   */
  fingerprint(settings: unknown): string {
    const { measure = true, include, exclude } = this.options;
    return hashOf([packageVersion(), this.inlining, measure, include, exclude, settings]);
  }

  async rewrite<Each extends Chunk>(set: ChunkSet<Each>): Promise<OutputResult<Each>> {
    const { chunks, notes, publicPath, cache } = set;
    const start = performance.now();
    const isMeasured = this.options.measure !== false && chunks.every((chunk) => chunk.shipping);
    const totalBytes = chunks.reduce((sum, { code }) => sum + code.length, 0);
    const run = (task: Task) => dispatch(task, totalBytes);
    const runCached = (task: Task) => cache.get(task, () => run(task));
    cache.startBuild();

    const tasks = chunks.map((chunk) => this.#taskFor(chunk, notes));
    const program = this.needsProgram && set.program ? new ChunkProgram(tasks, set.program, set, runCached) : undefined;
    const why = this.options.why === undefined ? undefined : await program?.explain(this.options.why);
    const whole = this.inlining.wholeProgram ? program : undefined;
    const plans = (await whole?.plans()) ?? [];
    const tokensOutside = whole?.tokensOutside();
    for (const [index, task] of tasks.entries())
      Object.assign(task.options, { methodPlan: plans[index]?.plan, tokensOutside });
    const measured = isMeasured ? chunks : chunks.map((chunk) => ({ ...chunk, shipping: undefined }));
    const outcomes = await rewriteChunks(measured, tasks, publicPath, { run, cache });
    const moduleWarnings = new Set(notes.warnings);

    const resultOf = async (chunk: Each, index: number): Promise<ChunkResult<Each>> => {
      const outcome = outcomes[index] as ChunkOutcome;
      const { inlined, kept, failure } = outcome;
      const renewed = outcome.rewritten && renewDebugId(outcome.rewritten);
      const rewritten = renewed && { ...renewed, map: chunk.sourceMap ? renewed.map : undefined };
      const sizes = outcome.sizes ?? (this.needsSizes ? await sizesOf(chunk, outcome) : undefined);
      const { keepNames, markedOnly } = (tasks[index] as Task).options;
      const mayChangeLetters = chunk.dropsNames && !keepNames && !markedOnly && !failure;
      const result = { chunk, rewritten, inlined, kept, sizes, mayChangeLetters, hasFailed: failure !== undefined };
      const found = [...warningsOf(outcome, "This chunk was left as it is"), ...(plans[index]?.warnings ?? [])];
      if (found.length === 0 && !this.needsSources) return { ...result, warnings: [] };

      const origins = new BundleOrigins(chunk.filename, chunk.code, chunk.origins?.(true) ?? { root: "" });
      if (failure && mayReadDefines(chunk.code, this.inlining)) {
        const message = definesNotApplied(failure.message, this.inlining);
        return { ...result, warnings: [], error: warningInSource(origins, { ...failure, message }) };
      }
      const warnings = found
        .map((each) => warningInSource(origins, each))
        .filter(({ message }) => !moduleWarnings.has(message));
      if (!this.needsSources) return { ...result, warnings };
      return {
        ...result,
        warnings,
        inlined: inlined.map((each) => decisionInSource(origins, each)),
        kept: kept.map((each) => decisionInSource(origins, each)),
        weights: weightsOf(origins, outcome.rewritten),
      };
    };
    const results = await Promise.all(chunks.map(resultOf));
    return {
      chunks: results,
      isMeasured,
      why,
      inlinedInModules: notes.inlined,
      milliseconds: performance.now() - start,
    };
  }

  #taskFor(chunk: Chunk, { noinline, afterTypeTags }: ModuleNotes): Task {
    const { code, filename, sourceType } = chunk;
    const sourceMap = chunk.sourceMap || this.needsSources;
    const options = {
      ...this.inlining,
      ...(chunk.hasMinifiedNames && { prefix: false as const, label: undefined }),
      ...{ filename, sourceType, sourceMap, isChunk: !chunk.isLibrary },
      keepNames: this.inlining.keepNames ?? !chunk.dropsNames,
      // A chunk that is excluded still needs its defines and markers.
      markedOnly: this.inlining.markedOnly || chunk.markedOnly || !isIncluded(chunk, this.options),
      excerpts: this.reportFormat === "html",
    };
    const constraints = { ...chunk.constraints, noinline, afterTypeTags };
    const origins = this.needsProgram ? chunk.origins?.(false) : undefined;
    return { code, options, constraints, origins, listsKept: this.reportFormat !== undefined };
  }
}

async function sizesOf({ code }: Chunk, { rewritten }: ChunkOutcome): Promise<Sizes> {
  const before = await sizeOf(code, "gzip");
  return { before, after: rewritten ? await sizeOf(rewritten.code, "gzip") : before };
}
