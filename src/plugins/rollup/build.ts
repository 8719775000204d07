// The state of one build by Rollup or Rolldown, and the inlining of what is marked in its modules.
import { isObject } from "../../project/json.js";
import type { InliningOptions } from "../../types.js";
import { isPageOfProgram, joinNotes, needsReading, rewriteModule, type ModuleNotes } from "../build/modules.js";
import type { ReportedOutput, Reporter } from "../build/reporter.js";
import { describeWarning, PLUGIN_NAME } from "../build/warnings.js";
import type { HookContext } from "./types.js";

export class Build {
  /** The outputs that have been generated and are yet to be reported. */
  readonly unreported: ReportedOutput[] = [];
  /** Set with the first output that waits for the end of the build to be reported. */
  reporter: Reporter | undefined;
  /**
   * The modules that were transformed in this run and have no notes. Any other may have some from the bundler's cache.
   */
  readonly #withoutNotes = new Set<string>();
  /** The text of each module whose markers were inlined, before and after, until other plugins have transformed it. */
  readonly #rewritten = new Map<string, [before: string, after: string]>();
  /** Whether the bundler keeps calls that are annotated as pure. */
  readonly ignoresAnnotations: boolean;

  constructor(
    private readonly inlining: InliningOptions,
    treeshake: unknown,
  ) {
    this.ignoresAnnotations = treeshake === false || (isObject(treeshake) && treeshake["annotations"] === false);
  }

  /**
   * The notes of all modules. They are stored in a module's `meta`, which the bundler caches. Rolldown is slow to give
   * that, so it is not asked for where a module is known to have none.
   */
  notesIn(context: HookContext): ModuleNotes {
    const ids = [...context.getModuleIds()].filter((id) => !this.#withoutNotes.has(id));
    const notesOf = (id: string) => context.getModuleInfo(id)?.meta[PLUGIN_NAME] as ModuleNotes | undefined;
    return joinNotes(ids.flatMap((id) => notesOf(id) ?? []));
  }

  inlineMarked(context: HookContext, code: string, id: string, meta: object | undefined): Promise<object> | undefined {
    const { inlining } = this;
    const isRead =
      (needsReading(code, inlining) && !isImportedAsData(context, id, meta)) || isPageOfProgram(id, inlining);
    if (!isRead) return void this.#withoutNotes.add(id);
    this.#withoutNotes.delete(id);
    return rewriteModule(code, id, inlining, this.ignoresAnnotations).then(({ rewritten, warnings, notes }) => {
      for (const warning of warnings) context.warn(describeWarning(warning, id));
      if (rewritten) this.#rewritten.set(id, [code, rewritten.code]);
      return { ...rewritten, meta: { [PLUGIN_NAME]: notes } };
    });
  }

  // A later plugin may turn a module into a string, which must hold the file as it was written:
  //   transform: (code) => `export default ${JSON.stringify(code)};`
  restoreText(code: string, id: string): { code: string; map: null } | undefined {
    const [before, after] = this.#rewritten.get(id)?.map((text) => JSON.stringify(text)) ?? [];
    this.#rewritten.delete(id);
    return before && after && code.includes(after) ? { code: code.replace(after, () => before), map: null } : undefined;
  }
}

// The text of such a file is its value:
//   import sample from "./sample.js" with { type: "text" };
function isImportedAsData(context: HookContext, id: string, meta: object | undefined): boolean {
  const moduleType = meta && "moduleType" in meta ? String(meta.moduleType) : "js";
  return !/^[jt]sx?$/.test(moduleType) || context.getModuleInfo(id)?.attributes?.["type"] !== undefined;
}
