import type { Binding } from "../../../analysis/binding.js";
import { holderOf } from "../../../analysis/calls.js";
import { isSharedByIterations } from "../../../analysis/definitions.js";
import { areUsesInSight } from "../../../analysis/flow/uses.js";
import type { Facts } from "../../../analysis/facts.js";
import { standsAfter } from "../../../analysis/flow/initialization.js";
import { isFunction, parentOf, withExport, type Node } from "../../../syntax/tree/nodes.js";

/** How many uses of functions one question may follow. */
const MAX_USES_FOLLOWED = 2_000;

/**
 * Gives a test of whether a node only ever runs once a statement or declarator has: it stands after it, or in a function
 * all of whose uses only run after it. The test is good until the next edit.
 */
export function runsAfter(step: Node, facts: Facts): (node: Node) => boolean {
  const proved = new Set<Binding>();
  let budget = MAX_USES_FOLLOWED;
  return (node) => {
    if (standsAfter(step, node)) return true;
    const assumed = new Set<Binding>();
    const pending = [node];
    for (let next = pending.pop(); next; next = pending.pop()) {
      if (standsAfter(step, next)) continue;
      const holder = outermostHolderAround(next, step);
      if (!holder || isSharedByIterations(holder)) return false;
      if (!areUsesInSight(holder) && !isOnlyImportedAfter(step, holder, facts)) return false;
      if (proved.has(holder) || assumed.has(holder)) continue;
      if ((budget -= holder.reads.length) < 0) return false;
      assumed.add(holder);
      pending.push(...holder.reads);
    }
    for (const holder of assumed) proved.add(holder);
    return true;
  };
}

/** The name of the outermost function that holds the node and not the step. */
function outermostHolderAround(node: Node, step: Node): Binding | undefined {
  const shared = new Set<Node>();
  for (let at: Node | null = step; at; at = at.parent) if (isFunction(at)) shared.add(at);
  let outermost;
  for (let at: Node | null = node; at && !shared.has(at); at = at.parent) if (isFunction(at)) outermost = at;
  return outermost && holderOf(outermost);
}

/** Where no import cycle leads to it, other modules only run once the top level of this one has. */
function isOnlyImportedAfter(step: Node, holder: Binding, { program, mayRunEarly }: Facts): boolean {
  const statement = withExport(step.type === "VariableDeclarator" ? parentOf(step) : step);
  return holder.isExported && !holder.pin && !mayRunEarly && statement.parent === program;
}
