import type { PluginOptions } from "../options.js";
import { Reporter } from "./build/reporter.js";
import { Rewriter } from "./build/rewriter.js";
import { rollupHooks } from "./rollup/hooks.js";
import type { RollupPlugin } from "./rollup/types.js";

/** The plugin for Rollup and Rolldown. */
export default function inlineOnce(options: PluginOptions = {}): RollupPlugin {
  const rewriter = new Rewriter(options);
  const host = {
    oxcPackage: "rolldown/utils",
    reporter: new Reporter(rewriter),
    closesBuilds: false,
    caches: new Map(),
  };
  const plugin = rollupHooks(rewriter, () => host);
  // Before a minifier plugin, wherever that stands in the list.
  return { ...plugin, renderChunk: { ...plugin.renderChunk, order: "pre" } };
}
