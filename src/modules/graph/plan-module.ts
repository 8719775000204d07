// Plans the next visit to one module: facts from the project, definitions to import, and exports to drop.
import { WHOLE } from "../../analysis/module-entries.js";
import type { InlinerSettings } from "../../inliner/context.js";
import { NO_CYCLES, type ModulePlan, type ProjectFacts } from "../plan.js";
import { isImport, isValue, keyOf, type ImportUse } from "../summary/summary.js";
import { moduleRulesOf } from "../summary/type-rules.js";
import type { Graph } from "./graph.js";
import type { Links } from "./links.js";
import type { Module } from "./module.js";
import { LoadOrder } from "./order.js";
import { valueAt } from "./origins.js";
import { ImportPlanner } from "./plan-imports.js";

export function planFor(module: Module, graph: Graph, settings: InlinerSettings): ModulePlan {
  const { uses, loads, isIsolated } = module.summary;
  const planner = new ImportPlanner(module, graph, settings);
  const specifiers = loads.map(({ specifier }) => specifier);
  return {
    projectFacts: projectFactsFor(module, graph),
    plannedImports: uses.map((use) => planner.decide(use)).filter((decision) => typeof decision === "object"),
    unusedExports: new Set(unusedExportsOf(module, graph, settings)),
    removable: new Set(uses.filter((use) => graph.originOf(module, use)).map(keyOf)),
    withoutEffects: new Set(specifiers.filter((specifier) => graph.loadsNoEffects(module, specifier))),
    isThorough: graph.hasEntries && !settings.markedOnly && !isIsolated,
  };
}

export function projectFactsFor(module: Module, graph: Graph): ProjectFacts {
  const { uses, isIsolated, sourceType } = module.summary;
  const cycles = cyclesOf(module, graph.links, graph.order);
  if (isIsolated || sourceType !== "module") return cycles;
  const isPure = (use: ImportUse) => {
    const origin = graph.originOf(module, use);
    return use.calls > 0 && valueAt(origin)?.isPure && !origin?.isIsolated && !cycles.cyclic.has(use.specifier);
  };
  return { ...cycles, pure: new Set(uses.filter(isPure).map(keyOf)) };
}

/**
 * The modules that were rewritten without knowing of a cycle that affects them, each with its corrected facts. Facts
 * are only added, so repeating this comes to an end.
 */
export function modulesInNewCycles(links: Links): [Module, ProjectFacts][] {
  const order = new LoadOrder(links);
  return links.modules.flatMap((module): [Module, ProjectFacts][] => {
    const [told, found] = [module.projectFacts, cyclesOf(module, links, order)];
    const mayRunEarly = told.mayRunEarly || found.mayRunEarly;
    const cyclic = new Set([...told.cyclic, ...found.cyclic]);
    const isNew = mayRunEarly !== told.mayRunEarly || cyclic.size > told.cyclic.size;
    return isNew ? [[module, { ...told, mayRunEarly, cyclic }]] : [];
  });
}

function cyclesOf(module: Module, links: Links, order: LoadOrder): ProjectFacts {
  const { loads, sourceType } = module.summary;
  if (sourceType !== "module") return NO_CYCLES;
  const isCyclic = (specifier: string) => {
    const target = links.targetOf(module, specifier);
    return target.kind === "module" ? order.shareCycle(module, target.module) : target.kind === "opaque";
  };
  const imports = loads.filter(isImport).map(({ specifier }) => specifier);
  return { ...NO_CYCLES, mayRunEarly: order.mayRunEarly(module), cyclic: new Set(imports.filter(isCyclic)) };
}

function unusedExportsOf(module: Module, graph: Graph, { markedOnly, remove }: InlinerSettings): string[] {
  if (!graph.hasEntries || module.summary.sourceType !== "module") return [];
  return [...module.summary.exports]
    .filter(([name, entry]) => {
      if (!graph.usage.isUnused(module, name)) return false;
      const value = isValue(entry) ? entry : valueAt(graph.originOf(module, entry));
      // Without the re-export, a program that fails to link would run.
      if (!value) return !markedOnly && entry.name === WHOLE && !moduleRulesOf(module.summary).isCompiled;
      return value.isDroppable && (value.isMarked ? remove : !markedOnly);
    })
    .map(([name]) => name);
}
