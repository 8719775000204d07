// Under `wholeProgram`, each text of a program is parsed twice. This is the first time: it summarises which methods the
// text defines and may call. All summaries together give the plan by which the text is then rewritten.
import { proveInitialization } from "../analysis/flow/initialization.js";
import { environmentOf, UNDECIDED } from "../inliner/methods/plan.js";
import { Inventory } from "../inliner/methods/summary/inventory.js";
import { summariseWithOutline } from "../inliner/methods/summary/outline.js";
import { summariseInventory } from "../inliner/methods/summary/summarise.js";
import { asPlainData, type LinkData, type MethodSummary } from "../inliner/methods/summary/summary.js";
import { explainWhy } from "../inliner/methods/why.js";
import { ownOrigins } from "../syntax/text/origins.js";
import type { InlineOptions } from "../types.js";
import { roundOptionsOf } from "./round-options.js";
import { read, type RoundOptions } from "./round.js";

/**
 * `options` must be those of the later rewrite, so that both agree on which code can go. Throws where `inline` would.
 */
export function summariseMethods(
  text: string,
  options: InlineOptions,
  linkData: LinkData,
  inform?: RoundOptions["inform"],
): MethodSummary {
  const roundOptions = roundOptionsOf({ ...options, wholeProgram: true, markedOnly: false, methodPlan: UNDECIDED });
  const context = read(text, { ...roundOptions, inform });
  proveInitialization(context.facts);
  // An audit removes nothing, so no later round would find what only the removed code has imported.
  if (options.why !== undefined || options.audit) return asPlainData(summariseWithOutline(context, linkData));
  return asPlainData(summariseInventory(new Inventory(context), linkData));
}

/** Answers `why` for a text that is all of its program. */
export function whyInText(text: string, options: InlineOptions): string {
  const summary = summariseMethods(text, options, { isEntry: true, targets: [], shared: [] });
  const origins = ownOrigins(roundOptionsOf(options).filename, text);
  return explainWhy([{ summary, origins }], environmentOf(options.define), options);
}
