// Assembles the `TypeRules` for a file's language.
import type { Facts } from "../../analysis/facts.js";
import type { Node } from "../../syntax/tree/nodes.js";
import { castTo, type Cast } from "../../syntax/typescript/dialect.js";
import { mayRepeatTyped } from "./arguments.js";
import { typeCall } from "./calls.js";
import { castsForEnumMember } from "./enums.js";
import { widenedTypeOf } from "./expressions.js";
import { mayPruneTyped } from "./pruning.js";
import { UNTYPED, type TypeRules } from "./rules.js";
import { referencesOwnTypeParameter } from "./type-printer.js";
import {
  castsForConstant,
  castsForFolded,
  mayAliasTyped,
  mayMoveTyped,
  mayReplaceTyped,
  whyTextMustStay,
} from "./values.js";

export function typeRulesFor(facts: Facts): TypeRules {
  if (!facts.dialect && !facts.isChecked) return UNTYPED;
  const forText = {
    hasUnseenUses: true,
    whyTextMustStay: (code: Node, site: Node) => whyTextMustStay(code, site, facts),
  };
  if (!facts.isChecked) return { ...UNTYPED, ...forText };
  const typed: TypeRules = {
    ...forText,
    reportsUnused: true,
    checksDeadCode: true,
    allowsNewShapes: false,
    mayCopy: (fn) => !referencesOwnTypeParameter(fn, facts),
    mayMove: mayMoveTyped,
    mayReplace: mayReplaceTyped,
    mayAlias: mayAliasTyped,
    mayRepeat: mayRepeatTyped,
    mayPrune: mayPruneTyped,
    castsForConstant: (definition, value, uses) => castsForConstant(definition, value, uses, facts),
    castsForFolded,
    castsForEnumMember,
    // The global's declared type is not known, and a literal's own type could make a comparison an error.
    castsForDefined: (value) => [castTo(widenedTypeOf(value) ?? "any")],
    typeCall: (fn, call, matched) => typeCall(fn, call, matched, facts),
  };
  return facts.source.isTyped ? typed : withoutCasts(typed);
}

// JavaScript that is checked through JSDoc follows the rules for TypeScript, but declines every edit that would need a
// cast.
function withoutCasts(typed: TypeRules): TypeRules {
  const ifNone = (casts: readonly Cast[] | undefined) => (casts?.length === 0 ? casts : undefined);
  return {
    ...typed,
    castsForConstant: (...subject) => ifNone(typed.castsForConstant(...subject)),
    castsForFolded: (...subject) => ifNone(typed.castsForFolded(...subject)),
    // A define has to be applied, whatever the compiler then says.
    castsForDefined: () => [],
    // Without a type a parameter is `any`, which its argument is not:
    //   function sizeOf(list) { return list.size; }  sizeOf([]);
    typeCall(fn, call, matched) {
      const types = typed.typeCall(fn, call, matched);
      if (!types || types.resultCasts.length > 0 || matched.inputs.some(({ cast }) => cast !== undefined))
        return undefined;
      return types.nothingCasts.length > 0 ? undefined : types;
    },
  };
}
