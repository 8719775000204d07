// One plugin object may serve several builds at a time, and Rollup's hooks are not told which build they are in. But a
// build has its own list of plugins. So an early hook adds a plugin that carries the build's state, and later hooks
// find it there.
import { PLUGIN_NAME } from "../build/warnings.js";
import type { ListedPlugin } from "./types.js";

export class Carrier<State extends object> {
  readonly #own = new WeakSet<object>();

  /** The state is the plugin's `api`, which stays the same object where Vite copies a plugin. */
  pluginFor(state: State): { name: string; api: State } {
    this.#own.add(state);
    return { name: PLUGIN_NAME, api: state };
  }

  stateIn(plugins: readonly ListedPlugin[] = []): State | undefined {
    return plugins.find(({ api }) => this.#own.has(api as object))?.api as State | undefined;
  }
}
