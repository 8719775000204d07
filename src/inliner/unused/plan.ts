// Decides whether an unused declaration may be removed, and which side effects of its value must stay.
import { hasEffect, OBSERVABLE } from "../../analysis/effects.js";
import { sideEffectsOf } from "../../analysis/purity.js";
import { isFunction, isLoop, parentOf, type Expression } from "../../syntax/tree/nodes.js";
import type { Candidate } from "../candidate.js";
import type { Context } from "../context.js";
import { whyNotRemoved } from "../gate.js";
import type { ReasonCode } from "../reasons.js";

/** The side effects that take the place of the declaration. */
export function planRemoval(candidate: Candidate, context: Context): Expression[] | ReasonCode | undefined {
  const { binding, declaration, code } = candidate;
  if (!code) return planVariableRemoval(candidate, context);
  const refusal = binding.wasCopied ? undefined : whyNotRemoved(declaration, context, [], candidate.isMarked);
  if (refusal) return refusal;
  return isFunction(code) || !hasEffect(code, OBSERVABLE) ? [] : "class-effects";
}

/**
 * A variable whose whole value must still run is left to the minifier, unless the compiler would report it as unused.
 */
function planVariableRemoval({ declaration, value, isMarked }: Candidate, context: Context): Expression[] | undefined {
  const sideEffects = value ? sideEffectsOf(value as Expression) : [];
  if (sideEffects.length > 0 && isLoop(parentOf(parentOf(declaration)))) return undefined;
  if (value && sideEffects[0] === value && !context.types.reportsUnused) return undefined;
  return whyNotRemoved(declaration, context, sideEffects, isMarked) ? undefined : sideEffects;
}
