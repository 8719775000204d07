// Puts together all that the project can tell one file.
import type { Settings } from "../../inliner/context.js";
import { NO_CYCLES, type Brief, type Knowledge } from "../brief.js";
import { isImport, isValue, keyOf, WHOLE, type Use } from "../summary/summary.js";
import type { Graph } from "./graph.js";
import { Inviter } from "./invitations.js";
import type { Links } from "./links.js";
import type { Module } from "./module.js";
import { LoadOrder } from "./order.js";
import { valueAt } from "./origins.js";

export function briefFor(module: Module, graph: Graph, settings: Settings): Brief {
  const { uses, loads, isSealed } = module.summary;
  const inviter = new Inviter(module, graph, settings);
  const exists = (use: Use) => graph.originOf(module, use) !== undefined;
  const specifiers = new Set(loads.map(({ specifier }) => specifier));
  return {
    knowledge: knowledgeFor(module, graph),
    invitations: uses.map((use) => inviter.decide(use)).filter((decision) => typeof decision === "object"),
    unusedExports: unusedExportsOf(module, graph, settings),
    removable: uses.filter((use) => use.name !== WHOLE && exists(use)).map(keyOf),
    withoutEffects: [...specifiers].filter((specifier) => graph.loadsNoEffects(module, specifier)),
    isThorough: graph.hasEntries && !settings.markedOnly && !isSealed,
  };
}

export function knowledgeFor(module: Module, graph: Graph): Knowledge {
  const { uses, isSealed, sourceType } = module.summary;
  const cycles = cyclesOf(module, graph.links, graph.order);
  const cyclic = new Set(cycles.cyclic);
  const isPure = (use: Use) => {
    const origin = graph.originOf(module, use);
    return use.calls > 0 && valueAt(origin)?.isPure && !origin?.isSealed && !isSealed && !cyclic.has(use.specifier);
  };
  return { ...cycles, pure: sourceType === "module" ? uses.filter(isPure).map(keyOf) : [] };
}

/** The modules that were rewritten in ignorance of a cycle, with what they must be told. That only ever grows. */
export function misledModules(links: Links): [Module, Knowledge][] {
  const order = new LoadOrder(links);
  return links.modules.flatMap((module): [Module, Knowledge][] => {
    const [told, found] = [module.knowledge, cyclesOf(module, links, order)];
    const mayBeInCycle = told.mayBeInCycle || found.mayBeInCycle;
    const cyclic = [...new Set([...told.cyclic, ...found.cyclic])];
    const isNews = mayBeInCycle !== told.mayBeInCycle || cyclic.length > told.cyclic.length;
    return isNews ? [[module, { ...told, mayBeInCycle, cyclic }]] : [];
  });
}

function cyclesOf(module: Module, links: Links, order: LoadOrder): Knowledge {
  const { loads, sourceType } = module.summary;
  if (sourceType !== "module") return NO_CYCLES;
  const isCyclic = (specifier: string) => {
    const target = links.targetOf(module, specifier);
    return target.kind === "module" ? order.shareCycle(module, target.module) : target.kind === "opaque";
  };
  const imports = new Set(loads.filter(isImport).map(({ specifier }) => specifier));
  return { ...NO_CYCLES, mayBeInCycle: order.isInCycle(module), cyclic: [...imports].filter(isCyclic) };
}

function unusedExportsOf(module: Module, graph: Graph, { markedOnly, remove }: Settings): string[] {
  if (!graph.hasEntries || module.summary.sourceType !== "module") return [];
  return [...module.summary.exports]
    .filter(([name, entry]) => {
      if (!graph.usage.isUnused(module, name)) return false;
      const value = isValue(entry) ? entry : valueAt(graph.originOf(module, entry));
      // Without the re-export, a program that fails to link would run.
      if (!value) return !markedOnly && entry.name === WHOLE && !module.summary.isTypeScript;
      return value.isDroppable && (value.isMarked ? remove : !markedOnly);
    })
    .map(([name]) => name);
}
