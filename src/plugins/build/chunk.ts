// Rewrites one chunk twice, in full and with only its markers and defines, and keeps the result that ships smaller.
import { causeOf } from "../../project/diagnostic.js";
import { sizeOf } from "../../project/output/measure.js";
import type { MinifierName, Size, Sizes } from "../../project/types.js";
import type { SourceType } from "../../types.js";
import type { Edited } from "../maps.js";
import { failed, UNTOUCHED, type Constraints, type Task, type TaskOutcome } from "../tasks/types.js";
import { mayReadDefines } from "./defines.js";
import { mayHoldMarkers } from "./modules.js";

export interface Chunk {
  code: string;
  /** Its path relative to the output folder, with forward slashes. */
  filename: string;
  /** What the bundler calls it, without folder, hash or extension. */
  name?: string | undefined;
  sourceType: SourceType | undefined;
  sourceMap: boolean;
  /** Whether the minifier that follows changes the names of functions anyway. */
  dropsNames: boolean;
  /** Whether a minifier chose its names, so that a name which happens to start with the marker prefix marks nothing. */
  hasMinifiedNames?: boolean;
  /** Whether another bundler will read it, so that it must be treated as a source file. */
  isLibrary?: boolean;
  /** Whether only defines and markers are to be applied to it. */
  markedOnly?: boolean;
  constraints: Constraints;
  /** Minifies the rewritten chunk, where the bundler had minified `code` before the plugin got it. */
  finish?: ((rewritten: Edited) => Promise<Edited>) | undefined;
  /** Absent where the plugin cannot tell how the chunk will be minified. It is then not measured. */
  shipping?: Shipping | undefined;
}

/** The steps of the build after the plugin that change the size of a chunk, such as the minifier. */
export interface Shipping {
  minifier: MinifierName | undefined;
  /** Runs those steps on a text of the chunk, and gives the text of the file that would be written. */
  ship(code: string): Promise<string>;
}

export interface ChunkOutcome extends TaskOutcome {
  /** The sizes of the shipped file without and with the rewrite. Set where the chunk was measured. */
  sizes?: Sizes | undefined;
}

export async function rewriteChunk(
  chunk: Chunk,
  task: Task,
  run: (task: Task) => Promise<TaskOutcome>,
): Promise<ChunkOutcome> {
  const rewrite = async (markedOnly: boolean): Promise<TaskOutcome> =>
    markedOnly && !hasRequiredWork(task)
      ? UNTOUCHED
      : finish(chunk, await run({ ...task, options: { ...task.options, markedOnly } }));
  const { markedOnly = false } = task.options;
  const { shipping } = chunk;
  if (!shipping) {
    const outcome = await rewrite(markedOnly);
    const fallback = outcome.failure && !markedOnly ? await rewrite(true) : undefined;
    return fallback?.rewritten ? fallback : outcome;
  }

  // The rewrites are started first, so that the original chunk is minified while the workers run them.
  const plans = (markedOnly ? [true] : [false, true]).map(rewrite);
  const original = shippedSize(shipping, chunk.code);
  const weigh = async (plan: Promise<TaskOutcome>): Promise<ChunkOutcome> => {
    const outcome = await plan;
    const after = outcome.rewritten ? await shippedSize(shipping, outcome.rewritten.code) : await original;
    const before = await original;
    return { ...outcome, sizes: before && after && { before, after } };
  };
  const [full = UNTOUCHED, required] = await Promise.all(plans.map(weigh));
  return required ? smallerOf(full, required) : full;
}

/** Whether the chunk may have markers or defines, which are applied even where they make it larger. */
function hasRequiredWork({ code, options }: Task): boolean {
  return mayHoldMarkers(code, options) || mayReadDefines(code, options);
}

async function finish(chunk: Chunk, outcome: TaskOutcome): Promise<TaskOutcome> {
  if (!chunk.finish || !outcome.rewritten) return outcome;
  try {
    return { ...outcome, rewritten: await chunk.finish(outcome.rewritten) };
  } catch (error) {
    return failed("minifier-failed", `it could not be minified again (${causeOf(error)})`);
  }
}

/**
 * Gives nothing for code that the minifier rejects. If it rejects the original chunk, the bundler will report that
 * itself.
 */
async function shippedSize(shipping: Shipping, code: string): Promise<Size | undefined> {
  const text = await shipping.ship(code).catch(() => undefined);
  return text === undefined ? undefined : sizeOf(Buffer.from(text), "gzip");
}

/** Chooses between the full rewrite and the one that has only markers and defines. A tie goes to the latter. */
function smallerOf(full: ChunkOutcome, required: ChunkOutcome): ChunkOutcome {
  if (!full.rewritten) return required.rewritten ? required : { ...full, failure: full.failure ?? required.failure };
  if (required.failure || !required.sizes) return full;
  const [size, least] = [full.sizes?.after, required.sizes.after];
  const isSmaller = size !== undefined && (size.compressed - least.compressed || size.raw - least.raw) < 0;
  return isSmaller ? full : { ...required, warnings: full.warnings };
}
