// Turns the one store of a module's exports into a declaration.
import { bindingOf, type Binding } from "../../../analysis/binding.js";
import * as build from "../../../syntax/tree/build.js";
import { parentOf, type Declarator, type Expression, type Identifier } from "../../../syntax/tree/nodes.js";
import { isolate } from "../../editor/declarations.js";
import { place, unnamed } from "../../editor/place.js";
import { copyFor } from "../../editor/values.js";
import type { RewriteContext } from "../../rewrite.js";
import type { EarlyReads } from "../plan/early-reads.js";
import type { ModuleExports, OnlyStore } from "../plan/stores.js";
import { startStatementWith } from "./steps.js";

/** Turns `var a; … a = value;` into `… var a = value;`. */
export function declareAtStore(variable: Binding, store: OnlyStore, context: RewriteContext): void {
  context.editor.removeDeclaration(parentOf(variable.declarations[0] as Identifier));
  replaceStore(store, variable, store.node.right, context);
}

/** `var api = (a = value)` becomes `var a = value; var api = a`. */
function replaceStore({ node, step }: OnlyStore, variable: Binding, value: Expression, context: RewriteContext): void {
  const { editor } = context;
  const statement = startStatementWith(step, context);
  const declaration = build.variable(variable.createDeclaration(node.start), value);
  if (step === node) return editor.replace(statement, declaration);
  editor.swap(node.right, build.voidZero(node.start));
  editor.insertBefore(statement, [declaration]);
  editor.replace(node, variable.createReference(node.start, "follows-declaration"));
}

/** Replaces each `module.exports` by a variable that holds its one value, and removes the module object. */
export function forwardExports(plan: ModuleExports, context: RewriteContext): void {
  const { editor } = context;
  const { names, reads, store, value } = plan;
  const declarators = names.map(({ declarations }) => parentOf(declarations[0] as Identifier) as Declarator);
  if (plan.isVariable) {
    for (const read of reads) place(read, copyFor(read, value, context), context);
    if (store && store.step !== store.node) place(store.node, value, context);
    else if (store) editor.splice(startStatementWith(store.step, context), []);
  } else {
    const exports = editor.variable(`${names[0].name.replace(/(?<=.)_module$/, "")}_exports`);
    const initial = unnamed(value, undefined, context);
    if (store) replaceStore(store, exports, initial, context);
    else
      editor.insertBefore(isolate(declarators[0] as Declarator, editor), [
        build.variable(exports.createDeclaration(value.start), initial),
      ]);
    for (const read of reads) place(read, exports.createReference(read.start, "inherited"), context);
  }
  for (const declarator of declarators.reverse()) editor.removeDeclaration(declarator);
}

/** Replaces the reads of `module.exports` that come before any store by a variable that holds its first value. */
export function forwardFirstExports(module: Binding, { first, reads }: EarlyReads, context: RewriteContext): void {
  const { editor } = context;
  const variable = bindingOf(first) ?? editor.variable(`${module.name}_first`);
  if (first.type !== "Identifier") {
    const statement = isolate(parentOf(module.declarations[0] as Identifier) as Declarator, editor);
    editor.swap(first, variable.createReference(first.start, "follows-declaration"));
    editor.insertBefore(statement, [build.variable(variable.createDeclaration(first.start), first)]);
  }
  for (const read of reads) place(read, variable.createReference(read.start, "inherited"), context);
}
