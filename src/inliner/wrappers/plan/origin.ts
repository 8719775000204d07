import { valueBehind } from "../../../analysis/definitions.js";
import type { Node } from "../../../syntax/tree/nodes.js";

const MAX_LINKS = 100;

/** The expression, function or class that a chain of names, commas and assignments ends in. */
export function originOf(expression: Node): Node {
  let value = expression;
  for (let count = 0, next = nextLinkOf(value); next && count < MAX_LINKS; count++, next = nextLinkOf(value))
    value = next;
  return value;
}

function nextLinkOf(value: Node): Node | undefined {
  if (value.type === "SequenceExpression") return value.expressions.at(-1);
  return value.type === "AssignmentExpression" && value.operator === "=" ? value.right : valueBehind(value);
}

/** For `b = 1` in `var a = b = 1`, the declarator. */
export function outermostStore(write: Node): Node {
  let at = write;
  for (let { parent } = at; parent; at = parent, { parent } = at) {
    const isStored = parent.type === "AssignmentExpression" && parent.operator === "=" && parent.right === at;
    if (!isStored && !(parent.type === "VariableDeclarator" && parent.init === at)) break;
  }
  return at;
}
