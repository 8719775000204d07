// Removes a method, or replaces its one call by its body.
import { parentOf, statementAround, type Expression, type Node, type NodeOf } from "../../syntax/tree/nodes.js";
import { callOf } from "../../analysis/calls.js";
import { planOpening } from "../calls/plan/form.js";
import { formOf, open } from "../calls/rewrite.js";
import type { Subject } from "../log.js";
import { isRefusal, type ReasonCode } from "../reasons.js";
import type { RewriteContext } from "../rewrite.js";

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

/** `callee` is the member expression that is called. */
export function inlineMethod(
  method: NodeOf<"MethodDefinition">,
  callee: NodeOf<"MemberExpression">,
  subject: Subject,
  context: RewriteContext,
): ReasonCode | undefined {
  const call = callOf(callee);
  if (!call || call.node.callee !== callee) return "used-as-value";
  if (callee.optional || call.node.optional || isInChain(call.node)) return "call-position";
  const opening = planOpening(method.value, { ...call, thisArgument: callee.object as Expression }, false, context);
  if (isRefusal(opening)) return opening;
  context.log.record(
    subject,
    formOf(opening),
    () => [method, statementAround(callee)],
    () => {
      const result = open(opening, context);
      context.editor.removeItem(method);
      return result;
    },
  );
  return undefined;
}

function isInChain(call: Node): boolean {
  return parentOf(call).type === "ChainExpression";
}
