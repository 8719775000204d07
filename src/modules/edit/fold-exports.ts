// Folds an exported constant that is computed from others into a literal. A bundler drops an unused literal, but may
// keep `HOUR * 24` and with it `HOUR`, and then the copies in the importers would save nothing.
import { generate } from "astring";
import { bodyOf } from "../../analysis/body.js";
import { definitionOf, isAnnotated } from "../../analysis/definitions.js";
import type { Facts } from "../../analysis/facts.js";
import { constantOf } from "../../analysis/values.js";
import { weightOf } from "../../inliner/cost/weight.js";
import { contextOf } from "../../inliner/driver.js";
import { whyNotEdited } from "../../inliner/gate.js";
import { literalFor } from "../../inliner/literals.js";
import { subjectOf } from "../../inliner/log.js";
import type { Draft } from "../../pipeline/draft.js";
import type { InlinedFinding } from "../../pipeline/findings.js";
import type { RoundOptions } from "../../pipeline/round.js";
import { moduleRulesOf } from "../summary/type-rules.js";
import { replacing, spliceFile, type Edit } from "./edits.js";

/**
 * By how many characters the literal may be longer. That much is saved if a constant's declaration can go: its name
 * twice, `=` and a comma.
 */
const MAX_GROWTH = 5;

/** Revises the draft, and says whether anything was folded. In typed code, folding would change a constant's type. */
export function foldExports(draft: Draft, facts: Facts, options: RoundOptions): boolean {
  if (options.settings.markedOnly || !moduleRulesOf(facts).allowsRewrittenExports) return false;
  const context = contextOf(facts, options.settings);
  const [edits, changes]: [Edit[], InlinedFinding[]] = [[], []];
  for (const binding of facts.bindings) {
    const definition = binding.isExported && !binding.hiddenUse ? definitionOf(binding) : undefined;
    const value = definition?.value;
    if (!definition || value?.type !== "BinaryExpression" || isAnnotated(definition, "noinline")) continue;
    if (whyNotEdited(value, context)) continue;
    const constant = constantOf(value);
    if (!constant || !bodyOf(value).free.some(({ kind }) => kind !== "global")) continue;
    const folded = literalFor(constant.value, value.start);
    if (weightOf(folded) > weightOf(value) + MAX_GROWTH) continue;
    edits.push(replacing(value, generate(folded)));
    changes.push({ ...subjectOf(definition), form: "constant" });
  }
  if (edits.length > 0) draft.revise(spliceFile(edits, facts, options), changes);
  return edits.length > 0;
}
