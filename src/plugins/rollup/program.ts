// What Rollup, Rolldown and Vite know of a whole program.
import type { ProgramFacts } from "../build/program.js";
import type { HookContext, OutputOptions, RenderedChunk } from "./types.js";

/** In the other formats, what is external comes as the argument of a function. */
const FORMATS_WITH_IMPORTS = new Set(["es", "cjs"]);
const FORMATS_WITH_LOADER = new Set(["amd", "system"]);

export function programFactsOf(context: HookContext, { format }: OutputOptions, chunks: RenderedChunk[]): ProgramFacts {
  const entries = chunks.filter(({ isEntry }) => isEntry);
  const hasImports = chunks.some(({ imports }) => imports.length > 0);
  return {
    cause: entries.some((entry) => hasPublicExports(entry, context)) ? "library" : undefined,
    pages: [],
    peers: [],
    hasUnseenImports: FORMATS_WITH_LOADER.has(format) || (hasImports && !FORMATS_WITH_IMPORTS.has(format)),
    entries: format === "es" ? [] : entries.map(({ fileName }) => fileName),
  };
}

/** The chunk of an entry also exports what the lazy chunks take from it. That of a CommonJS entry has a `default`. */
function hasPublicExports({ exports, facadeModuleId }: RenderedChunk, context: HookContext): boolean {
  const own = (facadeModuleId !== null && context.getModuleInfo(facadeModuleId)?.exports) || [];
  return exports.some((name) => name === "default" || own.includes(name) || own.includes("*"));
}
