import { fileURLToPath } from "node:url";
import type { Compilation, Compiler, WebpackPluginInstance } from "webpack";
import type { InliningOptions } from "../options.js";
import { isCodeFile } from "../syntax/language.js";
import { describeWarning, PLUGIN_NAME, type Rewriter, withoutQuery } from "./rewriter.js";
import { rewriterFor } from "./webpack-loader.js";

const LOADER = fileURLToPath(new URL("webpack-loader.js", import.meta.url));

/** The plugin for webpack 5. It leaves the development mode and server alone. */
export default function inlineOnce(options: InliningOptions = {}): WebpackPluginInstance {
  const rewriter = rewriterFor(options);
  return {
    apply(compiler) {
      if (compiler.options.mode === "development" || process.env["WEBPACK_SERVE"]) return;
      const rule = { test: isCodeFile, dependency: { not: ["url"] }, loader: LOADER, options };
      compiler.options.module.rules.unshift({ ...rule, enforce: "pre" });
      rewriteChunks(compiler, rewriter);
    },
  };
}

function rewriteChunks(compiler: Compiler, rewriter: Rewriter): void {
  const { Compilation, javascript } = compiler.webpack;
  // Defaults are filled in after plugins are applied, so anything that is set by now is the user's.
  const { minimizer, minimizeOptions } = compiler.options.optimization;
  const hasDefaultMinimizer = minimizer === undefined && minimizeOptions?.javascript === undefined;

  compiler.hooks.thisCompilation.tap(PLUGIN_NAME, (compilation) => {
    const dropsNames = hasDefaultMinimizer && Boolean(compiler.options.optimization.minimize);
    const fingerprint = rewriter.fingerprint(dropsNames);
    const { chunkHash } = javascript.JavascriptModulesPlugin.getCompilationHooks(compilation);
    chunkHash.tap(PLUGIN_NAME, (_chunk, hash) => void hash.update(fingerprint));

    const stage = Compilation.PROCESS_ASSETS_STAGE_OPTIMIZE_SIZE - 1;
    compilation.hooks.processAssets.tap({ name: PLUGIN_NAME, stage }, () => {
      const files = new Set([...compilation.chunks].flatMap((chunk) => [...chunk.files]));
      for (const file of files) rewriteAsset(compilation, file, rewriter, dropsNames);
    });
  });
}

function rewriteAsset(compilation: Compilation, file: string, rewriter: Rewriter, dropsNames: boolean): void {
  const { sources, WebpackError } = compilation.compiler.webpack;
  const [asset, filename] = [compilation.getAsset(file), withoutQuery(file)];
  if (!asset || !isCodeFile(filename) || asset.info.hotModuleReplacement) return;
  const { source, map } = asset.source.sourceAndMap();
  const code = source.toString();
  const sourceType = asset.info.javascriptModule ? "module" : "script";
  const { rewritten, warnings } = rewriter.chunk({ code, filename, sourceType, sourceMap: map !== null, dropsNames });
  for (const warning of warnings) {
    compilation.warnings.push(new WebpackError(`${PLUGIN_NAME}: ${describeWarning(warning, file)}`));
  }
  if (!rewritten) return;
  compilation.updateAsset(
    file,
    map && rewritten.map
      ? new sources.SourceMapSource(rewritten.code, filename, rewritten.map, code, map, true)
      : new sources.RawSource(rewritten.code),
  );
}
