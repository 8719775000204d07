// Carries out the plans for variables.
import type { Definition } from "../analysis/definitions.js";
import { planVariable, type VariablePlan } from "../inliner/variables.js";
import { statement } from "../syntax/build.js";
import { statementAround, type Declarator, type Node } from "../syntax/tree.js";
import { isolate } from "./declarations.js";
import type { Log } from "./log.js";
import { applyMove } from "./move.js";
import { addCasts } from "./place.js";
import { subjectOf } from "./rewrite-functions.js";
import type { Workshop } from "./workshop.js";

const FORMS = { remove: "removed", constant: "constant", alias: "alias", move: "value" } as const;

export function tryVariable(definition: Definition, shop: Workshop, log: Log): void {
  const plan = planVariable(definition, shop.context);
  if (!plan) return;
  const { binding, declaration } = definition;
  const [use] = binding.reads;
  const site = use && statementAround(use);
  const edit = () => {
    apply(plan, definition, shop);
    return site ? [site] : [];
  };
  // The temporaries that rewrites make, and then find needless, are of no interest to the reader.
  if (declaration.isNew) edit();
  else log.record(subjectOf(definition), FORMS[plan.kind], (): Node[] => [declaration, ...(site ? [site] : [])], edit);
}

function apply(plan: VariablePlan, { binding, declaration }: Definition, shop: Workshop): void {
  const { editor, context } = shop;
  if (plan.kind === "move") applyMove(plan.move, shop);
  else if (plan.kind !== "remove") {
    for (const use of plan.uses) shop.place(use, addCasts(shop.copy(plan.value, use), plan.casts ?? []));
    if (binding.reads.length === 0 && !binding.isExported && context.remove) editor.removeDeclaration(declaration);
  } else if (plan.residue.length === 0) editor.removeDeclaration(declaration);
  else editor.splice(isolate(declaration as Declarator, editor), plan.residue.map(statement));
}
