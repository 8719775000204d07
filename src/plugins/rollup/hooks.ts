// The hooks that Rollup, Rolldown and Vite share. They hold no state of a build, and only find the objects that do.
import { isObject } from "../../project/json.js";
import type { Rewriter } from "../build/rewriter.js";
import { stayingOut, tooOld } from "../build/versions.js";
import { PLUGIN_NAME } from "../build/warnings.js";
import { Build } from "./build.js";
import { Carrier } from "./carrier.js";
import type { Host } from "./host.js";
import { RollupOutput } from "./output.js";
import type { Bundle, HookContext, OutputOptions, RenderedChunk, RollupInputOptions, RollupPlugin } from "./types.js";

export function rollupHooks<Context extends HookContext>(
  rewriter: Rewriter,
  hostOf: (input: RollupInputOptions) => Host<Context>,
): RollupPlugin<Context> {
  const builds = new Carrier<Build>();
  const minifySettings = new Carrier<{ codegen?: unknown }>();
  /** All hooks of one output are given the same object of options. */
  const outputs = new WeakMap<OutputOptions, RollupOutput<Context>>();
  /**
   * The output that each build is rendering, which `augmentChunkHash` is not told. Only plain Rollup renders two at
   * once, and no letters change there.
   */
  const latestOutputs = new WeakMap<Build, RollupOutput<Context>>();

  // Letters are chosen before other plugins take digests of the files or compress them. The bundler has hashed the
  // files by then, so what decides the letters has to go into those hashes.
  const afterMinifier = (build: Build) => ({
    augmentChunkHash: ({ fileName }: RenderedChunk) =>
      rewriter.fingerprint(["letters", latestOutputs.get(build)?.changesLettersOf(fileName) === true]),
    generateBundle: {
      order: "pre",
      handler: (output: OutputOptions, bundle: Bundle) => outputs.get(output)?.reletter(bundle),
    },
  });

  return {
    name: PLUGIN_NAME,
    options: {
      order: "post",
      handler(options) {
        if (whyTooOld(this)) return undefined;
        const build = new Build(rewriter.inlining, options.treeshake);
        const pluginWith = (hooks: object) => ({ ...builds.pluginFor(build), ...hooks });
        const plugins: unknown[] = [options.plugins].flat();
        const place = plugins.findLastIndex((plugin) => isObject(plugin) && plugin["name"] === PLUGIN_NAME);
        const rest = plugins.toSpliced(place < 0 ? plugins.length : place, 0, ...moduleHooksOf(build).map(pluginWith));
        return { ...options, plugins: [pluginWith(afterMinifier(build)), ...rest] };
      },
    },
    outputOptions: {
      order: "post",
      handler(output) {
        const { minify, plugins } = output;
        if (!isObject(minify) || minify["codegen"] === undefined) return undefined;
        return { ...output, plugins: [plugins, minifySettings.pluginFor({ codegen: minify["codegen"] })] };
      },
    },
    renderStart: {
      handler(output, input) {
        const cause = whyTooOld(this);
        if (cause) {
          const { text, isError } = stayingOut(cause, rewriter.inlining);
          return isError ? this.error(text) : this.warn(text);
        }
        // A plugin in `output.plugins` gets no `options` hook, and so has no state yet. Rolldown then does not say
        // whether tree shaking is on.
        const listed = builds.stateIn(input.plugins);
        const build = listed ?? new Build(rewriter.inlining, input.treeshake ?? false);
        const { codegen } = minifySettings.stateIn(output.plugins) ?? {};
        const host = hostOf(input);
        const waitsForClose = host.closesBuilds && listed !== undefined;
        const started = new RollupOutput(this, { rewriter, host, build, input, output, codegen, waitsForClose });
        outputs.set(output, started);
        latestOutputs.set(build, started);
      },
    },
    renderChunk: {
      async handler(code, ...rendering) {
        return outputs.get(rendering[1])?.renderChunk(this, code, rendering);
      },
    },
    generateBundle: {
      order: "post",
      async handler(output, bundle) {
        await outputs.get(output)?.report(this, bundle);
      },
    },
  };
}

/** The hooks of two plugins, since a plugin has only one `transform`. */
function moduleHooksOf(build: Build): object[] {
  function inlineMarked(this: HookContext, code: string, id: string, meta?: object) {
    return build.inlineMarked(this, code, id, meta);
  }
  async function closeBundle(this: HookContext) {
    const error = await build.reporter?.report(build.unreported.splice(0), this);
    if (error) this.error(error);
  }
  return [
    { transform: { order: "pre", handler: inlineMarked }, closeBundle },
    { transform: { order: "post", handler: (code: string, id: string) => build.restoreText(code, id) } },
  ];
}

function whyTooOld({ meta }: Pick<HookContext, "meta">): string | undefined {
  return meta.rolldownVersion ? tooOld("Rolldown", meta.rolldownVersion) : tooOld("Rollup", meta.rollupVersion);
}
