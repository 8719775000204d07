// Finds the code that keeps methods _wholesale_, since what it reaches cannot be traced, and how much each site keeps.
import { addNew, getOrInsert } from "../../../syntax/collections.js";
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
  const kept = new Map<LiveSite, Obstacle>();
  for (const unit of methods.filter((each) => !needed.has(each))) {
    const counted = new Set<LiveSite>();
    for (const { site, reason } of keepersOf(unit)) {
      if (!site) continue;
      const entry = getOrInsert(kept, site, () => ({ reason, bytes: 0, site }));
      // A listing may also supply the words of a built name, and is reported as a listing all the same.
      if (reason !== "built-name") entry.reason = reason;
      if (addNew(counted, site)) entry.bytes += unit.size;
    }
  }
  return [...kept.values()];
}
