// What Rollup and Rolldown know of who may import each chunk of an output.
import type { Importers } from "../../modules/chunks/graph.js";

/** The parts of a chunk's description that tell. */
export interface ListedChunk {
  fileName: string;
  isEntry: boolean;
  isDynamicEntry: boolean;
  /** A plugin has emitted it, to be loaded after another chunk. Rolldown has no such chunks. */
  isImplicitEntry?: boolean;
  facadeModuleId: string | null;
  exports: string[];
  imports: string[];
  dynamicImports: string[];
}

interface Modules {
  getModuleInfo(id: string): { exports: string[] | null } | null;
}

/** In the order of `chunks`. `isShared` says that other builds may import any of them. */
export function importersOf(chunks: readonly ListedChunk[], modules: Modules, isShared: boolean): Importers[] {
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
      (chunk.isEntry ? ownExportsOf(chunk, modules) : []),
  }));
}

/** The chunk of an entry also exports what the other chunks take from it, under names that the entry does not have. */
function ownExportsOf({ exports, facadeModuleId }: ListedChunk, modules: Modules): string[] | true {
  const own = facadeModuleId === null ? undefined : modules.getModuleInfo(facadeModuleId)?.exports;
  return !own || own.includes("*") || exports.filter((name) => name === "default" || own.includes(name));
}
