// Decides which uses of a variable are replaced by its value, where that is a primitive or another variable.
import { enclosingFunctionOf, ownerOf, type Binding } from "../../analysis/binding.js";
import { bodyOf } from "../../analysis/body.js";
import { constantReadBy, isConstant } from "../../analysis/definitions.js";
import { constantOf } from "../../analysis/values.js";
import { isOperandOf, type Expression, type Identifier } from "../../syntax/tree/nodes.js";
import type { Cast } from "../../syntax/typescript/dialect.js";
import type { Candidate } from "../candidate.js";
import type { Context } from "../context.js";
import { isNoLongerThanName, isWorthCopying, replacesMostUses } from "../cost/copying.js";
import { weightOf } from "../cost/weight.js";
import { whyNotCaptured, whyNotReplaced, wouldLoseHint } from "../gate.js";
import { literalFor } from "../literals.js";
import { isVisibleAt } from "../portability.js";
import type { ReasonCode } from "../reasons.js";

export interface Propagation {
  form: "constant" | "alias";
  value: Expression;
  /** Each of these gets a copy of the value. */
  uses: Identifier[];
  casts: readonly Cast[];
}

export function planPropagation(candidate: Candidate, context: Context): Propagation | ReasonCode | undefined {
  // A `var` in a loop is no constant, since each iteration assigns it again.
  if (candidate.binding.reads.length === 0 || !isConstant(candidate.binding)) return undefined;
  const value = candidate.value as Expression | undefined;
  const plan = planConstant(candidate, value, context) ?? planAlias(candidate, value, context);
  return plan && !candidate.isMarked && wouldLoseHint(candidate.declaration, context) ? undefined : plan;
}

function replaceableUses({ binding, isMarked }: Candidate, value: Expression, context: Context): Identifier[] {
  return binding.reads.filter(
    (use) => use.isInitialized && !isOperandOf(use, "delete") && !whyNotReplaced(use, value, context, isMarked),
  );
}

function planConstant(definition: Candidate, given: Expression | undefined, context: Context): Propagation | undefined {
  const { binding, declaration } = definition;
  const constant = given ? constantOf(given) : { value: undefined };
  if (!constant || (given?.type === "Identifier" && given.binding?.kind !== "global")) return undefined;
  const folded = literalFor(constant.value, declaration.start);
  const body = given && bodyOf(given);
  const keepsOriginalText =
    given && body?.free.length === 0 && !body.dependsOnMode && weightOf(given) <= weightOf(folded);
  const value = keepsOriginalText ? given : folded;
  const uses = replaceableUses(definition, value, context);
  const isMostlyReplaced = replacesMostUses(uses.length, binding.reads.length) && !binding.isExported;
  // Folding may have expanded the name of a long constant, which stays declared.
  const isFoldedLonger = given !== undefined && weightOf(value) > weightOf(given) + 2;
  const pays =
    isMostlyReplaced && !isFoldedLonger ? isWorthCopying(value, uses.length, context) : isNoLongerThanName(value);
  if (uses.length === 0 || !(definition.isMarked || pays)) return undefined;
  const casts = context.types.castsForConstant(definition, value, uses);
  return casts && { form: "constant", value, uses, casts };
}

function planAlias(
  definition: Candidate,
  value: Expression | undefined,
  context: Context,
): Propagation | ReasonCode | undefined {
  const original = constantReadBy(value);
  if (!value || !original || definition.binding.isExported || bodyOf(value).usesReservedName) return undefined;
  const uses = replaceableUses(definition, value, context);
  if (uses.length < definition.binding.reads.length) return undefined;
  if (!context.types.mayAlias(definition, value, original)) return undefined;
  if (widensCapture(definition.binding, original)) return "lifetime";
  return uses.every((use) => isVisibleAt(use, original, context))
    ? { form: "alias", value, uses, casts: [] }
    : undefined;
}

/**
 * Whether replacing an alias in a block would capture `original`, so that the closures outside the block keep it alive.
 */
function widensCapture(alias: Binding, original: Binding): boolean {
  if (alias.scope === original.scope || (original.kind === "parameter" && alias.scope.parent === original.scope))
    return false;
  const use = alias.reads.find((each) => enclosingFunctionOf(each) !== ownerOf(alias));
  return use !== undefined && whyNotCaptured(original, use) !== undefined;
}
