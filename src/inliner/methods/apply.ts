// Removes a method, or replaces its one call by its body.
import { statementAround, type Node } from "../../syntax/tree/nodes.js";
import { formOf, inlineCall } from "../calls/rewrite.js";
import type { Subject } from "../log.js";
import type { RewriteContext } from "../rewrite.js";
import type { MethodInlining } from "./inlining.js";

export function subjectOfMethod(name: string, key: Node, code: Node): Subject {
  return { name, kind: "method", at: key.start, valueAt: code.start };
}

/** `node` is a member of a class, or a statement that assigns one. */
export function removeMethod(node: Node, subject: Subject, { editor, log }: RewriteContext): void {
  log.record(
    subject,
    "removed",
    () => [node],
    () => (node.type === "MethodDefinition" ? editor.removeItem(node) : editor.removeDeclaration(node), []),
  );
}

export function inlineMethod(
  { method, callee, inlining }: MethodInlining,
  subject: Subject,
  context: RewriteContext,
): void {
  context.log.record(
    subject,
    formOf(inlining),
    () => [method, statementAround(callee)],
    () => {
      const result = inlineCall(inlining, context);
      context.editor.removeItem(method);
      return result;
    },
  );
}
