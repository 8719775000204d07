// What esbuild knows of a whole program.
import path from "node:path";
import type { BuildOptions, Metafile } from "esbuild";
import { isUnparsedFile } from "../../project/input/unparsed.js";
import { isCodeFile } from "../../syntax/language.js";
import type { Chunk } from "../build/chunk.js";
import type { ListedChunk } from "../build/importers.js";
import { isFederation, type ProgramFacts } from "../build/program.js";
import { cwdOf, formatOf } from "./options.js";
import type { BuildOutput } from "./output.js";

type Outputs = Metafile["outputs"];

export function programFactsOf(
  options: BuildOptions,
  output: BuildOutput,
  chunks: readonly (Chunk & { file: string })[],
): ProgramFacts {
  const read = new Set(chunks.map(({ file }) => file));
  const textsOf = (isOfKind: (file: string) => boolean) =>
    output.paths.filter((file) => !read.has(file) && isOfKind(file)).map((file) => output.read(file));
  const exporters = entriesAmong(output.listing, options).filter((name) => output.listing[name]?.exports.length);
  return {
    cause: isFederatedBuild(options) ? "federated" : options.globalName ? "library" : undefined,
    pages: textsOf(isUnparsedFile),
    peers: textsOf(isCodeFile),
    hasUnseenImports: formatOf(options) !== "cjs" && Object.values(output.listing).some(requiresExternal),
    entries: chunks
      .filter(({ file }) => formatOf(options) !== "esm" || exporters.includes(output.nameOf(file)))
      .map(({ filename }) => filename),
  };
}

export function isFederatedBuild({ plugins = [] }: BuildOptions): boolean {
  return plugins.some(({ name }) => isFederation(name));
}

function requiresExternal({ imports }: Outputs[string]): boolean {
  return imports.some(({ external, kind }) => external && kind === "require-call");
}

export function hasPublicExports(options: BuildOptions, outputs: Outputs, chunks: readonly Chunk[]): boolean {
  if (options.globalName) return true;
  // The metafile lists no exports for CommonJS. Only the entry assigns to `module.exports`: in the other modules it is
  // renamed.
  if (formatOf(options) === "cjs") return chunks.some(({ code }) => /(?<![\w$.])module\.exports ?= ?[^=]/.test(code));
  return entriesAmong(outputs, options).some((name) => outputs[name]?.exports.length);
}

/**
 * The output files of the user's entry points. The metafile also gives an `entryPoint` to each chunk that `import()`
 * loads.
 */
export function entriesAmong(outputs: Outputs, options: BuildOptions): string[] {
  const imports = Object.values(outputs).flatMap((output) => output.imports);
  const lazy = new Set(imports.flatMap(({ kind, path: name }) => (kind === "dynamic-import" ? name : [])));
  const inCwd = (file: string) => path.resolve(cwdOf(options), file);
  const typed = Object.values(options.entryPoints ?? []) as (string | { in: string })[];
  const given = new Set(typed.map((each) => inCwd(typeof each === "string" ? each : each.in)));
  return Object.entries(outputs).flatMap(([name, { entryPoint }]) =>
    entryPoint !== undefined && (!lazy.has(name) || given.has(inCwd(entryPoint))) ? name : [],
  );
}

/** The files of a metafile, described as Rollup describes its chunks. */
export function listedChunksOf(outputs: Outputs): ListedChunk[] {
  return Object.entries(outputs).map(([fileName, { entryPoint, exports, imports }]) => ({
    fileName,
    exports,
    isEntry: entryPoint !== undefined,
    imports: imports.flatMap(({ kind, path: name }) => (kind === "import-statement" ? name : [])),
    dynamicImports: imports.flatMap(({ kind, path: name }) => (kind === "import-statement" ? [] : name)),
  }));
}
