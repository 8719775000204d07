// Removes a method, or replaces its one call by its body.
import { voidZero } from "../../syntax/tree/build.js";
import { parentOf, statementAround, type Node } from "../../syntax/tree/nodes.js";
import { formOf, inlineCall } from "../calls/rewrite.js";
import type { Subject } from "../log.js";
import type { RewriteContext } from "../rewrite.js";
import type { MethodInlining } from "./inlining.js";
import { removableNodeOf } from "./summary/units.js";

export function subjectOfMethod(name: string, key: Node, code: Node): Subject {
  return { name, kind: "method", at: key.start, valueAt: code.start };
}

/** `node` is a member of a class, or an assignment of one whose value is not used. */
export function removeMethod(node: Node, subject: Subject, { editor, log }: RewriteContext): void {
  log.record(subject, "removed", [removableNodeOf(node)], () => {
    const { type } = parentOf(node);
    if (type === "ExpressionStatement") editor.removeDeclaration(removableNodeOf(node));
    else if (type === "ClassBody" || type === "SequenceExpression") editor.removeItem(node);
    // It is all that is left of a comma expression.
    else editor.replace(node, voidZero(node.start));
    return [];
  });
}

export function inlineMethod(
  { method, callee, inlining }: MethodInlining,
  subject: Subject,
  context: RewriteContext,
): void {
  context.log.record(subject, formOf(inlining), [method, statementAround(callee)], () => {
    const result = inlineCall(inlining, context);
    context.editor.removeItem(method);
    return result;
  });
}
