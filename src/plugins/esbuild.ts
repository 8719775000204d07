import type { Plugin } from "esbuild";
import type { PluginOptions } from "../options.js";
import { Reporter } from "./build/reporter.js";
import { Rewriter } from "./build/rewriter.js";
import { tooOld } from "./build/versions.js";
import { PLUGIN_NAME } from "./build/warnings.js";
import { rewriteChunksOf } from "./esbuild/chunks.js";
import { rewriteModulesOf } from "./esbuild/modules.js";

/** The plugin for esbuild. */
export default function inlineOnce(options: PluginOptions = {}): Plugin {
  const rewriter = new Rewriter(options);
  const reporter = new Reporter(rewriter);
  return {
    name: PLUGIN_NAME,
    setup(build) {
      // Before 0.14.3, a plugin is not given `esbuild`.
      const text = tooOld("esbuild", (build as Partial<typeof build>).esbuild?.version);
      if (text) return build.onStart(() => ({ warnings: [{ text }] }));
      rewriteChunksOf(build, rewriter, reporter, rewriteModulesOf(build, rewriter.inlining));
    },
  };
}
