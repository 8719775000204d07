// The last step for a chunk, once the minifier has run: its local variables get the letters that compress best.
import { sizeOf } from "../../project/output/measure.js";
import { dispatch } from "../tasks/dispatch.js";
import type { Task } from "../tasks/types.js";
import type { OutcomeCache } from "./cache.js";
import type { Chunk } from "./chunk.js";
import type { ChunkResult, OutputResult } from "./rewriter.js";

/** The minified text of a chunk. Each offset in it keeps its meaning, so its source map stays as it is. */
export interface MinifiedText {
  code: string;
  replace(code: string): void;
  /** Adds what else its file holds, where that is measured with it. */
  frame?: (code: string) => Promise<string>;
}

/** Updates the sizes and the time in `output`. `textOf` gives nothing for a chunk that is to stay as it is. */
export async function reletter<Each extends Chunk>(
  output: OutputResult<Each>,
  cache: OutcomeCache,
  textOf: (result: ChunkResult<Each>) => MinifiedText | undefined,
): Promise<void> {
  const start = performance.now();
  const texts = output.chunks.map((result) => (result.mayChangeLetters ? textOf(result) : undefined));
  const totalBytes = texts.reduce((sum, text) => sum + (text?.code.length ?? 0), 0);

  const reletterChunk = async (result: ChunkResult<Each>, text: MinifiedText | undefined) => {
    if (!text) return;
    const { filename, sourceType } = result.chunk;
    const task: Task = {
      code: text.code,
      options: { filename, sourceType },
      constraints: {},
      job: { kind: "letters" },
    };
    const { rewritten } = await cache.get(task, () => dispatch(task, totalBytes));
    if (!rewritten) return;
    const weigh = async (code: string) => sizeOf((await text.frame?.(code)) ?? code, "gzip");
    const [before, after] = await Promise.all([weigh(text.code), weigh(rewritten.code)]);
    const gain = before.compressed - after.compressed;
    if (gain <= 0) return;
    text.replace(rewritten.code);
    const { sizes } = result;
    if (sizes && output.isMeasured)
      result.sizes = { ...sizes, after: { ...sizes.after, compressed: sizes.after.compressed - gain } };
  };
  await Promise.all(output.chunks.map((result, index) => reletterChunk(result, texts[index])));
  output.milliseconds += performance.now() - start;
}
