// Which operands can become the value of an expression, as both do in `a || b`. The forward and the backward search
// share this table, and its type makes it list every kind of expression.
import type { Expression, Node, NodeOf } from "../../syntax/tree/nodes.js";

const NO_OPERANDS: readonly Node[] = [];
const none = () => NO_OPERANDS;

const PASSED_OPERANDS: { [Type in Expression["type"]]: (node: NodeOf<Type>) => readonly Node[] } = {
  AssignmentExpression: ({ operator, left, right }) => operandsChosenBy(operator.slice(0, -1), left, right),
  AwaitExpression: ({ argument }) => [argument],
  ChainExpression: ({ expression }) => [expression],
  ConditionalExpression: ({ consequent, alternate }) => [consequent, alternate],
  LogicalExpression: ({ operator, left, right }) => operandsChosenBy(operator, left, right),
  ParenthesizedExpression: ({ expression }) => [expression],
  SequenceExpression: ({ expressions }) => expressions.slice(-1),

  ArrayExpression: none,
  ArrowFunctionExpression: none,
  BinaryExpression: none,
  CallExpression: none,
  ClassExpression: none,
  FunctionExpression: none,
  Identifier: none,
  ImportExpression: none,
  Literal: none,
  MemberExpression: none,
  MetaProperty: none,
  NewExpression: none,
  ObjectExpression: none,
  TaggedTemplateExpression: none,
  TemplateLiteral: none,
  ThisExpression: none,
  UnaryExpression: none,
  UpdateExpression: none,
  YieldExpression: none,
};

/**
 * The operands that a logical operator, or an assignment's operator without its `=`, can yield. `left && right` yields
 * `left` only if that is falsy, and so no object: the searches treat it as a primitive that the operator creates.
 */
function operandsChosenBy(operator: string, left: Node, right: Node): readonly Node[] {
  if (operator === "||" || operator === "??") return [left, right];
  return operator === "&&" || operator === "" ? [right] : NO_OPERANDS;
}

/** The operands whose value may be the value of a node. */
export function passedOperandsOf(node: Node): readonly Node[] {
  const operandsOf = PASSED_OPERANDS[node.type as Expression["type"]] as ((node: Node) => readonly Node[]) | undefined;
  return operandsOf ? operandsOf(node) : NO_OPERANDS;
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
