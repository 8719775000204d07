// Gathers the notes that are stored with modules. Rolldown is slow to describe a module, so few are asked about.
import { joinNotes, type ModuleNotes } from "../build/modules.js";
import { PLUGIN_NAME } from "../build/warnings.js";
import type { HookContext } from "./types.js";

export class NotedModules {
  /** Any other module has come from the bundler's cache, maybe with notes. */
  readonly #transformed = new Set<string>();
  /** Never cleared, since one plugin may serve several builds at a time. */
  readonly #noted = new Set<string>();

  startBuild(): void {
    this.#transformed.clear();
  }

  add(id: string, hasNotes: boolean): void {
    (hasNotes ? this.#noted : this.#transformed).add(id);
  }

  notesIn(context: HookContext): ModuleNotes {
    // Rollup is quick, and one build may take from its cache a module that another has just transformed.
    const mayHaveNotes = (id: string) =>
      !context.meta.rolldownVersion || this.#noted.has(id) || !this.#transformed.has(id);
    const ids = [...context.getModuleIds()].filter(mayHaveNotes);
    const notesOf = (id: string) => context.getModuleInfo(id)?.meta[PLUGIN_NAME] as ModuleNotes | undefined;
    return joinNotes(ids.flatMap((id) => notesOf(id) ?? []));
  }
}
