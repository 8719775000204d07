// The first of two readings of a text that is one of several in a whole program.
import { proveInitialization } from "./analysis/flow/initialization.js";
import { roundOptionsOf } from "./inline.js";
import { UNDECIDED } from "./inliner/methods/plan.js";
import { linkContextOf, type LinkData } from "./inliner/methods/program.js";
import { Inventory } from "./inliner/methods/summary/inventory.js";
import { summariseInventory } from "./inliner/methods/summary/summarise.js";
import { asPlainData, type MethodSummary } from "./inliner/methods/summary/summary.js";
import { read, type RoundOptions } from "./round.js";
import type { InlineOptions } from "./types.js";

/** Takes what the rewrite will be given, so that both agree on which code can go. Throws where `inline` would. */
export function summariseMethods(
  text: string,
  options: InlineOptions,
  linkData: LinkData,
  inform?: RoundOptions["inform"],
): MethodSummary {
  const roundOptions = roundOptionsOf({ ...options, markedOnly: false, methodPlan: UNDECIDED });
  const context = read(text, { ...roundOptions, inform });
  proveInitialization(context.facts, () => undefined);
  return asPlainData(summariseInventory(new Inventory(context), linkContextOf(linkData)));
}
