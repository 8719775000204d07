// Goes over the project until no file has anything new to learn, so that a second run finds nothing to do.
import { createHash } from "node:crypto";
import type { Settings } from "../inliner/context.js";
import type { Brief, Knowledge } from "./brief.js";
import { briefFor } from "./graph/briefing.js";
import { Graph } from "./graph/graph.js";
import type { Links } from "./graph/links.js";
import type { Module } from "./graph/module.js";
import type { Boundary } from "./graph/usage.js";
import { keyOf } from "./summary/summary.js";

/** Real projects are done after three or four sweeps, and a file after two or three visits in a row. */
const MAX_SWEEPS = 40;
const MAX_VISITS_IN_A_ROW = 20;

/** Rewrites some modules by their briefs, and replaces their summaries. Gives those whose text has changed. */
export type VisitAll = (briefs: Map<Module, Brief>) => Promise<Set<Module>>;

/** Gives the graph of the result. */
export async function sweep(links: Links, boundary: Boundary, settings: Settings, visitAll: VisitAll): Promise<Graph> {
  const history = new History();
  for (let count = 0; ; count++) {
    const graph = new Graph(links, boundary);
    if (count === MAX_SWEEPS) return graph;
    // Exports die from the entries downwards, and code travels upwards. Each way, one sweep settles a whole chain.
    const isDownwards = graph.hasEntries && count % 2 === 1;
    // A body can take along what its module still exports, so all exports stay until each body has had its chance.
    const keepsExports = graph.hasEntries && count === 0;
    const waves = graph.order.waves.filter(Boolean);
    let hasChanged = false;
    for (let modules of isDownwards ? waves.reverse() : waves) {
      for (let visits = 0; modules.length > 0 && visits < MAX_VISITS_IN_A_ROW; visits++) {
        const briefs = new Map<Module, Brief>();
        for (const module of modules) {
          const brief = briefFor(module, graph, settings);
          if (isDownwards) brief.invitations = [];
          if (keepsExports) brief.unusedExports = [];
          if (history.isNews(module, brief)) briefs.set(module, brief);
        }
        const changed = briefs.size > 0 ? await visitAll(briefs) : new Set<Module>();
        for (const [module, brief] of briefs) {
          history.note(module, brief, changed.has(module));
          graph.update(module);
        }
        modules = modules.filter((module) => changed.has(module));
        hasChanged ||= modules.length > 0;
      }
    }
    if (!hasChanged && !isDownwards && !keepsExports) return graph;
  }
}

/** What each file has been told, so that none is parsed again for nothing. */
class History {
  /** The briefs that have changed nothing in the text as it now is. */
  readonly #fruitless = new Map<Module, Set<string>>();

  isNews(module: Module, brief: Brief): boolean {
    if (addsTo(module.knowledge, brief.knowledge)) return true;
    return hasWork(module, brief) && !this.#fruitless.get(module)?.has(digestOf(brief));
  }

  note(module: Module, brief: Brief, hasChanged: boolean): void {
    module.knowledge = brief.knowledge;
    if (hasChanged) this.#fruitless.delete(module);
    else this.#fruitless.set(module, (this.#fruitless.get(module) ?? new Set<string>()).add(digestOf(brief)));
  }
}

function addsTo(old: Knowledge, { mayBeInCycle, cyclic, pure }: Knowledge): boolean {
  const [oldPure, stillCyclic] = [new Set(old.pure), new Set(cyclic)];
  if (old.mayBeInCycle && !mayBeInCycle) return true;
  return old.cyclic.some((each) => !stillCyclic.has(each)) || pure.some((key) => !oldPure.has(key));
}

function hasWork({ summary }: Module, brief: Brief): boolean {
  if (brief.invitations.length + brief.unusedExports.length > 0) return true;
  if (!brief.isThorough) return false;
  const [removable, withoutEffects] = [new Set(brief.removable), new Set(brief.withoutEffects)];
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

function digestOf(brief: Brief): string {
  return createHash("sha1")
    .update(JSON.stringify(brief, (key, value: unknown) => (key === "pieces" ? undefined : value)))
    .digest("base64");
}
