import type { InliningOptions } from "../options.js";
import { Rewriter } from "./rewriter.js";
import { rollupHooks, type RollupPlugin } from "./rollup-hooks.js";

/** The plugin for Rollup and Rolldown. */
export default function inlineOnce(options: InliningOptions = {}): RollupPlugin {
  const plugin = rollupHooks(new Rewriter(options), () => false);
  // Before a minifier plugin, wherever that stands in the list.
  return { ...plugin, renderChunk: { ...plugin.renderChunk, order: "pre" } };
}
