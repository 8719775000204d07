// What Rollup and Rolldown know of who may import each chunk of an output.
import type { Importers } from "../build/link.js";
import type { HookContext, RenderedChunk } from "./types.js";

/** In the order of `chunks`. `isShared` says that other builds may import any of them. */
export function importersOf(chunks: readonly RenderedChunk[], context: HookContext, isShared: boolean): Importers[] {
  const lazy = new Set(chunks.flatMap(({ dynamicImports }) => dynamicImports));
  const counts = new Map<string, number>();
  for (const { imports } of chunks) for (const name of new Set(imports)) counts.set(name, (counts.get(name) ?? 0) + 1);
  return chunks.map((chunk) => ({
    importerCount: counts.get(chunk.fileName) ?? 0,
    publicExports:
      isShared ||
      chunk.isDynamicEntry ||
      chunk.isImplicitEntry ||
      lazy.has(chunk.fileName) ||
      (chunk.isEntry ? ownExportsOf(chunk, context) : []),
  }));
}

/** The chunk of an entry also exports what the other chunks take from it, under names that the entry does not have. */
function ownExportsOf({ exports, facadeModuleId }: RenderedChunk, context: HookContext): string[] | true {
  const own = facadeModuleId === null ? undefined : context.getModuleInfo(facadeModuleId)?.exports;
  return !own || own.includes("*") || exports.filter((name) => name === "default" || own.includes(name));
}
