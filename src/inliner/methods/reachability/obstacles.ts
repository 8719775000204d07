// Finds the code that keeps methods wholesale, and how much is at stake with each piece of it.
import type { ReasonCode } from "../../reasons.js";
import type { Environment } from "../plan.js";
import type { ActiveExposure, LiveSite } from "./exposures.js";
import type { SummarisedText } from "./hierarchy.js";
import { isMethod, Marking, type MethodUnit } from "./mark.js";

export interface Obstacle {
  site: LiveSite;
  reason: ReasonCode;
  /** The size of the methods that it keeps, and that would go if all such code were trusted. */
  bytes: number;
}

export function obstaclesIn(marking: Marking, texts: readonly SummarisedText[], environment: Environment): Obstacle[] {
  const keepersOf = (unit: MethodUnit): Pick<ActiveExposure, "site" | "reason">[] => [
    ...marking.reaching(unit).filter(({ isWholesale }) => isWholesale),
    { site: marking.untracedKeyFor(unit), reason: "built-name" },
  ];
  const methods = [...marking.causes.keys()].filter(isMethod);
  if (!methods.some((unit) => keepersOf(unit).some(({ site }) => site))) return [];
  const needed = new Marking(texts, environment, () => true).causes;
  const kept = new Map<LiveSite, { reason: ReasonCode; units: Set<MethodUnit> }>();
  for (const unit of methods.filter((each) => !needed.has(each))) {
    for (const { site, reason } of keepersOf(unit)) {
      if (!site) continue;
      const entry = kept.get(site) ?? { reason, units: new Set<MethodUnit>() };
      // A listing that gives the words of a name is still a listing.
      if (reason !== "built-name") entry.reason = reason;
      kept.set(site, entry);
      entry.units.add(unit);
    }
  }
  return [...kept].map(([site, { reason, units }]) => ({
    site,
    reason,
    bytes: [...units].reduce((sum, { size }) => sum + size, 0),
  }));
}
