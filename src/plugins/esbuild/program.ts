// What esbuild knows of a whole program.
import path from "node:path";
import type { BuildOptions, Metafile } from "esbuild";
import type { Importers } from "../../modules/chunks/graph.js";
import { isUnparsedFile } from "../../project/input/unparsed.js";
import { isCodeFile } from "../../syntax/language.js";
import type { Chunk } from "../build/chunk.js";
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

/** By the name of each file in the metafile. `isShared` says that other builds may import any of them. */
export function importersIn(outputs: Outputs, isShared: boolean): Map<string, Importers> {
  const counts = new Map<string, number>();
  const lazy = new Set<string>();
  for (const { imports } of Object.values(outputs)) {
    const names = new Set(imports.flatMap(({ kind, path: name }) => (kind === "import-statement" ? name : [])));
    for (const name of names) counts.set(name, (counts.get(name) ?? 0) + 1);
    for (const { kind, path: name } of imports) if (kind !== "import-statement") lazy.add(name);
  }
  return new Map(
    Object.entries(outputs).map(([name, { entryPoint }]) => [
      name,
      {
        importerCount: counts.get(name) ?? 0,
        publicExports: isShared || entryPoint !== undefined || lazy.has(name) || [],
      },
    ]),
  );
}
