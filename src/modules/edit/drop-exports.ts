// Drops the exports that no module imports, as long as the file still type-checks afterwards.
import type { Binding } from "../../analysis/binding.js";
import type { Facts } from "../../analysis/facts.js";
import { topLevelBindingsOf } from "../../analysis/module-entries.js";
import type { Context } from "../../inliner/context.js";
import { Draft } from "../../pipeline/draft.js";
import type { RoundOptions } from "../../pipeline/round.js";
import { contains } from "../../syntax/tree/nodes.js";
import type { ModulePlan } from "../plan.js";
import { namesInTypes } from "../summary/dialect.js";
import { moduleRulesOf } from "../summary/type-rules.js";
import { apply } from "./apply.js";
import { trimExports } from "./trim-exports.js";

/** Says whether any export was dropped. */
export function dropExports(draft: Draft, context: Context, plan: ModulePlan, options: RoundOptions): boolean {
  const { facts } = context;
  const edits = trimExports(context, plan);
  if (!moduleRulesOf(facts).reportsUnused || edits.length === 0) return apply(edits, draft, facts, options);
  // Under `noUnusedLocals`, a declaration that loses its `export` but cannot be removed is an error. So the edits are
  // first tried on a copy, and such exports are kept.
  const trial = Draft.resume(draft.save());
  apply(edits, trial, facts, options);
  const known = unusedNames(facts);
  const newlyUnused = [...unusedNames(trial.rewriteAndAnalyse(options))].filter((name) => !known.has(name));
  if (newlyUnused.length === 0) return apply(edits, draft, facts, options);
  const unusedExports = new Set([...plan.unusedExports].filter((name) => !newlyUnused.includes(name)));
  const hasFewer = unusedExports.size < plan.unusedExports.size;
  return hasFewer && dropExports(draft, context, { ...plan, unusedExports }, options);
}

function unusedNames(facts: Facts): Set<string> {
  const inTypes = new Set(namesInTypes(facts));
  const isUnused = ({ name, kind, isExported, reads, declarations: [id] }: Binding) =>
    kind !== "import" &&
    !isExported &&
    !inTypes.has(name) &&
    reads.every((use) => id?.parent && contains(id.parent, use));
  return new Set([...topLevelBindingsOf(facts).values()].filter(isUnused).map(({ name }) => name));
}
