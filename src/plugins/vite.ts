import type { Plugin } from "vite";
import type { PluginOptions } from "../options.js";
import { Reporter } from "./build/reporter.js";
import { Rewriter } from "./build/rewriter.js";
import { rollupHooks } from "./rollup/hooks.js";
import { ViteHost } from "./rollup/vite-host.js";

/** The plugin for Vite. It leaves the development server alone. */
export default function inlineOnce(options: PluginOptions = {}): Plugin {
  const rewriter = new Rewriter(options);
  const [reporter, host] = [new Reporter(rewriter), new ViteHost()];
  return {
    ...rollupHooks(rewriter, reporter, host),
    apply: "build",
    // After Vite has filled in its placeholders for assets, and before its minifiers.
    enforce: "post",
    configResolved(config) {
      host.config = config;
      if (rewriter.inlining.wholeProgram && !config.isWorker) host.workers.listenTo(config);
    },
    closeBundle() {
      return reporter.tell(this, host.root() ?? "");
    },
  };
}
