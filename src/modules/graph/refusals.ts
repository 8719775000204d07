// Says why each export is still where it was, once all work is done.
import type { InlinerSettings } from "../../inliner/context.js";
import type { ReasonCode } from "../../inliner/reasons.js";
import type { KeptFinding } from "../../pipeline/findings.js";
import { isValue, keyOf, type Value } from "../summary/summary.js";
import type { Graph } from "./graph.js";
import type { Module } from "./module.js";
import { valueAt } from "./origins.js";
import { ImportPlanner } from "./plan-imports.js";
import type { Culprit } from "./usage.js";

/**
 * For each module, why its exports were not inlined, and why the marked functions that it imports are still called. The
 * former replace the bare reason `exported`, which is all that one file alone can tell. `declinedBy` gives, by `keyOf`,
 * why a module has not inlined a planned import.
 */
export function projectRefusalsOf(
  graph: Graph,
  settings: InlinerSettings,
  declinedBy: (module: Module) => ReadonlyMap<string, ReasonCode>,
  describe: (culprit: Culprit) => string,
): Map<Module, KeptFinding[]> {
  const byModule = new Map(graph.links.modules.map((module): [Module, KeptFinding[]] => [module, []]));
  const obstacles = new Map<Value, ReasonCode>();
  for (const [module, refusals] of byModule) {
    const planner = new ImportPlanner(module, graph, settings);
    for (const use of module.summary.uses) {
      const decision = planner.decide(use);
      const value = valueAt(graph.originOf(module, use));
      if (!decision || !value) continue;
      const reason = typeof decision === "string" ? decision : declinedBy(module).get(keyOf(use));
      if (reason) obstacles.set(value, reason);
      if (reason && reason !== "noinline" && use.calls > 0 && (value.isMarked || use.hasMarkedCall)) {
        refusals.push({ name: value.name, kind: value.kind, at: use.at, valueAt: use.at, reason, isMarked: true });
      }
    }
  }
  for (const [module, refusals] of settings.markedOnly ? [] : byModule) {
    for (const value of new Set([...module.summary.exports.values()].filter(isValue))) {
      const exposure = graph.usage.exposureOf(module, value.exportedAs);
      const isShared = graph.usage.usesOf(module, value).reads + value.ownReads > 1;
      const reason = exposure?.reason ?? (isShared ? "multiple-uses" : obstacles.get(value));
      // A variable is reported only where the user would not expect it to stay.
      const isOfInterest = value.kind !== "variable" || reason === "computed-import" || reason === "unknown-importer";
      if (!reason || reason === "exported" || !isOfInterest) continue;
      const culprit = exposure?.culprit && describe(exposure.culprit);
      const { name, kind, at } = value;
      refusals.push({ name, kind, at, valueAt: at, reason, isMarked: false, culprit });
    }
  }
  return byModule;
}
