// Lets importers read what a module exports directly.
import * as build from "../../../syntax/tree/build.js";
import type { Expression } from "../../../syntax/tree/nodes.js";
import { childrenOf } from "../../../syntax/tree/walk.js";
import { place } from "../../editor/place.js";
import type { RewriteContext } from "../../rewrite.js";
import type { Lowering } from "../plan/interop.js";

/** Each operand is read off the tree when its turn comes, since one edit may replace the operand of another. */
export function lower({ views, wholes, defaults, markers, keys }: Lowering, context: RewriteContext): void {
  for (const [key, name] of keys) context.editor.replace(key, build.literal(name, key.start, JSON.stringify(name)));
  for (const { call, givesWhole } of defaults) {
    const source = call.arguments[0] as Expression;
    place(call, givesWhole ? source : build.member(source, "default"), context);
  }
  for (const view of views) place(view, sourceOf(view), context);
  for (const member of wholes) place(member, member.object as Expression, context);
  for (const call of markers) place(call, call.arguments[0] as Expression, context);
}

/** The `exports` of `{ ...exports }`, `__toESM(exports, 1)` or `_mergeNamespaces({…}, [exports])`. */
function sourceOf(view: Expression): Expression {
  const [first, second] = view.type === "CallExpression" ? view.arguments : childrenOf(view).flatMap(childrenOf);
  return (second?.type === "ArrayExpression" ? second.elements[0] : first) as Expression;
}
