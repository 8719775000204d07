// What Vite adds to a build by Rollup or Rolldown: its settings, and the steps that a chunk takes after the plugin.
import type { ResolvedConfig } from "vite";
import type { PluginOptions } from "../../options.js";
import { isObject } from "../../project/json.js";
import type { OutcomeCache } from "../build/cache.js";
import type { Shipping } from "../build/chunk.js";
import { isFederation, type ProgramFacts } from "../build/program.js";
import type { Reporter } from "../build/reporter.js";
import type { Host, HostSettings } from "./host.js";
import type { HookContext, Rendering } from "./types.js";
import { ViteWorkers } from "./vite-workers.js";

type Config = Pick<ResolvedConfig, "esbuild" | "isWorker" | "root"> & {
  build: Pick<ResolvedConfig["build"], "minify" | "lib" | "ssr" | "terserOptions">;
};

export interface ViteContext extends HookContext {
  /** Present since Vite 6. Each environment has its own settings and plugins. */
  environment?: { name: string; config: Config; plugins: readonly { name: string }[] };
}

/** Vite's own plugins that lower the syntax of a chunk or minify it. */
const MINIFYING_PLUGINS = new Set(["vite:esbuild-transpile", "vite:terser"]);

/** The environment whose chunks Astro runs once, to render its pages, and then deletes. */
const THROWN_AWAY = "prerender";

/** A plugin of each framework whose entries export its routes or components to its own code in the browser. */
const FRAMEWORK_PLUGINS = new Set(["astro:build", "react-router", "vite-plugin-sveltekit-compile"]);

type RenderChunk = (this: ViteContext, code: string, ...rendering: Rendering) => Promise<{ code: string } | null>;

/** One for each resolved configuration. */
export class ViteHost implements Host<ViteContext> {
  readonly oxcPackage = "vite";
  readonly closesBuilds = true;
  readonly caches = new Map<string, OutcomeCache>();
  readonly workers = new ViteWorkers();

  constructor(
    readonly reporter: Reporter,
    private readonly environments: PluginOptions["environments"],
    private readonly config?: ResolvedConfig,
  ) {}

  settings({ environment }: ViteContext): HostSettings {
    const config = environment?.config ?? this.config;
    if (!config) return {};
    const isLibrary = Boolean(config.build.lib);
    const name = environment?.name ?? (config.build.ssr ? "ssr" : "client");
    const isLeftOut = this.environments ? ![this.environments].flat().includes(name) : name === THROWN_AWAY;
    const plugins = environment?.plugins ?? this.config?.plugins ?? [];
    // An adapter may bundle the server's chunks again.
    const isServed = name === "client" && plugins.some((plugin) => FRAMEWORK_PLUGINS.has(plugin.name));
    return { root: config.root, environment: name, isServed, isLeftOut, isLibrary, dropsNames: dropsNames(config) };
  }

  program({ environment }: ViteContext, facts: ProgramFacts): ProgramFacts {
    const isFederated = this.config?.plugins.some(({ name }) => isFederation(name));
    const isWorker = (environment?.config ?? this.config)?.isWorker;
    return { ...facts, cause: isFederated ? "federated" : isWorker ? "worker" : facts.cause, peers: this.workers.code };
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
