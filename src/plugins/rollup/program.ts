// What Rollup, Rolldown and Vite know of a whole program.
import type { ProgramFacts } from "../build/program.js";
import type { HookContext, OutputOptions, RenderedChunk } from "./types.js";

/**
 * The formats that load external modules with `import` or `require`. The others get them as arguments of a wrapper
 * function.
 */
const FORMATS_WITH_IMPORTS = new Set(["es", "cjs"]);
const FORMATS_WITH_LOADER = new Set(["amd", "system"]);

export function programFactsOf(
  context: HookContext,
  { format, preserveModules }: OutputOptions,
  chunks: RenderedChunk[],
): ProgramFacts {
  const entries = chunks.filter(({ isEntry }) => isEntry);
  const hasImports = chunks.some(({ imports }) => imports.length > 0);
  const exporters = entries.filter((entry) => hasPublicExports(entry, context));
  // These formats give the exports a global name.
  const isLibrary = exporters.length > 0 && (format === "iife" || format === "umd" || preserveModules === true);
  return {
    cause: isLibrary ? "library" : undefined,
    pages: [],
    peers: [],
    hasUnseenImports: FORMATS_WITH_LOADER.has(format) || (hasImports && !FORMATS_WITH_IMPORTS.has(format)),
    entries: (format === "es" ? exporters : entries).map(({ fileName }) => fileName),
  };
}

/**
 * Whether an entry chunk exports something of its entry module's own, besides what lazy chunks import from it.
 * A CommonJS entry module lists no exports, and its chunk has a `default`.
 */
export function hasPublicExports({ exports, facadeModuleId }: RenderedChunk, context: HookContext): boolean {
  const own = (facadeModuleId && context.getModuleInfo(facadeModuleId)?.exports) || [];
  return exports.some((name) => name === "default" || own.includes(name) || own.includes("*"));
}
