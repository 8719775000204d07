// Decides whether a declaration that nothing uses may go, and what of its value still has to run.
import { hasEffect, OBSERVABLE } from "../../analysis/effects.js";
import { residueOf } from "../../analysis/purity.js";
import { isFunction, isLoop, parentOf, type Expression } from "../../syntax/tree/nodes.js";
import type { Candidate } from "../candidate.js";
import type { Context } from "../context.js";
import { whyNotRemoved } from "../gate.js";
import type { ReasonCode } from "../reasons.js";

export interface Removal {
  residue: Expression[];
}

export function planRemoval(candidate: Candidate, context: Context): Removal | ReasonCode | undefined {
  const { binding, declaration, code } = candidate;
  if (!code) return planVariableRemoval(candidate, context);
  const refusal = binding.wasCopied ? undefined : whyNotRemoved(declaration, context, [], candidate.isMarked);
  if (refusal) return refusal;
  return isFunction(code) || !hasEffect(code, OBSERVABLE) ? { residue: [] } : "class-effects";
}

/** A value that has to run in full is left to the minifier, but not to a compiler that reports unused variables. */
function planVariableRemoval({ declaration, value, isMarked }: Candidate, context: Context): Removal | undefined {
  const residue = value ? residueOf(value as Expression) : [];
  if (residue.length > 0 && isLoop(parentOf(parentOf(declaration)))) return undefined;
  if (value && residue[0] === value && !context.types.reportsUnused) return undefined;
  return whyNotRemoved(declaration, context, residue, isMarked) ? undefined : { residue };
}
