// What Vite adds to a build by Rollup or Rolldown: its settings, and the steps that a chunk takes after the plugin.
import type { ResolvedConfig } from "vite";
import { isObject } from "../../project/json.js";
import type { OutcomeCache } from "../build/cache.js";
import type { Shipping } from "../build/chunk.js";
import { isFederation } from "../build/program.js";
import { Reporter, type Reports } from "../build/reporter.js";
import type { Rewriter } from "../build/rewriter.js";
import type { Host, HostSettings } from "./host.js";
import type { HookContext, Rendering } from "./types.js";
import { ViteWorkers } from "./vite-workers.js";

type Config = Pick<ResolvedConfig, "esbuild" | "isWorker" | "root"> & {
  build: Pick<ResolvedConfig["build"], "minify" | "lib" | "ssr" | "terserOptions">;
};

export interface ViteContext extends HookContext {
  /** Since Vite 6, each environment has its own settings and plugins. */
  environment?: { name: string; config: Config; plugins: readonly { name: string }[] };
}

/** Vite's own plugins that lower the syntax of a chunk or minify it. */
const MINIFYING_PLUGINS = new Set(["vite:esbuild-transpile", "vite:terser"]);

/** The environment whose chunks Astro runs once, to render its pages, and then deletes. */
const THROWN_AWAY = "prerender";

/** A plugin of each framework whose entries export its routes or components to its own code in the browser. */
const FRAMEWORK_PLUGINS = new Set(["astro:build", "react-router", "vite-plugin-sveltekit-compile"]);

type RenderChunk = (this: ViteContext, code: string, ...rendering: Rendering) => Promise<{ code: string } | null>;

/** Each resolved configuration has a host of its own. */
export class ViteHost implements Host<ViteContext> {
  readonly oxcPackage = "vite";
  readonly closesBuilds = true;
  readonly caches = new Map<string, OutcomeCache>();
  readonly workers = new ViteWorkers();
  readonly reporter: Reporter;

  constructor(
    private readonly rewriter: Rewriter,
    reports: Reports,
    private readonly config?: ResolvedConfig,
  ) {
    this.reporter = new Reporter(rewriter, reports);
    if (config && !config.isWorker) this.workers.addPluginsTo(config, rewriter);
  }

  settings({ environment }: ViteContext): HostSettings {
    const config = environment?.config ?? this.config;
    if (!config) return {};
    const { environments } = this.rewriter.options;
    const name = environment?.name ?? (config.build.ssr ? "ssr" : "client");
    const plugins = environment?.plugins ?? this.config?.plugins ?? [];
    return {
      root: config.root,
      environment: name,
      // An adapter may bundle the server's chunks again.
      isServed: name === "client" && plugins.some((plugin) => FRAMEWORK_PLUGINS.has(plugin.name)),
      isLeftOut: environments ? ![environments].flat().includes(name) : name === THROWN_AWAY,
      isLibrary: Boolean(config.build.lib),
      isFederated: this.config?.plugins.some((plugin) => isFederation(plugin.name)),
      isWorker: config.isWorker,
      dropsNames: dropsNames(config),
    };
  }

  /**
   * Measures a chunk by calling the hooks of Vite's own minifying plugins, so that none of their settings has to be
   * guessed.
   */
  shipping(context: ViteContext, rendering: Rendering, rolldown: Shipping | undefined): Shipping {
    const { environment } = context;
    const plugins = environment?.plugins ?? this.config?.plugins ?? [];
    const hooks = plugins.filter(({ name }) => MINIFYING_PLUGINS.has(name)).flatMap(renderChunkOf);
    const minify = (environment?.config ?? this.config)?.build.minify;
    return {
      minifier: minify === "esbuild" || minify === "terser" ? minify : rolldown?.minifier,
      async ship(code) {
        for (const hook of hooks) code = (await hook.call(context, code, ...rendering))?.code ?? code;
        return rolldown ? rolldown.ship(code) : code;
      },
    };
  }
}

function dropsNames({ build, esbuild }: Config): boolean {
  if (build.minify === "terser") return !build.lib && Object.keys(build.terserOptions).length === 0;
  return build.minify === "esbuild" && esbuild !== false && !esbuild.keepNames && esbuild.minifyIdentifiers !== false;
}

function renderChunkOf(plugin: object): RenderChunk[] {
  const hook = "renderChunk" in plugin ? plugin.renderChunk : undefined;
  const handler = isObject(hook) ? hook["handler"] : hook;
  return typeof handler === "function" ? [handler as RenderChunk] : [];
}
