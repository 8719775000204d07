// How expressions nest in their text: how tightly each kind binds, and with which operand it starts. A higher number
// binds more tightly.
import type { Node } from "./nodes.js";

export const SEQUENCE = 0;
export const ASSIGNMENT = 1;
export const CONDITIONAL = 2;
export const UNARY = 15;
export const UPDATE = 16;
/** Calls, member accesses and all that binds tighter still. */
export const CALL = 17;

const BINARY: Record<string, number> = {
  "??": 3,
  "||": 4,
  "&&": 5,
  "|": 6,
  "^": 7,
  "&": 8,
  "==": 9,
  "!=": 9,
  "===": 9,
  "!==": 9,
  "<": 10,
  ">": 10,
  "<=": 10,
  ">=": 10,
  in: 10,
  instanceof: 10,
  "<<": 11,
  ">>": 11,
  ">>>": 11,
  "+": 12,
  "-": 12,
  "*": 13,
  "/": 13,
  "%": 13,
  "**": 14,
};

export function precedenceOf(node: Node): number {
  switch (node.type) {
    case "SequenceExpression":
      return SEQUENCE;
    case "AssignmentExpression":
    case "ArrowFunctionExpression":
    case "YieldExpression":
      return ASSIGNMENT;
    case "ConditionalExpression":
      return CONDITIONAL;
    case "BinaryExpression":
    case "LogicalExpression":
      return BINARY[node.operator] ?? CALL;
    case "UnaryExpression":
    case "AwaitExpression":
      return UNARY;
    case "UpdateExpression":
      return UPDATE;
    default:
      return CALL;
  }
}

/** The child whose text starts the node's. */
export function firstOperandOf(node: Node): Node | undefined {
  switch (node.type) {
    case "AssignmentExpression":
    case "BinaryExpression":
    case "LogicalExpression":
      return node.left;
    case "CallExpression":
      return node.callee;
    case "ChainExpression":
      return node.expression;
    case "ConditionalExpression":
      return node.test;
    case "MemberExpression":
      return node.object;
    case "SequenceExpression":
      return node.expressions[0];
    case "TaggedTemplateExpression":
      return node.tag;
    case "UpdateExpression":
      return node.prefix ? undefined : node.argument;
    default:
      return undefined;
  }
}
