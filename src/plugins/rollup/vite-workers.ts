// Vite builds each worker on its own, with other plugins, before the chunks of the page are rendered.
import type { ResolvedConfig } from "vite";
import { isObject, type JsonObject } from "../../project/json.js";
import { OutcomeCache } from "../build/cache.js";
import { hasDefines, mayReadDefines } from "../../inliner/defines/read.js";
import { joinNotes } from "../build/modules.js";
import type { Rewriter } from "../build/rewriter.js";
import { describeWarning, PLUGIN_NAME } from "../build/warnings.js";
import { sourceTypeOfFormat } from "./output.js";
import type { RollupPlugin } from "./types.js";

type Bundle = Record<string, { code?: string; facadeModuleId?: string | null }>;

export class ViteWorkers {
  /** The code of each worker's chunks, by its entry modules. A watcher rebuilds only the workers that have changed. */
  readonly #chunks = new Map<string, string[]>();

  // Under `wholeProgram` this code is searched for names, since a worker may call a method of the page:
  //   await Comlink.wrap(self).showProgress(0.5);
  get code(): string[] {
    return [...this.#chunks.values()].flat();
  }

  /** Adds hooks to the workers' `output.plugins`, the one list of plugins that is the same in all versions of Vite. */
  addPluginsTo({ worker }: ResolvedConfig, rewriter: Rewriter): void {
    const generateBundle = (_output: unknown, bundle: Bundle): void => {
      const files = Object.values(bundle);
      const code = files.flatMap((file) => file.code ?? []);
      this.#chunks.set(files.map(({ facadeModuleId }) => facadeModuleId ?? "").join(), code);
    };
    const hooks = {
      ...(rewriter.inlining.wholeProgram && { generateBundle }),
      ...(hasDefines(rewriter.inlining) && { renderChunk: applyDefines(rewriter) }),
    };
    if (Object.keys(hooks).length === 0) return;
    const options = worker.rollupOptions as JsonObject;
    const [first] = [options["output"]].flat();
    const output = isObject(first) ? first : {};
    const plugins = [output["plugins"], { name: `${PLUGIN_NAME}:workers`, ...hooks }];
    Object.assign(worker, { rollupOptions: { ...options, output: { ...output, plugins } } });
  }
}

/** The hook runs last, so that the defines of a plugin in `worker.plugins` win. The chunk may be minified by then. */
function applyDefines(rewriter: Rewriter): RollupPlugin["renderChunk"] {
  return {
    order: "post",
    async handler(code, { fileName: filename }, { format, sourcemap }) {
      if (!mayReadDefines(code, rewriter.inlining)) return undefined;
      const chunk = {
        ...{ code, filename, sourceType: sourceTypeOfFormat(format), sourceMap: Boolean(sourcemap) },
        ...{ markedOnly: true, dropsNames: false, hasMinifiedNames: true, constraints: { ignoresAnnotations: true } },
      };
      const { chunks } = await rewriter.rewrite({ chunks: [chunk], notes: joinNotes([]), cache: new OutcomeCache() });
      if (chunks[0]?.error) this.error(describeWarning(chunks[0].error, filename));
      return chunks[0]?.rewritten;
    },
  };
}
