// Folds an exported constant that is computed from others into a literal. A bundler drops an unused literal, but may
// keep `HOUR * 24` and with it `HOUR`, and then the copies in the importers would save nothing.
import { generate } from "astring";
import { bodyOf } from "../../analysis/body.js";
import { definitionOf, isAnnotated } from "../../analysis/definitions.js";
import { constantOf } from "../../analysis/values.js";
import type { InlinedFinding } from "../../pipeline/findings.js";
import type { Context } from "../../inliner/context.js";
import { weightOf } from "../../inliner/cost/weight.js";
import { whyNotEdited } from "../../inliner/gate.js";
import { literalFor } from "../../inliner/literals.js";
import { subjectOf } from "../../inliner/log.js";
import { replacing, type Edit } from "./edits.js";

/**
 * By how many characters the literal may be longer. That much is saved if a constant's declaration can go: its name
 * twice, `=` and a comma.
 */
const MAX_GROWTH = 5;

/** Must not be used on typed code, where folding would change the constant's type. */
export function foldExports(context: Context): { edit: Edit; change: InlinedFinding }[] {
  return context.facts.bindings.flatMap((binding) => {
    const definition = binding.isExported && !binding.hiddenUse ? definitionOf(binding) : undefined;
    const value = definition?.value;
    if (!definition || value?.type !== "BinaryExpression" || isAnnotated(definition, "noinline")) return [];
    if (whyNotEdited(value, context)) return [];
    const constant = constantOf(value);
    if (!constant || !bodyOf(value).free.some(({ kind }) => kind !== "global")) return [];
    const folded = literalFor(constant.value, value.start);
    if (weightOf(folded) > weightOf(value) + MAX_GROWTH) return [];
    return { edit: replacing(value, generate(folded)), change: { ...subjectOf(definition), form: "constant" } };
  });
}
