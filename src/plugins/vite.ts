import type { Plugin, ResolvedConfig } from "vite";
import type { InliningOptions } from "../options.js";
import { Rewriter } from "./rewriter.js";
import { type HookContext, rollupHooks } from "./rollup-hooks.js";

interface Context extends HookContext {
  /** Since Vite 6. */
  environment?: {
    config: Pick<ResolvedConfig, "esbuild"> & {
      build: Pick<ResolvedConfig["build"], "minify" | "lib" | "terserOptions">;
    };
  };
}

/** The plugin for Vite. It leaves the development server alone. */
export default function inlineOnce(options: InliningOptions = {}): Plugin {
  const rewriter = new Rewriter(options);
  // Vite later searches the text for `__vitePreload(() => import(…), __VITE_PRELOAD__)`, to load a chunk's styles.
  rewriter.noinline.add("__vitePreload");
  // "post" is after Vite has filled in its placeholders for assets, and before its minifiers.
  return { ...rollupHooks(rewriter, pluginDropsNames), apply: "build", enforce: "post" };
}

function pluginDropsNames({ environment }: Context): boolean {
  if (!environment) return false;
  const { build, esbuild } = environment.config;
  if (build.minify === "terser") return !build.lib && Object.keys(build.terserOptions).length === 0;
  return build.minify === "esbuild" && esbuild !== false && !esbuild.keepNames && esbuild.minifyIdentifiers !== false;
}
