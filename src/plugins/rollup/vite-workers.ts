// Vite builds each worker on its own, before the chunks of the page are rendered. A worker may name a method of the page:
//   await Comlink.wrap(self).showProgress(0.5);
import type { ResolvedConfig } from "vite";
import { isObject, type JsonObject } from "../../project/json.js";
import { PLUGIN_NAME } from "../build/warnings.js";

type Bundle = Record<string, { code?: string; facadeModuleId?: string | null }>;

export class ViteWorkers {
  /** By the module that each starts at. A watcher builds again only those that have changed. */
  readonly #chunks = new Map<string, string[]>();

  get code(): string[] {
    return [...this.#chunks.values()].flat();
  }

  /** The plugins of an output are the one place that is the same in all versions. */
  listenTo({ worker }: ResolvedConfig): void {
    const generateBundle = (_output: unknown, bundle: Bundle): void => {
      const files = Object.values(bundle);
      const code = files.flatMap((file) => file.code ?? []);
      this.#chunks.set(files.map(({ facadeModuleId }) => facadeModuleId ?? "").join(), code);
    };
    const options = worker.rollupOptions as JsonObject;
    const [first] = [options["output"]].flat();
    const output = isObject(first) ? first : {};
    const plugins = [output["plugins"], { name: `${PLUGIN_NAME}:workers`, generateBundle }];
    Object.assign(worker, { rollupOptions: { ...options, output: { ...output, plugins } } });
  }
}
