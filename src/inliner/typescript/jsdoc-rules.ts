// JavaScript that is checked through JSDoc follows the rules for TypeScript, but declines every edit that would need a
// cast.
import type { Cast } from "../../syntax/typescript/dialect.js";
import type { TypeRules } from "./rules.js";

export function withoutCasts(typed: TypeRules): TypeRules {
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
