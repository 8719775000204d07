// Which operands can become the value of an expression, as both do in `a || b`. The forward and the backward search
// share this answer.
import type { Node } from "../../syntax/tree/nodes.js";

const NO_OPERANDS: readonly Node[] = [];

/** The operands whose value may be the value of a node. */
export function passedOperandsOf(node: Node): readonly Node[] {
  switch (node.type) {
    case "AssignmentExpression":
      return operandsChosenBy(node.operator.slice(0, -1), node.left, node.right);
    case "AwaitExpression":
      return [node.argument];
    case "ChainExpression":
      return [node.expression];
    case "ConditionalExpression":
      return [node.consequent, node.alternate];
    case "LogicalExpression":
      return operandsChosenBy(node.operator, node.left, node.right);
    case "SequenceExpression":
      return node.expressions.slice(-1);
    default:
      return NO_OPERANDS;
  }
}

/**
 * The operands that a logical operator, or an assignment's operator without its `=`, can yield. `left && right` yields
 * `left` only if that is falsy, and so no object: the searches treat it as a primitive that the operator creates.
 */
function operandsChosenBy(operator: string, left: Node, right: Node): readonly Node[] {
  if (operator === "||" || operator === "??") return [left, right];
  return operator === "&&" || operator === "" ? [right] : NO_OPERANDS;
}

/** Whether the value of an expression may become that of its parent. */
export function isPassedOn(operand: Node): boolean {
  return operand.parent !== null && passedOperandsOf(operand.parent).includes(operand);
}

/** The outermost expression that only wraps this one: `(0, value)`, or the end of an optional chain. */
export function outermostWithValueOf(expression: Node): Node {
  let node = expression;
  while ((node.parent?.type === "ChainExpression" || node.parent?.type === "SequenceExpression") && isPassedOn(node))
    node = node.parent;
  return node;
}

/** An expression, and those around it whose value it may become. */
export function carriersOf(expression: Node): Node[] {
  const carriers = [expression];
  for (let node = expression; node.parent && isPassedOn(node); node = node.parent) carriers.push(node.parent);
  return carriers;
}
