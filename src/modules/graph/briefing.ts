// Puts together all that the project can tell one file.
import type { Settings } from "../../inliner/context.js";
import type { Brief, Knowledge } from "../brief.js";
import { isImport, isValue, keyOf, WHOLE, type Use } from "../summary/summary.js";
import type { Graph } from "./graph.js";
import { Inviter } from "./invitations.js";
import type { Module } from "./module.js";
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
  const { uses, loads, isSealed, sourceType } = module.summary;
  if (sourceType !== "module") return { mayBeInCycle: false, cyclic: [], pure: [] };
  const isCyclic = (specifier: string) => {
    const target = graph.links.targetOf(module, specifier);
    return target.kind === "module" ? graph.order.shareCycle(module, target.module) : target.kind === "opaque";
  };
  const isPure = (use: Use) => {
    const origin = graph.originOf(module, use);
    return use.calls > 0 && valueAt(origin)?.isPure && !origin?.isSealed && !isSealed && !isCyclic(use.specifier);
  };
  const imports = loads.filter(isImport).map(({ specifier }) => specifier);
  return {
    mayBeInCycle: graph.order.isInCycle(module),
    cyclic: [...new Set(imports)].filter(isCyclic),
    pure: uses.filter(isPure).map(keyOf),
  };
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
