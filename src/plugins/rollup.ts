import type { PluginOptions } from "../options.js";
import { Reporter } from "./build/reporter.js";
import { Rewriter } from "./build/rewriter.js";
import { rollupHooks, type BundlerAdapter } from "./rollup/hooks.js";
import type { HookContext, RollupPlugin } from "./rollup/types.js";

const PLAIN_BUNDLER: BundlerAdapter<HookContext> = {
  oxcPackage: "rolldown/utils",
  tellsResult: false,
  root: () => undefined,
  dropsNames: () => false,
  shipping: (_context, _rendering, rolldown) => rolldown,
  program: (_context, facts) => facts,
};

/** The plugin for Rollup and Rolldown. */
export default function inlineOnce(options: PluginOptions = {}): RollupPlugin {
  const rewriter = new Rewriter(options);
  const plugin = rollupHooks(rewriter, new Reporter(rewriter), PLAIN_BUNDLER);
  // Before a minifier plugin, wherever that stands in the list.
  return { ...plugin, renderChunk: { ...plugin.renderChunk, order: "pre" } };
}
