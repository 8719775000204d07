// Rewrites the chunks of one bundle as a plugin does: as one program, where some import others.
import { inline } from "../../inline.js";
import { locatorFor, type LinkedChunk } from "../../modules/chunks/graph.js";
import { applyEdits } from "../../modules/chunks/import-edits.js";
import { linkChunks } from "../../modules/chunks/link.js";
import { rewriteUnderPlan } from "../../modules/chunks/rewrite.js";
import { summariseChunk } from "../../modules/chunks/summary.js";
import { SourceError } from "../../syntax/errors.js";
import type { InlineOptions, InlineResult } from "../../types.js";
import type { BundledFile } from "./bundlers.js";

/** Gives the options for a chunk, by its index. */
type OptionsOf = (index: number) => InlineOptions;

/** `linkedCode` is set where the imports and exports of `code` were edited afterwards, which its map does not cover. */
export type ChunkResult = InlineResult & { linkedCode?: string };

export async function rewriteBundleChunks(
  chunks: readonly BundledFile[],
  optionsOf: OptionsOf,
): Promise<ChunkResult[]> {
  const linkable = summarise(chunks, optionsOf);
  if (!linkable) return chunks.map(({ code }, index) => attempt(code, () => inline(code, optionsOf(index))));
  const results: InlineResult[] = [];
  const { edits } = await linkChunks(linkable, locatorFor(undefined), async (index, plan) => {
    const [{ code }, options] = [chunks[index] as BundledFile, optionsOf(index)];
    const result = rewriteUnderPlan(code, plan, (text, more) =>
      attempt(text, () => inline(text, { ...options, ...more })),
    );
    results[index] = result;
    return result.linked;
  });
  return results.map((result, index) => ({
    ...result,
    linkedCode: applyEdits(result.code, edits[index] ?? []).toString(),
  }));
}

/** Absent unless some of the chunks import others, and all can be read. */
function summarise(chunks: readonly BundledFile[], optionsOf: OptionsOf): LinkedChunk[] | undefined {
  if (optionsOf(0).markedOnly || chunks.every(({ importers }) => importers.importerCount === 0)) return undefined;
  try {
    return chunks.map(({ code, filename, importers }, index) => ({
      ...importers,
      filename,
      summary: summariseChunk(code, optionsOf(index), importers.importerCount > 0),
    }));
  } catch (error) {
    if (error instanceof SourceError) return undefined;
    throw error;
  }
}

/** A chunk that cannot be read ships as it is, as it does with a plugin. */
function attempt(code: string, rewrite: () => InlineResult): InlineResult {
  try {
    return rewrite();
  } catch (error) {
    if (!(error instanceof SourceError)) throw error;
    const position = { line: error.line, column: error.column };
    const warning = { code: error.code, message: `The bundle was measured as it is: ${error.reason}.`, position };
    return { code, map: null, inlined: [], kept: [], warnings: [warning] };
  }
}
