// The hooks that Rollup, Rolldown and Vite share. Their types are spelled out, as a user has only one of the three.
import { isObject } from "../project/json.js";
import type { SourceType } from "../types.js";
import { describeWarning, PLUGIN_NAME, type Outcome, type Rewriter } from "./rewriter.js";

export interface HookContext {
  warn(message: string): void;
}

interface OutputOptions {
  format: string;
  sourcemap: unknown;
  /** The settings of Rolldown's own minifier, with their defaults filled in. */
  minify?: unknown;
}

type Rewritten = Outcome["rewritten"];

export interface RollupPlugin<Context = HookContext> {
  name: string;
  transform: {
    order: "pre";
    filter: { code: RegExp };
    handler(this: HookContext, code: string, id: string): Rewritten;
  };
  renderChunk: {
    order?: "pre";
    handler(this: Context, code: string, chunk: { fileName: string }, output: OutputOptions): Rewritten;
  };
}

const SOURCE_TYPE_OF_FORMAT: Record<string, SourceType> = { es: "module", cjs: "commonjs" };

/** `pluginDropsNames` says whether a minifier other than Rolldown's will. */
export function rollupHooks<Context extends HookContext>(
  rewriter: Rewriter,
  pluginDropsNames: (context: Context) => boolean,
): RollupPlugin<Context> {
  return {
    name: PLUGIN_NAME,
    transform: {
      order: "pre",
      filter: { code: rewriter.markers },
      handler(code, id) {
        const { rewritten, warnings } = rewriter.module(code, id);
        for (const warning of warnings) this.warn(describeWarning(warning, id));
        return rewritten;
      },
    },
    renderChunk: {
      handler(code, { fileName: file }, { format, sourcemap, minify }) {
        const { rewritten, warnings } = rewriter.chunk({
          code,
          filename: file,
          sourceType: SOURCE_TYPE_OF_FORMAT[format] ?? "script",
          sourceMap: Boolean(sourcemap),
          dropsNames: manglesAllNames(minify) || pluginDropsNames(this),
        });
        for (const warning of warnings) this.warn(describeWarning(warning, file));
        return rewritten;
      },
    },
  };
}

function manglesAllNames(minify: unknown): boolean {
  const keepNames = isObject(minify) && isObject(minify["mangle"]) && minify["mangle"]["keepNames"];
  return isObject(keepNames) && !keepNames["function"] && !keepNames["class"];
}
