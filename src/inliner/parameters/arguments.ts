// Decides what becomes of the arguments of a parameter that goes.
import { throwsOnlyIfUsed } from "../../analysis/discarded-reads.js";
import { sideEffectsOf } from "../../analysis/purity.js";
import { isSpread, type Expression, type FunctionNode } from "../../syntax/tree/nodes.js";
import type { Context } from "../context.js";
import { readerOfPlace, whyNotRemoved } from "../gate.js";
import { argumentAt, showsArgument, type Callee, type CallSite } from "./callee.js";

export interface DroppedArgument {
  argument: Expression;
  /** The side effects of the argument. They move in front of `next`, or else stay as `void effects`. */
  effects: Expression[];
  next: Expression | undefined;
}

/**
 * Plans to remove the argument of one call. Absent where the call stays as it is: it passes nothing, or the parameter is
 * the last and no other argument moves up.
 */
export function planDrop(
  site: CallSite,
  fn: FunctionNode,
  index: number,
  context: Context,
): DroppedArgument | "impossible" | undefined {
  const following = fn.params[index + 1];
  if (!showsArgument(site, index)) return following && "impossible";
  const argument = argumentAt(site, index);
  if (!argument) return undefined;
  const effects = sideEffectsOf(argument);
  const next = argumentAt(site, index + 1);
  if (whyNotRemoved(argument, context, effects)) return "impossible";
  if (effects.length > 0 && !following) return undefined;
  if (throwsOnlyIfUsed(argument)) return "impossible";
  const hasNoPlace = next ? isSpread(next) || readerOfPlace(next, context) : following?.type === "RestElement";
  return effects.length > 0 && hasNoPlace ? "impossible" : { argument, effects, next };
}

/** An effect that has to stay makes its call longer by about as much as a lost argument makes one shorter. */
export function mayDropArguments({ value, sites }: Callee, index: number, context: Context): boolean {
  let balance = 0;
  for (const site of sites) {
    const drop = planDrop(site, value, index, context);
    if (drop === "impossible") return false;
    if (drop) balance += drop.effects.length > 0 ? -1 : 1;
  }
  return balance >= 0 || context.policy.everything;
}
