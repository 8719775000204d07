// The work on one finished chunk: it is rewritten in full and with only what is marked, and the smaller is kept.
import { causeOf } from "../../project/diagnostic.js";
import { sizeOf } from "../../project/output/measure.js";
import type { MinifierName, Size, Sizes } from "../../project/types.js";
import type { SourceType } from "../../types.js";
import type { Edited } from "../maps.js";
import { failed, UNTOUCHED, type Constraints, type Task, type TaskOutcome } from "../tasks/types.js";
import { mayHoldMarkers } from "./modules.js";

export interface Chunk {
  code: string;
  /** From the folder of the output, with forward slashes. */
  filename: string;
  /** What the bundler calls it, without folder, hash or extension. */
  name?: string | undefined;
  sourceType: SourceType | undefined;
  sourceMap: boolean;
  /** Whether the minifier that follows changes the names of functions anyway. */
  dropsNames: boolean;
  /** Whether its names are a minifier's, so that one such as `$e` is no marker. */
  hasMinifiedNames?: boolean;
  constraints: Constraints;
  /** Does again to a rewritten chunk what the bundler had already done to `code`. */
  finish?: ((rewritten: Edited) => Promise<Edited>) | undefined;
  /** Absent where the plugin cannot tell what becomes of the chunk. */
  shipping?: Shipping | undefined;
}

/** The rest of the build, as far as it changes the size of a chunk. */
export interface Shipping {
  minifier: MinifierName | undefined;
  /** The text of the file, for this text of the chunk. */
  ship(code: string): Promise<string>;
}

export interface ChunkOutcome extends TaskOutcome {
  /** Of the file that is shipped, compressed with gzip. Set where the chunk was measured. */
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
  if (!shipping) return rewrite(markedOnly);

  // The threads get their tasks first, so that the chunk as it is gets minified while they work.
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

/** Whether markers or defines may apply. They do whatever that costs. */
function hasRequiredWork({ code, options }: Task): boolean {
  const lastNames = Object.keys(options.define ?? {}).map((path) => path.slice(path.lastIndexOf(".") + 1));
  return mayHoldMarkers(code, options) || lastNames.some((name) => code.includes(name));
}

async function finish(chunk: Chunk, outcome: TaskOutcome): Promise<TaskOutcome> {
  if (!chunk.finish || !outcome.rewritten) return outcome;
  try {
    return { ...outcome, rewritten: await chunk.finish(outcome.rewritten) };
  } catch (error) {
    return failed("minifier-failed", `it could not be minified again (${causeOf(error)})`);
  }
}

/** Gives nothing for code that the minifier refuses. Where that is the chunk's own, the build will say so. */
async function shippedSize(shipping: Shipping, code: string): Promise<Size | undefined> {
  const text = await shipping.ship(code).catch(() => undefined);
  return text === undefined ? undefined : sizeOf(Buffer.from(text), "gzip");
}

function smallerOf(full: ChunkOutcome, required: ChunkOutcome): ChunkOutcome {
  if (!full.rewritten) return required.rewritten ? required : { ...full, failure: full.failure ?? required.failure };
  if (required.failure || !required.sizes) return full;
  const [size, least] = [full.sizes?.after, required.sizes.after];
  const isSmaller = size !== undefined && (size.compressed - least.compressed || size.raw - least.raw) < 0;
  return isSmaller ? full : { ...required, warnings: full.warnings };
}
