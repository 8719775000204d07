import type { Plugin } from "vite";
import type { PluginOptions } from "../options.js";
import type { Reports } from "./build/reporter.js";
import { Rewriter } from "./build/rewriter.js";
import { Carrier } from "./rollup/carrier.js";
import { rollupHooks } from "./rollup/hooks.js";
import { ViteHost } from "./rollup/vite-host.js";

/** The plugin for Vite. It leaves the development server alone. */
export default function inlineOnce(options: PluginOptions = {}): Plugin {
  const rewriter = new Rewriter(options);
  const reports: Reports = new Map();
  const hosts = new Carrier<ViteHost>();
  // This host serves a build whose plugins are not those of a resolved configuration, as for a worker in Vite 4.
  let latest = new ViteHost(rewriter, reports);
  return {
    ...rollupHooks(rewriter, ({ plugins }) => hosts.stateIn(plugins) ?? latest),
    apply: "build",
    // After Vite has filled in its placeholders for assets, and before its minifiers.
    enforce: "post",
    configResolved(config) {
      latest = new ViteHost(rewriter, sharedReports(config.inlineConfig, reports), config);
      (config.plugins as Plugin[]).push(hosts.pluginFor(latest));
    },
  };
}

/**
 * Vite loads the configuration file once for each environment, and so makes a plugin for each, maybe from a new copy of
 * this module. The one object that they share is the `inlineConfig` of the run. All get the reports of the first that
 * asks.
 */
function sharedReports(inlineConfig: object, own: Reports): Reports {
  const globals = globalThis as Record<symbol, WeakMap<object, Reports> | undefined>;
  const byRun = (globals[Symbol.for("inline-once.reports")] ??= new WeakMap());
  const reports = byRun.get(inlineConfig) ?? own;
  byRun.set(inlineConfig, reports);
  return reports;
}
