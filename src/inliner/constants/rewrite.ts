// Constant and copy propagation: replaces each use of a variable by its constant value, or by the variable that it is
// an alias of.
import { statementAround, type Identifier } from "../../syntax/tree/nodes.js";
import { addCasts } from "../../syntax/typescript/dialect.js";
import { place } from "../editor/place.js";
import { copyFor } from "../editor/values.js";
import { isRefusal } from "../reasons.js";
import type { Rewrite } from "../rewrite.js";
import { planPropagation } from "./plan.js";

export const constants: Rewrite = {
  definition(candidate, context) {
    const plan = candidate.code ? undefined : planPropagation(candidate, context);
    if (!plan || isRefusal(plan)) return plan;
    const { binding, declaration } = candidate;
    const { editor, log } = context;
    const site = statementAround(binding.reads[0] as Identifier);
    const propagate = () => {
      for (const use of plan.uses) place(use, addCasts(copyFor(use, plan.value, context), plan.casts), context);
      if (binding.reads.length === 0 && !binding.isExported && context.remove) editor.removeDeclaration(declaration);
      return [site];
    };
    return editor.overriding(candidate.isMarked && "marker", () => log.recordFor(candidate, plan.form, propagate));
  },
};
