// Adds what the project knows about a file (its cycles, its pure imports) to the facts that the rewrites go by.
import { enclosingFunctionOf } from "../../analysis/binding.js";
import type { Facts } from "../../analysis/facts.js";
import { importSpecifiersOf, referenceOf } from "../../analysis/module-entries.js";
import { assumeRunsEarly, assumeUninitialized } from "../../analysis/outside-facts.js";
import { addAnnotations } from "../../syntax/annotations.js";
import type { ProjectFacts } from "../plan.js";
import { importsOf } from "../summary/imports.js";

export function inform(facts: Facts, { mayRunEarly, cyclic, pure }: ProjectFacts): void {
  if (facts.sourceType !== "module") return;
  assumeRunsEarly(facts, mayRunEarly);
  for (const specifier of cyclic.size > 0 ? importSpecifiersOf(facts.program) : []) {
    const { binding } = specifier.local;
    if (binding && cyclic.has(referenceOf(specifier).specifier)) assumeUninitialized(binding);
  }
  if (pure.size > 0) annotatePureCalls(facts, pure);
}

function annotatePureCalls(facts: Facts, pure: ReadonlySet<string>): void {
  for (const { node } of [...importsOf(facts)].flatMap(([key, { sites }]) => (pure.has(key) ? sites : []))) {
    const call = node.parent;
    if (call?.type !== "CallExpression" || call.callee !== node || call.annotations?.has("noinline")) continue;
    // In a cycle a function can be called before the imports of its module have run, and then this call throws.
    if (facts.mayRunEarly && enclosingFunctionOf(call) !== facts.program) continue;
    addAnnotations(call, ["pure"]);
  }
}
