// The plugins' last step, for a bundle that is only measured.
import { chooseLetters } from "../../letters/choose.js";
import { SourceError } from "../../syntax/errors.js";
import { sizeOf } from "../output/measure.js";
import type { BundledFile } from "./bundlers.js";

/** A minified chunk with the letters that compress best. As in a plugin, gzip decides whether they are taken. */
export async function withBestLetters(chunk: BundledFile): Promise<BundledFile> {
  try {
    const code = chooseLetters(chunk.code, "chunk.js", "module");
    const weigh = async (text: string) => (await sizeOf(Buffer.from(text), "gzip")).compressed;
    return (await weigh(code)) < (await weigh(chunk.code)) ? { ...chunk, code } : chunk;
  } catch (error) {
    if (error instanceof SourceError) return chunk;
    throw error;
  }
}
