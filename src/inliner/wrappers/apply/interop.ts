// Removes a bundler's interop helpers, such as `__toESM`, so that importers read a module's exports directly.
import * as build from "../../../syntax/tree/build.js";
import type { Expression } from "../../../syntax/tree/nodes.js";
import { childrenOf } from "../../../syntax/tree/walk.js";
import { place, unnamed } from "../../editor/place.js";
import type { RewriteContext } from "../../rewrite.js";
import type { Lowering, SharedMember } from "../plan/interop.js";
import { startStatementWith } from "./steps.js";

/**
 * Carries out the plan for one module. Each operand is looked up only when its turn comes, since an earlier edit may
 * replace it.
 */
export function lower({ needless, defaults, wholes, constants, shared }: Lowering, context: RewriteContext): void {
  for (const [node, value] of constants) place(node, build.literal(value, node.start, JSON.stringify(value)), context);
  for (const call of defaults) place(call, build.member(sourceOf(call), "default"), context);
  for (const node of needless) place(node, sourceOf(node), context);
  for (const member of wholes) place(member, member.object as Expression, context);
  for (const member of shared) share(member, context);
}

/** The `exports` of `{ ...exports }`, `__toESM(exports, 1)` or `_mergeNamespaces({…}, [exports])`. */
function sourceOf(view: Expression): Expression {
  const [first, second] = view.type === "CallExpression" ? view.arguments : childrenOf(view).flatMap(childrenOf);
  return (second?.type === "ArrayExpression" ? second.elements[0] : first) as Expression;
}

/** `exports.name = value` becomes `var exports_name = value; exports.name = exports_name`. */
function share({ name, store, reads }: SharedMember, context: RewriteContext): void {
  const { editor } = context;
  const variable = editor.variable(`exports_${name.replace(/\W/g, "_")}`);
  const statement = startStatementWith(store, context);
  const value = store.right;
  editor.swap(value, variable.createReference(value.start, "follows-declaration"));
  editor.insertBefore(statement, [
    build.variable(variable.createDeclaration(value.start), unnamed(value, undefined, context)),
  ]);
  for (const read of reads) place(read, variable.createReference(read.start, "inherited"), context);
}
