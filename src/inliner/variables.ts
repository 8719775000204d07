// Decides what becomes of a variable that is set once, to something other than a function or class.
import { bodyOf } from "../analysis/body.js";
import { isAnnotated, isConstant, type Definition } from "../analysis/definitions.js";
import { holdsNeededUse, residueOf } from "../analysis/purity.js";
import { constantOf } from "../analysis/values.js";
import type { Cast } from "../syntax/dialect.js";
import { isLoop, isOperandOf, parentOf, type Expression, type Identifier } from "../syntax/tree.js";
import type { Context } from "./context.js";
import { isNoLongerThanName, isWorthCopying } from "./cost.js";
import { spell } from "./literals.js";
import { isMarked } from "./markers.js";
import { planMove, type Move } from "./moves.js";
import { isHiddenAt } from "./names.js";
import { isOutOfScope } from "./portability.js";
import { isRefusal } from "./reasons.js";
import { isInExportPattern, isSpecifier, spellsExports } from "./spelling.js";
import { castsForConstant, mayAliasTyped, mayReplaceTyped } from "./types/rules.js";
import { weightOf } from "./weight.js";

export type VariablePlan =
  /** The variable goes, and of its value only these parts stay. */
  | { kind: "remove"; residue: Expression[] }
  /** Each of the uses gets a copy of the value. */
  | { kind: "constant" | "alias"; value: Expression; uses: Identifier[]; casts?: Cast[] }
  | { kind: "move"; move: Move };

export function planVariable(definition: Definition, context: Context): VariablePlan | undefined {
  const { binding } = definition;
  const value = definition.value as Expression | undefined;
  if (binding.pin || binding.kind === "using" || binding.writes.length > 0) return undefined;
  if (isAnnotated(definition, "noinline") || spellsExports(binding, context.facts)) return undefined;
  const marked = isMarked(definition, context);
  if (context.markedOnly && !marked) return undefined;
  const mustStay = binding.isExported || (marked && !context.remove);
  if (binding.reads.length === 0) return mustStay ? undefined : planRemoval(definition, value, context);

  // A `var` in a loop is set again each time round, so only a use that follows in the same round is sure of it.
  const isSteady = isConstant(binding);
  const plan = isSteady
    ? (planConstant(definition, value, marked, context) ?? planAlias(definition, value, context))
    : undefined;
  const [use] = binding.reads;
  if (plan || !use || binding.reads.length > 1 || mustStay) return plan;
  const move = planMove(definition, use, marked, context);
  return isRefusal(move) ? undefined : { kind: "move", move };
}

/** A value that has to run in full is left to the minifier, but not to a compiler that reports unused variables. */
function planRemoval(
  { declaration }: Definition,
  value: Expression | undefined,
  { facts }: Context,
): VariablePlan | undefined {
  const residue = value ? residueOf(value) : [];
  if (residue.length > 0 && isLoop(parentOf(parentOf(declaration)))) return undefined;
  if (facts.isTyped) return holdsNeededUse(declaration, residue) ? undefined : { kind: "remove", residue };
  return value && residue[0] === value ? undefined : { kind: "remove", residue };
}

function replaceableUses({ binding }: Definition, { facts }: Context): Identifier[] {
  return binding.reads.filter(
    (use) => use.isSet && !isOperandOf(use, "delete") && !isSpecifier(use) && !isInExportPattern(use, facts),
  );
}

function planConstant(
  definition: Definition,
  given: Expression | undefined,
  marked: boolean,
  context: Context,
): VariablePlan | undefined {
  const { binding, declaration } = definition;
  const constant = given ? constantOf(given) : { value: undefined };
  if (!constant || (given?.type === "Identifier" && given.binding?.kind !== "global")) return undefined;
  const folded = spell(constant.value, declaration.start);
  const keepsSpelling =
    given && bodyOf(given).free.length === 0 && !bodyOf(given).dependsOnMode && weightOf(given) <= weightOf(folded);
  const value = keepsSpelling ? given : folded;
  const uses = replaceableUses(definition, context);
  const goes = uses.length === binding.reads.length && !binding.isExported;
  // Folding may have copied in a long constant that stays declared.
  const isFoldedLonger = given !== undefined && weightOf(value) > weightOf(given) + 2;
  const pays = goes && !isFoldedLonger ? isWorthCopying(value, uses.length, context) : isNoLongerThanName(value);
  if (uses.length === 0 || !(marked || pays)) return undefined;
  if (!context.facts.isTyped) return { kind: "constant", value, uses };
  const casts = uses.some((use) => !mayReplaceTyped(value, use))
    ? undefined
    : castsForConstant(definition, given, value, context.facts);
  return casts && { kind: "constant", value, uses, casts };
}

function planAlias(definition: Definition, value: Expression | undefined, context: Context): VariablePlan | undefined {
  const original = value?.type === "Identifier" && value.isSet ? value.binding : undefined;
  if (!value || !original || original.kind === "global" || original.kind === "arguments") return undefined;
  if (!isConstant(original) || definition.binding.isExported || bodyOf(value).usesReservedName) return undefined;
  const uses = replaceableUses(definition, context);
  if (uses.length < definition.binding.reads.length) return undefined;
  if (context.facts.isTyped && !mayAliasTyped(definition, value, original)) return undefined;
  return uses.some((use) => isOutOfScope(use, [original]) || isHiddenAt(use, [original], context))
    ? undefined
    : { kind: "alias", value, uses };
}
