// What esbuild knows of a whole program.
import path from "node:path";
import type { BuildOptions, Metafile } from "esbuild";
import { isUnread } from "../../project/input/unread.js";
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
  isLibrary: boolean,
): ProgramFacts {
  const read = new Set(chunks.map(({ file }) => file));
  const textsOf = (isOfKind: (file: string) => boolean) =>
    output.paths.filter((file) => !read.has(file) && isOfKind(file)).map((file) => output.read(file));
  return {
    cause: isFederatedBuild(options) ? "federated" : isLibrary ? "library" : undefined,
    pages: textsOf(isUnread),
    peers: textsOf(isCodeFile),
    hasUnseenImports: formatOf(options) !== "cjs" && Object.values(output.listing).some(requiresExternal),
    entries: formatOf(options) === "esm" ? [] : chunks.map(({ filename }) => filename),
    publicPath: options.publicPath,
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
