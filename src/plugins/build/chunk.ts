// A chunk as the bundler has made it, and the sizes in which it ships with and without a rewrite.
import type { Importers } from "../../modules/chunks/graph.js";
import { causeOf } from "../../project/diagnostic.js";
import type { OriginHints } from "../../project/origins.js";
import { sizeOf } from "../../project/output/measure.js";
import type { MinifierName, Size, Sizes } from "../../project/types.js";
import type { SourceType } from "../../types.js";
import type { Edited } from "../maps.js";
import { failed, type Constraints, type TaskOutcome } from "../tasks/types.js";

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
  /** Absent where the bundler does not tell. */
  importers?: Importers | undefined;
  constraints: Constraints;
  /**
   * What the bundler knows of the modules that it is made from. What was gathered only for a report is given only for
   * reports and messages, so that asking for one changes no code.
   */
  origins?(isForReport: boolean): OriginHints;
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
  /** The minifier takes the chunk as it was, and not its rewrite. */
  isRejected?: boolean;
}

/** Finishes a rewrite and measures it. `original` gives the shipped size of the chunk as it was. */
export async function weigh(
  chunk: Chunk,
  unfinished: TaskOutcome,
  original: () => Promise<Size | undefined>,
): Promise<ChunkOutcome> {
  const outcome = await finish(chunk, unfinished);
  const [before, rewritten] = await Promise.all([
    original(),
    outcome.rewritten && shippedSize(chunk, outcome.rewritten.code),
  ]);
  const after = outcome.rewritten ? rewritten : before;
  return { ...outcome, sizes: before && after && { before, after }, isRejected: before !== undefined && !after };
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
export async function shippedSize({ shipping }: Chunk, code: string): Promise<Size | undefined> {
  const text = await shipping?.ship(code).catch(() => undefined);
  return text === undefined ? undefined : sizeOf(text, "gzip");
}
