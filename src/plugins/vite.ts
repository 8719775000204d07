import type { Plugin } from "vite";
import type { PluginOptions } from "../options.js";
import { Reporter } from "./build/reporter.js";
import { Rewriter } from "./build/rewriter.js";
import { rollupHooks } from "./rollup/hooks.js";
import { ViteAdapter } from "./rollup/vite-adapter.js";

/** The plugin for Vite. It leaves the development server alone. */
export default function inlineOnce(options: PluginOptions = {}): Plugin {
  const rewriter = new Rewriter(options);
  const [reporter, adapter] = [new Reporter(rewriter), new ViteAdapter()];
  return {
    ...rollupHooks(rewriter, reporter, adapter),
    apply: "build",
    // After Vite has filled in its placeholders for assets, and before its minifiers.
    enforce: "post",
    configResolved(config) {
      adapter.config = config;
      if (rewriter.inlining.wholeProgram && !config.isWorker) adapter.workers.listenTo(config);
    },
    closeBundle() {
      return reporter.tell(this, adapter.root() ?? "");
    },
  };
}
