// Who may import each chunk of an output, and which of its exports they may use.
import type { Importers } from "../../modules/chunks/graph.js";

/** What is read of a chunk's description by Rollup or Rolldown. */
export interface ListedChunk {
  fileName: string;
  isEntry: boolean;
  isDynamicEntry?: boolean;
  /** A plugin has emitted it, to be loaded after another chunk. Rolldown has no such chunks. */
  isImplicitEntry?: boolean;
  facadeModuleId?: string | null;
  exports: string[];
  imports: string[];
  dynamicImports: string[];
}

interface Modules {
  getModuleInfo(id: string): { exports: string[] | null } | null;
}

/** By the name of each chunk. `isShared` says that other builds may import any of them. */
export function importersOf(
  chunks: readonly ListedChunk[],
  isShared: boolean,
  modules?: Modules,
): Map<string, Importers> {
  const lazy = new Set(chunks.flatMap(({ dynamicImports }) => dynamicImports));
  const counts = new Map<string, number>();
  for (const { imports } of chunks) for (const name of new Set(imports)) counts.set(name, (counts.get(name) ?? 0) + 1);
  return new Map(
    chunks.map((chunk) => {
      const isPublic = isShared || chunk.isDynamicEntry || chunk.isImplicitEntry || lazy.has(chunk.fileName);
      const publicExports = isPublic || (chunk.isEntry ? ownExportsOf(chunk, modules) : []);
      return [chunk.fileName, { importerCount: counts.get(chunk.fileName) ?? 0, publicExports }];
    }),
  );
}

/** The chunk of an entry also exports what the other chunks take from it, under names that the entry does not have. */
function ownExportsOf({ exports, facadeModuleId }: ListedChunk, modules?: Modules): string[] | true {
  const own = facadeModuleId && modules?.getModuleInfo(facadeModuleId)?.exports;
  return !own || own.includes("*") || exports.filter((name) => name === "default" || own.includes(name));
}
