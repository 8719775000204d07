// What webpack and Rspack know of a whole program.
import path from "node:path";
import type { Compilation, Compiler, Module } from "webpack";
import { readTextOrEmpty } from "../../project/files/read.js";
import { isUnparsedFile } from "../../project/input/unparsed.js";
import { isObject, type JsonObject } from "../../project/json.js";
import { isCodeFile } from "../../syntax/language.js";
import { hashOf } from "../build/hash.js";
import { withoutQuery } from "../build/modules.js";
import { isFederation, type ProgramFacts } from "../build/program.js";
import type { Asset } from "./assets.js";

/**
 * The kinds of external module that a chunk loads with `import` or `require`. The others are globals, or come from a
 * loader.
 */
const VISIBLE_EXTERNAL = /^external (?:node-commonjs|commonjs|module|import)/;

export interface CompilationFacts extends Pick<ProgramFacts, "cause" | "pages" | "hasUnseenImports"> {
  /** A hash of all that decides which methods stay. */
  digest: string;
}

/** Looks at the modules, before they are concatenated and the chunks get their hashes. */
export function compilationFactsOf(compilation: Compilation, modules: Module[]): CompilationFacts {
  const { compiler } = compilation;
  const plugins = compiler.options.plugins.filter((each) => isObject(each)) as unknown as JsonObject[];
  const names = plugins.map((plugin) => plugin.constructor.name);
  const cause = names.some(isFederation) ? "federated" : isLibrary(compiler) ? "library" : undefined;
  const pages = plugins.flatMap((plugin) => templatesOf(plugin, compiler.context));
  const externals = modules.map((module) => module.identifier()).filter((id) => id.startsWith("external "));
  const hasUnseenImports = externals.some((id) => !VISIBLE_EXTERNAL.test(id));
  const sources = modules.map((module) => hashOf(module.originalSource()?.source().toString() ?? "")).sort();
  const definitions = plugins.filter((_, index) => names[index] === "DefinePlugin").map(settingsOf);
  // The assets that are there by now come from loaders and child compilers, such as that of a worker.
  const assets = compilation
    .getAssets()
    .map(({ source }) => hashOf(source.source().toString()))
    .sort();
  const digest = hashOf([cause, pages, hasUnseenImports, sources, assets, definitions]);
  return { cause, pages, hasUnseenImports, digest };
}

/** `chunks` are the assets that are read as code. */
export function programFactsOf(compilation: Compilation, facts: CompilationFacts, chunks: Asset[]): ProgramFacts {
  const read = new Set(chunks.map(({ file }) => file));
  const others = compilation.getAssets().filter(({ name, info }) => !read.has(name) && !info.hotModuleReplacement);
  const textsOf = (isOfKind: (file: string) => boolean) =>
    others.filter(({ name }) => isOfKind(withoutQuery(name))).map(({ source }) => source.source().toString());
  return { ...facts, pages: [...facts.pages, ...textsOf(isUnparsedFile)], peers: textsOf(isCodeFile), entries: [] };
}

export function isLibrary({ options: { output, entry } }: Compiler): boolean {
  return (
    Boolean(output.library) || (typeof entry !== "function" && Object.values(entry).some(({ library }) => library))
  );
}

/**
 * The options that a plugin was made with. DefinePlugin, the HTML plugin and Rspack's built-in plugins each store them
 * differently.
 */
function settingsOf(plugin: JsonObject): unknown {
  return plugin["definitions"] ?? plugin["userOptions"] ?? [plugin["_args"]].flat()[0];
}

/** The HTML plugins write their pages after the chunks are minified, so their templates are read instead. */
function templatesOf(plugin: JsonObject, context: string): string[] {
  const settings = /^Html\w+Plugin$/.test(plugin.constructor.name) ? settingsOf(plugin) : undefined;
  if (!isObject(settings)) return [];
  const { template = "src/index.ejs", templateContent = "" } = settings;
  const file = withoutQuery(String(template).replace(/.*!/, ""));
  return [readTextOrEmpty(path.resolve(context, file)), String(templateContent)];
}
