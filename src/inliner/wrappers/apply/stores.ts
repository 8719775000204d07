// Turns the one store of a module's exports into a declaration.
import type { Binding } from "../../../analysis/binding.js";
import * as build from "../../../syntax/tree/build.js";
import { parentOf, type Declarator, type Identifier, type NodeOf } from "../../../syntax/tree/nodes.js";
import { isolate } from "../../editor/declarations.js";
import { place, unnamed } from "../../editor/place.js";
import { copyFor } from "../../editor/values.js";
import type { RewriteContext } from "../../rewrite.js";
import type { ModuleExports } from "../plan/stores.js";
import { startStatementWith } from "./steps.js";

export function declareAtStore(
  variable: Binding,
  store: NodeOf<"AssignmentExpression">,
  context: RewriteContext,
): void {
  const statement = startStatementWith(store, context);
  context.editor.removeDeclaration(parentOf(variable.declarations[0] as Identifier));
  context.editor.replace(statement, build.variable(variable.mention(store.start), store.right));
}

export function forwardExports(plan: ModuleExports, context: RewriteContext): void {
  const { editor } = context;
  const { names, reads, store, value } = plan;
  const declarators = names.map(({ declarations }) => parentOf(declarations[0] as Identifier) as Declarator);
  if (plan.isVariable) {
    for (const read of reads) place(read, copyFor(read, value, context), context);
    if (store) editor.splice(startStatementWith(store, context), []);
  } else {
    const exports = editor.variable(`${names[0]?.name.replace(/(?<=.)_module$/, "")}_exports`);
    const declaration = build.variable(exports.mention(value.start), unnamed(value, undefined, context));
    if (store) editor.replace(startStatementWith(store, context), declaration);
    else editor.insertBefore(isolate(declarators[0] as Declarator, editor), [declaration]);
    for (const read of reads) place(read, exports.mention(read.start), context);
  }
  for (const declarator of declarators.reverse()) editor.removeDeclaration(declarator);
}
