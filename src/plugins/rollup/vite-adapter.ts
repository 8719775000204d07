// What Vite does to a chunk after the plugin has had it.
import type { ResolvedConfig } from "vite";
import { isObject } from "../../project/json.js";
import type { Shipping } from "../build/chunk.js";
import { isFederation, type ProgramFacts } from "../build/program.js";
import type { BundlerAdapter, Rendering } from "./hooks.js";
import type { HookContext } from "./types.js";
import { ViteWorkers } from "./vite-workers.js";

type Config = Pick<ResolvedConfig, "esbuild" | "isWorker"> & {
  build: Pick<ResolvedConfig["build"], "minify" | "lib" | "terserOptions">;
};

export interface ViteContext extends HookContext {
  /** Since Vite 6. Each has its own settings and plugins. */
  environment?: { config: Config; plugins: readonly { name: string }[] };
}

/** Vite's own plugins that lower the syntax of a chunk or minify it. */
const MINIFYING_PLUGINS = new Set(["vite:esbuild-transpile", "vite:terser"]);

type RenderChunk = (this: ViteContext, code: string, ...rendering: Rendering) => Promise<{ code: string } | null>;

export class ViteAdapter implements BundlerAdapter<ViteContext> {
  readonly oxcPackage = "vite";
  readonly tellsResult = true;
  readonly workers = new ViteWorkers();
  config: ResolvedConfig | undefined;

  root(): string | undefined {
    return this.config?.root;
  }

  dropsNames({ environment }: ViteContext): boolean {
    const config = environment?.config ?? this.config;
    if (!config) return false;
    const { build, esbuild } = config;
    if (build.minify === "terser") return !build.lib && Object.keys(build.terserOptions).length === 0;
    return build.minify === "esbuild" && esbuild !== false && !esbuild.keepNames && esbuild.minifyIdentifiers !== false;
  }

  program({ environment }: ViteContext, facts: ProgramFacts): ProgramFacts {
    const config = environment?.config ?? this.config;
    const isFederated = this.config?.plugins.some(({ name }) => isFederation(name));
    const cause = isFederated ? "federated" : config?.isWorker ? "worker" : config?.build.lib ? "library" : facts.cause;
    return { ...facts, cause, peers: this.workers.code };
  }

  /** Calls the very hooks that Vite will call, so that none of their settings is guessed. */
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

function renderChunkOf(plugin: object): RenderChunk[] {
  const hook = "renderChunk" in plugin ? plugin.renderChunk : undefined;
  const handler = isObject(hook) ? hook["handler"] : hook;
  return typeof handler === "function" ? [handler as RenderChunk] : [];
}
