import type { Plugin } from "esbuild";
import type { PluginOptions } from "../options.js";
import { Reporter } from "./build/reporter.js";
import { Rewriter } from "./build/rewriter.js";
import { stayingOut, tooOld } from "./build/versions.js";
import { PLUGIN_NAME } from "./build/warnings.js";
import { rewriteChunksOf } from "./esbuild/chunks.js";
import { rewriteModulesOf } from "./esbuild/modules.js";
import { whyOutputIsUnreachable } from "./esbuild/options.js";

/** The plugin for esbuild. */
export default function inlineOnce(options: PluginOptions = {}): Plugin {
  const rewriter = new Rewriter(options);
  const reporter = new Reporter(rewriter);
  return {
    name: PLUGIN_NAME,
    setup(build) {
      // Before 0.14.3, a plugin is not given `esbuild`.
      const version = (build as Partial<typeof build>).esbuild?.version;
      const cause = tooOld("esbuild", version) ?? whyOutputIsUnreachable(build.initialOptions);
      if (!cause) return rewriteChunksOf(build, rewriter, reporter, rewriteModulesOf(build, rewriter.inlining));
      const { text, isError } = stayingOut(cause, rewriter.inlining);
      build.onStart(() => (isError ? { errors: [{ text }] } : { warnings: [{ text }] }));
    },
  };
}
