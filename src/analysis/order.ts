// Order of evaluation: when a node runs, relative to the code around it.
import { hasInitializer, indexIn, isFunction, listAround, parentOf, rankedListAround } from "../syntax/tree/nodes.js";
import type { Node } from "../syntax/tree/nodes.js";
import { childrenOf } from "../syntax/tree/walk.js";
import { coercion, Effects, keyEffect, readEffect } from "./effects.js";

/**
 * Whether a node runs once whenever its parent gets that far, or only behind a condition. It is "unknown" where the
 * node may repeat, run later, have its errors caught, or follow steps that are not nodes of their own.
 */
export type Timing = "always" | "sometimes" | "unknown";

export function timingOf(node: Node): Timing {
  const parent = parentOf(node);
  switch (parent.type) {
    case "LogicalExpression":
      return parent.left === node ? "always" : "sometimes";
    case "ConditionalExpression":
    case "IfStatement":
      return parent.test === node ? "always" : "sometimes";
    case "AssignmentExpression":
      return parent.right === node && ["&&=", "||=", "??="].includes(parent.operator) ? "sometimes" : "always";
    case "CallExpression":
      if (parent.callee.type === "Super") return "unknown";
      return parent.callee !== node && mayShortCircuit(parent) ? "sometimes" : "always";
    case "MemberExpression":
      if (parent.object.type === "Super") return "unknown";
      return parent.object !== node && mayShortCircuit(parent) ? "sometimes" : "always";
    case "ForStatement":
      return parent.init === node ? "always" : "unknown";
    case "ForInStatement":
    case "ForOfStatement":
      return parent.right === node && !hasInitializer(parent) ? "always" : "unknown";
    case "SwitchStatement":
      return parent.discriminant === node ? "always" : "unknown";
    default:
      return RUN_IN_ORDER.has(parent.type) ? "always" : "unknown";
  }
}

const RUN_IN_ORDER = new Set<Node["type"]>([
  "ArrayExpression",
  "AwaitExpression",
  "BinaryExpression",
  "BlockStatement",
  "ChainExpression",
  "ExportDefaultDeclaration",
  "ExportNamedDeclaration",
  "ExpressionStatement",
  "ImportExpression",
  "LabeledStatement",
  "NewExpression",
  "ObjectExpression",
  "Program",
  "Property",
  "ReturnStatement",
  "SequenceExpression",
  "SpreadElement",
  "TaggedTemplateExpression",
  "TemplateLiteral",
  "ThrowStatement",
  "UnaryExpression",
  "UpdateExpression",
  "VariableDeclaration",
  "VariableDeclarator",
  "YieldExpression",
]);

function mayShortCircuit(link: Node): boolean {
  for (let at = link; at.type === "CallExpression" || at.type === "MemberExpression";) {
    if (at.optional) return true;
    at = at.type === "CallExpression" ? at.callee : at.object;
  }
  return false;
}

/** Looking further back than this for effects costs more time than it finds bytes. */
const MAX_OPERANDS = 200;
const MAX_OPERAND_SIZE = 500;

/** The siblings that are evaluated before a node, starting behind `after`. Absent where there are too many. */
export function operandsBefore(node: Node, after?: Node): Node[] | undefined {
  const parent = parentOf(node);
  switch (parent.type) {
    case "AssignmentExpression": {
      const { left, operator } = parent;
      if (left === node) return [];
      if (operator !== "=") return [left];
      return left.type === "MemberExpression" ? childrenOf(left) : [];
    }
    case "ConditionalExpression":
    case "IfStatement":
      return parent.test === node ? [] : [parent.test];
    case "VariableDeclarator":
    case "LabeledStatement":
    case "ForInStatement":
    case "ForOfStatement":
      return [];
    default: {
      const siblings = rankedListAround(node);
      const list: readonly Node[] = siblings ?? firstOperandsOf(parent);
      const indexOf = (item: Node) => (siblings ? indexIn(list, item) : list.indexOf(item));
      const start = after?.parent === parent ? indexOf(after) + 1 : 0;
      const end = indexOf(node);
      return end < 0 || end - start > MAX_OPERANDS ? undefined : list.slice(start, end);
    }
  }
}

export function operandListOf(parent: Node): readonly (Node | null)[] {
  if (parent.type === "SequenceExpression") return parent.expressions;
  if (parent.type === "ArrayExpression") return parent.elements;
  return parent.type === "ObjectExpression" ? parent.properties : [];
}

/** Gives only the start of a long list, so that asking about each of its items takes no quadratic time. */
function firstOperandsOf(parent: Node): Node[] {
  const isCall = "callee" in parent;
  const list = isCall ? parent.arguments : operandListOf(parent);
  if (list.length <= MAX_OPERANDS) return childrenOf(parent);
  return [isCall ? parent.callee : null, ...list.slice(0, MAX_OPERANDS)].filter((each) => each !== null);
}

/** The effects that an operand has had by the time that the next one starts, including its implicit conversion. */
export function effectsOfOperand(operand: Node): Effects {
  const effects = new Effects();
  const { parent } = operand;
  if (operand.type === "Identifier" && operand.binding && operand.role === "write") {
    return effects.add(readEffect(operand, operand.binding), operand.binding);
  }
  if (parent?.type === "TemplateLiteral") effects.add(coercion(operand));
  if (parent?.type === "Property" && parent.key === operand) effects.add(keyEffect(parent));
  return effects.include(operand, MAX_OPERAND_SIZE);
}

export interface EvaluationPrefix {
  /** The operands and statements that run first. */
  operands: Node[];
  isConditional: boolean;
}

/**
 * The code that is evaluated between the start of `root`, or the end of `after` in it, and a node. Absent unless
 * straight-line code leads to the node.
 */
export function prefixTo(node: Node, root: Node, after?: Node): EvaluationPrefix | undefined {
  const prefix: EvaluationPrefix = { operands: [], isConditional: false };
  for (let at = node; at !== root; at = parentOf(at)) {
    if (!at.parent || isFunction(at.parent)) return undefined;
    const timing = at.parent === root && listAround(at) ? "always" : timingOf(at);
    const operands = timing === "unknown" ? undefined : operandsBefore(at, after);
    if (!operands) return undefined;
    prefix.operands.push(...operands);
    prefix.isConditional ||= timing === "sometimes";
  }
  return prefix;
}

/** Whether code with these effects may be delayed from the start of a prefix to its end. */
export function canDelayAcross(effects: Effects, { operands, isConditional }: EvaluationPrefix): boolean {
  if (isConditional && effects.mustRun) return false;
  return operands.every((operand) => effects.commutesWith(effectsOfOperand(operand)));
}
