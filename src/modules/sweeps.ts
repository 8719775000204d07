// Rewrites a project to a fixed point, so that a second run finds nothing to do. A _sweep_ goes over the files in the
// order of their imports, and _visits_ (parses and rewrites) each file that has a new plan.
import { createHash } from "node:crypto";
import type { InlinerSettings } from "../inliner/context.js";
import { getOrInsert } from "../syntax/collections.js";
import { Graph } from "./graph/graph.js";
import type { Links } from "./graph/links.js";
import type { Module } from "./graph/module.js";
import { planFor } from "./graph/plan-module.js";
import type { Boundary } from "./graph/usage.js";
import type { ModulePlan, ProjectFacts } from "./plan.js";
import { keyOf } from "./summary/summary.js";

/** Real projects are done after three or four sweeps, and a file after two or three visits in a row. */
const MAX_SWEEPS = 40;
const MAX_VISITS_IN_A_ROW = 20;

/** Rewrites some modules by their plans, and replaces their summaries. Gives those whose text has changed. */
export type VisitAll = (plans: Map<Module, ModulePlan>) => Promise<Set<Module>>;

/** Sweeps until nothing changes, and gives the final graph. With `movesCode` off, it only removes what is unused. */
export async function sweep(
  links: Links,
  boundary: Boundary,
  settings: InlinerSettings,
  visitAll: VisitAll,
  movesCode = true,
): Promise<Graph> {
  const history = new History();
  for (let count = 0; ; count++) {
    const graph = new Graph(links, boundary);
    if (count === MAX_SWEEPS) return graph;
    // Exports become unused from the entry points down, while code is copied up into importers. So sweeps alternate in
    // direction, and each handles a whole chain of modules at once.
    const isDownwards = graph.hasEntries && count % 2 === 1;
    // Copied code may need to import other exports of its module, so the first sweep drops no export.
    const keepsExports = graph.hasEntries && count === 0;
    const waves = graph.order.waves.filter(Boolean);
    let hasChanged = false;
    for (let modules of isDownwards ? waves.reverse() : waves) {
      for (let visits = 0; modules.length > 0 && visits < MAX_VISITS_IN_A_ROW; visits++) {
        const plans = new Map<Module, ModulePlan>();
        for (const module of modules) {
          const plan = planFor(module, graph, settings);
          if (isDownwards || !movesCode) plan.plannedImports = [];
          if (keepsExports) plan.unusedExports = new Set();
          if (history.isNew(module, plan)) plans.set(module, plan);
        }
        const changed = plans.size > 0 ? await visitAll(plans) : new Set<Module>();
        for (const [module, plan] of plans) {
          history.note(module, plan, changed.has(module));
          graph.update(module);
        }
        modules = modules.filter((module) => changed.has(module));
        hasChanged ||= modules.length > 0;
      }
    }
    if (!hasChanged && !isDownwards && !keepsExports) return graph;
  }
}

/** The plans that each file has had, so that none is parsed again for nothing. */
class History {
  /** The plans that have changed nothing in the text as it now is. */
  readonly #ineffective = new Map<Module, Set<string>>();

  isNew(module: Module, plan: ModulePlan): boolean {
    if (allowsMore(module.projectFacts, plan.projectFacts)) return true;
    return hasWork(module, plan) && !this.#ineffective.get(module)?.has(digestOf(plan));
  }

  note(module: Module, plan: ModulePlan, hasChanged: boolean): void {
    module.projectFacts = plan.projectFacts;
    if (hasChanged) this.#ineffective.delete(module);
    else getOrInsert(this.#ineffective, module, () => new Set()).add(digestOf(plan));
  }
}

/** Whether new facts about the project allow the rewrites more than the old ones did. */
function allowsMore(old: ProjectFacts, { mayRunEarly, cyclic, pure }: ProjectFacts): boolean {
  if (old.mayRunEarly && !mayRunEarly) return true;
  return [...old.cyclic].some((each) => !cyclic.has(each)) || [...pure].some((key) => !old.pure.has(key));
}

function hasWork({ summary }: Module, plan: ModulePlan): boolean {
  if (plan.plannedImports.length + plan.unusedExports.size > 0) return true;
  if (!plan.isThorough) return false;
  const { removable, withoutEffects } = plan;
  const used = new Set(
    [...summary.uses, ...summary.exports.values()].map((each) => "specifier" in each && each.specifier),
  );
  return (
    summary.uses.some((use) => use.reads === 0 && !use.hasUnseenUses && removable.has(keyOf(use))) ||
    summary.loads.some(
      ({ specifier, how }) => withoutEffects.has(specifier) && (how === "bare" || !used.has(specifier)),
    )
  );
}

/** Identifies a plan or a task. The source map of copied code does not count. */
export function digestOf(data: unknown): string {
  const asJson = (key: string, value: unknown) =>
    key === "pieces" ? undefined : value instanceof Set ? [...value] : value;
  return createHash("sha1").update(JSON.stringify(data, asJson)).digest("base64");
}
