// The plugin for webpack and for Rspack, which has the same interface.
import path from "node:path";
import type { Compilation, Compiler } from "webpack";
import type { PluginOptions } from "../../options.js";
import { bundled } from "../../project/bundled.js";
import { isCodeFile } from "../../syntax/language.js";
import type { Chunk } from "../build/chunk.js";
import { joinNotes, withoutQuery, type ModuleNotes } from "../build/modules.js";
import { Reporter } from "../build/reporter.js";
import { Rewriter, type ChunkResult, type OutputResult } from "../build/rewriter.js";
import { tooOld } from "../build/versions.js";
import { describeWarning, PLUGIN_NAME } from "../build/warnings.js";
import { WarmUp } from "../threads/warm-up.js";
import { programFactsOf, surveyOf, type CompilationFacts } from "./program.js";

const LOADER = bundled("plugin-loader.js");

interface Asset extends Chunk {
  /** Its name among the assets, which may have a query. */
  file: string;
  map: object | null;
  owner: { files: Iterable<string> };
}

export function webpackPlugin(options: PluginOptions): { apply(compiler: Compiler): void } {
  const rewriter = new Rewriter(options);
  const reporter = new Reporter(rewriter);
  return {
    apply(compiler) {
      if (compiler.options.mode === "development" || process.env["WEBPACK_SERVE"]) return;
      const warning = versionWarning(compiler);
      if (warning) {
        return compiler.hooks.thisCompilation.tap(
          PLUGIN_NAME,
          ({ warnings }) => void warnings.push(new Error(warning)),
        );
      }
      // The `ident` is part of the name that a module is cached under, and the options are not.
      const ident = `${PLUGIN_NAME}-${rewriter.fingerprint("loader")}`;
      const use = { loader: LOADER, options: rewriter.inlining, ident };
      compiler.options.module.rules.unshift({ test: isCodeFile, dependency: { not: ["url"] }, use, enforce: "pre" });
      rewriteChunks(compiler, rewriter, reporter);
      compiler.hooks.done.tapPromise(PLUGIN_NAME, () =>
        reporter.tell(compiler.getInfrastructureLogger(PLUGIN_NAME), compiler.context),
      );
    },
  };
}

/** Before webpack 5.1, a compiler has no `webpack`. */
function versionWarning({ webpack }: Partial<Compiler>): string | undefined {
  const isRspack = webpack && "rspackVersion" in webpack;
  return isRspack ? tooOld("Rspack", String(webpack.rspackVersion)) : tooOld("webpack", webpack?.version);
}

function rewriteChunks(compiler: Compiler, rewriter: Rewriter, reporter: Reporter): void {
  const { Compilation, javascript } = compiler.webpack;
  // Defaults are filled in after plugins are applied, so anything that is set by now is the user's.
  const { minimizer, minimizeOptions } = compiler.options.optimization;
  const hasDefaultMinimizer = minimizer === undefined && minimizeOptions?.javascript === undefined;

  compiler.hooks.thisCompilation.tap(PLUGIN_NAME, (compilation) => {
    const dropsNames = hasDefaultMinimizer && Boolean(compiler.options.optimization.minimize);
    rewriter.startBuild();
    const warmUp = new WarmUp();
    compilation.hooks.succeedModule.tap(PLUGIN_NAME, (module) => {
      if (!module.type.startsWith("javascript/")) return;
      warmUp.noteModule(module.nameForCondition() ?? "", () => module.originalSource()?.source().toString() ?? "");
    });

    // Later, modules that have been concatenated are no longer listed.
    let notes = joinNotes([]);
    let fingerprint = "";
    let survey: CompilationFacts | undefined;
    compilation.hooks.finishModules.tap(PLUGIN_NAME, (modules) => {
      notes = joinNotes([...modules].flatMap(({ buildInfo }) => (buildInfo?.[PLUGIN_NAME] as ModuleNotes) ?? []));
      survey = rewriter.inlining.wholeProgram ? surveyOf(compiler, [...modules]) : undefined;
      // Any module may decide which methods a chunk keeps, and the hashes are taken before that is known.
      fingerprint = rewriter.fingerprint([
        dropsNames,
        notes.noinline,
        notes.afterTypeTags,
        ...(survey ? [survey.digest, notes.methods] : []),
      ]);
    });
    const { chunkHash } = javascript.JavascriptModulesPlugin.getCompilationHooks(compilation);
    chunkHash.tap(PLUGIN_NAME, (_chunk, hash) => void hash.update(Buffer.from(fingerprint)));

    const stage = Compilation.PROCESS_ASSETS_STAGE_OPTIMIZE_SIZE - 1;
    let result: OutputResult<Asset> | undefined;
    compilation.hooks.processAssets.tapPromise({ name: PLUGIN_NAME, stage }, async () => {
      const assets = assetsOf(compilation, dropsNames);
      const files = assets.map(({ file }) => file);
      result = await rewriter.rewrite(assets, notes, undefined, survey && programFactsOf(compilation, survey, files));
      for (const each of result.chunks) updateAsset(compilation, each);
    });
    compilation.hooks.afterProcessAssets.tap(PLUGIN_NAME, () => {
      const { outputPath, name, context, options } = compiler;
      const fileOf = (asset: Asset): string => path.join(outputPath, finalNameOf(asset));
      if (result) reporter.add([outputPath, name, options.output.filename].join(), result, context, fileOf);
    });
  });
}

function assetsOf(compilation: Compilation, dropsNames: boolean): Asset[] {
  const owners = new Map([...compilation.chunks].flatMap((chunk) => [...chunk.files].map((file) => [file, chunk])));
  return [...owners].flatMap(([file, owner]) => {
    const [asset, filename] = [compilation.getAsset(file), withoutQuery(file)];
    if (!asset || !isCodeFile(filename) || asset.info.hotModuleReplacement) return [];
    const { source, map } = asset.source.sourceAndMap();
    const sourceType = asset.info.javascriptModule ? "module" : "script";
    const chunk = { code: source.toString(), filename, name: owner.name ?? undefined, sourceMap: Boolean(map) };
    return { ...chunk, sourceType, dropsNames, constraints: {}, file, map, owner };
  });
}

/** A stage after ours renames a file by the hash of its real content. */
function finalNameOf({ filename, owner }: Asset): string {
  const names = [...owner.files].map(withoutQuery);
  return names.includes(filename) ? filename : (names.find(isCodeFile) ?? filename);
}

function updateAsset(compilation: Compilation, { chunk, rewritten, warnings }: ChunkResult<Asset>): void {
  const { sources, WebpackError } = compilation.compiler.webpack;
  const { file, filename, code, map } = chunk;
  for (const warning of warnings) {
    compilation.warnings.push(new WebpackError(`${PLUGIN_NAME}: ${describeWarning(warning, file)}`));
  }
  if (!rewritten) return;
  compilation.updateAsset(
    file,
    map && rewritten.map
      ? new sources.SourceMapSource(rewritten.code, filename, rewritten.map, code, JSON.stringify(map), true)
      : new sources.RawSource(rewritten.code),
  );
}
