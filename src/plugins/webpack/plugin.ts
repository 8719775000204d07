// The plugin for webpack and for Rspack, which has the same interface.
import { fileURLToPath } from "node:url";
import type { Compilation, Compiler } from "webpack";
import { hasDefines, mayReadDefines } from "../../inliner/defines/read.js";
import type { PluginOptions } from "../../options.js";
import { isObject } from "../../project/json.js";
import { isCodeFile } from "../../syntax/language.js";
import { OutcomeCache } from "../build/cache.js";
import { serialize } from "../build/hash.js";
import { reletter } from "../build/letters.js";
import { fingerprintedNotes, joinNotes, type ModuleNotes } from "../build/modules.js";
import { printLine, Reporter, type Logger, type ReportedOutput } from "../build/reporter.js";
import { Rewriter, type OutputResult } from "../build/rewriter.js";
import { stayingOut, tooOld } from "../build/versions.js";
import { definesNotApplied, PLUGIN_NAME } from "../build/warnings.js";
import { assetsOf, finishedFileOf, minifiedTextOf, updateAsset, type Asset } from "./assets.js";
import { compilationFactsOf, isLibrary, programFactsOf, type CompilationFacts } from "./program.js";

const LOADER = fileURLToPath(new URL("./loader.js", import.meta.url));

export function webpackPlugin(options: PluginOptions): { apply(compiler: Compiler): void } {
  const rewriter = new Rewriter(options);
  const reporter = new Reporter(rewriter);
  return {
    apply(compiler) {
      if (compiler.options.mode === "development" || process.env["WEBPACK_SERVE"]) return;
      const cause = whyTooOld(compiler);
      if (cause) {
        const { text, isError } = stayingOut(cause, rewriter.inlining);
        return compiler.hooks.thisCompilation.tap(PLUGIN_NAME, ({ errors, warnings }) => {
          (isError ? errors : warnings).push(new Error(text));
        });
      }
      // The `ident` is part of the name that a module is cached under, and the options are not.
      const ident = `${PLUGIN_NAME}-${rewriter.fingerprint("loader")}`;
      const use = { loader: LOADER, options: rewriter.inlining, ident };
      compiler.options.module.rules.unshift({ test: isCodeFile, dependency: { not: ["url"] }, use, enforce: "pre" });
      rewriteCompilations(compiler, rewriter, reporter);
    },
  };
}

/** Before webpack 5.1, a compiler has no `webpack`. */
function whyTooOld({ webpack }: Partial<Compiler>): string | undefined {
  const isRspack = webpack && "rspackVersion" in webpack;
  return isRspack ? tooOld("Rspack", String(webpack.rspackVersion)) : tooOld("webpack", webpack?.version);
}

function rewriteCompilations(compiler: Compiler, rewriter: Rewriter, reporter: Reporter): void {
  // Defaults are filled in after plugins are applied, so anything that is set by now is the user's.
  const { minimizer, minimizeOptions } = compiler.options.optimization;
  const hasDefaultMinimizer = minimizer === undefined && minimizeOptions?.javascript === undefined;
  const cache = new OutcomeCache();
  const unreported: Promise<ReportedOutput>[] = [];
  // Only a source map tells all modules of a chunk. This plugin matches no file, so maps are made and none is written.
  const borrowsMaps = rewriter.needsSources && !compiler.options.devtool && !compiler.options.plugins.some(isMapPlugin);
  if (borrowsMaps) new compiler.webpack.SourceMapDevToolPlugin({ test: /^$/ }).apply(compiler);

  // Child compilers inherit this hook. Some make code that ships, such as a service worker, and some code that runs at
  // once.
  compiler.hooks.compilation.tap(PLUGIN_NAME, (compilation) => {
    const { outputPath, name, context, options } = compiler;
    const dropsNames = hasDefaultMinimizer && Boolean(options.optimization.minimize);
    const settings = {
      borrowsMaps,
      dropsNames,
      isLibrary: isLibrary(compiler),
      markedOnly: compilation.compiler !== compiler,
    };
    if (settings.markedOnly) {
      if (hasDefines(rewriter.inlining)) rewriteAssets(compilation, rewriter, settings, new OutcomeCache());
      return;
    }
    const resultOf = rewriteAssets(compilation, rewriter, settings, cache);
    compilation.hooks.afterProcessAssets.tap(PLUGIN_NAME, () => {
      const result = resultOf();
      const key = serialize([outputPath, name, options.output.filename, options.entry]);
      unreported.length = 0;
      if (result)
        unreported.push(reporter.outputOf(result, key, context, (asset) => finishedFileOf(compilation, asset)));
    });
  });
  compiler.hooks.afterEmit.tapPromise(PLUGIN_NAME, async ({ errors }) => {
    const error = await reporter.report(await Promise.all(unreported.splice(0)), loggerOf(compiler));
    if (error) errors.push(new compiler.webpack.WebpackError(`${PLUGIN_NAME}: ${error}`));
  });
}

function isMapPlugin(plugin: unknown): boolean {
  return isObject(plugin) && /DevToolPlugin$/.test(plugin.constructor.name);
}

/** Rsbuild sets the level of the infrastructure's log to "error" whatever its user wants. */
function loggerOf(compiler: Compiler): Logger {
  const isRsbuild = compiler.options.plugins.some(
    (plugin) => plugin && "name" in plugin && plugin.name === "RsbuildCorePlugin",
  );
  return isRsbuild ? { info: printLine, warn: printLine } : compiler.getInfrastructureLogger(PLUGIN_NAME);
}

/** What all chunks of a compilation have in common. */
type Settings = Required<Pick<Asset, "dropsNames" | "isLibrary" | "markedOnly">> & { borrowsMaps: boolean };

/** Adds the hooks that rewrite a compilation. Gives a getter for the result, which is set by `processAssets`. */
function rewriteAssets(
  compilation: Compilation,
  rewriter: Rewriter,
  settings: Settings,
  cache: OutcomeCache,
): () => OutputResult<Asset> | undefined {
  const { compiler } = compilation;
  const { inlining } = rewriter;
  const { Compilation, javascript, WebpackError } = compiler.webpack;
  let notes = joinNotes([]);
  let facts: CompilationFacts | undefined;
  let fingerprint = "";
  let result: OutputResult<Asset> | undefined;

  // After this hook, modules that have been concatenated are no longer listed.
  compilation.hooks.finishModules.tap(PLUGIN_NAME, (modules) => {
    notes = joinNotes([...modules].flatMap(({ buildInfo }) => (buildInfo?.[PLUGIN_NAME] as ModuleNotes) ?? []));
    facts = rewriter.needsProgram && !settings.markedOnly ? compilationFactsOf(compilation, [...modules]) : undefined;
    // webpack hashes a chunk before the rewrite, so all that the rewrite will depend on has to go into that hash.
    fingerprint = rewriter.fingerprint([settings, fingerprintedNotes(notes), inlining.wholeProgram && facts?.digest]);
  });
  const { chunkHash } = javascript.JavascriptModulesPlugin.getCompilationHooks(compilation);
  chunkHash.tap(PLUGIN_NAME, (_chunk, hash) => void hash.update(Buffer.from(fingerprint)));

  const stage = Compilation.PROCESS_ASSETS_STAGE_OPTIMIZE_SIZE - 1;
  compilation.hooks.processAssets.tapPromise({ name: PLUGIN_NAME, stage }, async () => {
    const chunks = assetsOf(compilation, settings.borrowsMaps).flatMap((asset) => {
      // A file with an unusual extension may be no JavaScript, so it is read only where it may need the defines.
      const markedOnly = settings.markedOnly || !isCodeFile(asset.filename);
      return markedOnly && !mayReadDefines(asset.code, inlining) ? [] : { ...asset, ...settings, markedOnly };
    });
    const program = facts && programFactsOf(compilation, facts, chunks);
    result = await rewriter.rewrite({ chunks, notes, program, cache });
    for (const each of result.chunks) updateAsset(compilation, each);
    const isInStrings = String(compiler.options.devtool).includes("eval");
    if (isInStrings && chunks.some(({ code }) => mayReadDefines(code, inlining))) {
      const message = definesNotApplied("a `devtool` with `eval` puts the code of modules in strings", inlining);
      compilation.errors.push(new WebpackError(`${PLUGIN_NAME}: ${message}`));
    }
  });
  const afterMinifier = Compilation.PROCESS_ASSETS_STAGE_OPTIMIZE_SIZE + 1;
  compilation.hooks.processAssets.tapPromise({ name: PLUGIN_NAME, stage: afterMinifier }, async () => {
    if (result) await reletter(result, cache, ({ chunk }) => minifiedTextOf(compilation, chunk));
  });
  return () => result;
}
