// Removes the declarations that nothing uses.
import { statement } from "../../syntax/tree/build.js";
import type { Declarator } from "../../syntax/tree/nodes.js";
import { isolate } from "../editor/declarations.js";
import { isRefusal } from "../reasons.js";
import type { Rewrite } from "../rewrite.js";
import { planRemoval } from "./plan.js";

export const unused: Rewrite = {
  definition(candidate, context) {
    const sideEffects = candidate.isUnused ? planRemoval(candidate, context) : undefined;
    if (!sideEffects || isRefusal(sideEffects)) return sideEffects;
    const { declaration } = candidate;
    const { editor, log } = context;
    const override = (candidate.isMarked || candidate.hasMarkedCall || candidate.binding.wasCopied) && "marker";
    const remove = () => {
      if (sideEffects.length === 0) editor.removeDeclaration(declaration);
      else editor.splice(isolate(declaration as Declarator, editor), sideEffects.map(statement));
      return [];
    };
    return log.recordFor(candidate, "removed", () => editor.overriding(override, remove));
  },
};
