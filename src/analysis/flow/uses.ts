// How the code around an expression treats its value, and so whether the value can get out of sight. Every answer is
// read off the tree as it stands, so an edit outdates none.
import {
  isCallee,
  isOperandOf,
  isTarget,
  type FunctionNode,
  type Identifier,
  type Node,
  type NodeOf,
} from "../../syntax/tree/nodes.js";
import type { Binding } from "../binding.js";
import { bodyOf } from "../body.js";
import { memberName } from "../keys.js";
import { isNullish } from "../values.js";

export interface MemberUse {
  /** A `write` may read too, as in `value.count++`. A `method` is called with the value as `this`. */
  kind: "read" | "write" | "delete" | "method";
  member: NodeOf<"MemberExpression">;
  /** Absent for a private name, and for a key that is only known at run time. */
  name: string | undefined;
}

export type Use =
  | MemberUse
  /** `const { a } = value`, or an assignment to such a pattern whose own value is not used. */
  | { kind: "destructure"; pattern: NodeOf<"ObjectPattern"> }
  /** `value()` or a tagged template, without a `this`. */
  | { kind: "call"; call: NodeOf<"CallExpression" | "TaggedTemplateExpression"> }
  | { kind: "new"; call: NodeOf<"NewExpression"> }
  /** Only its truth, its `typeof` or whether it is nullish counts, or nothing at all. */
  | { kind: "test" }
  /** `const other = value`, or `other = value` where that expression's own value is not used. */
  | { kind: "alias"; target: Identifier }
  | { kind: "escape" };

const TEST: Use = { kind: "test" };
const ESCAPE: Use = { kind: "escape" };

/** How the value of any expression is used: a name, or a member such as `a.b` in `a.b.c`. */
export function useOf(expression: Node): Use {
  const node = outermostWithValueOf(expression);
  const { parent } = node;
  switch (parent?.type) {
    case "MemberExpression":
      return parent.object === node ? memberUse(parent) : ESCAPE;
    case "CallExpression":
    case "TaggedTemplateExpression":
      return isCallee(node) ? { kind: "call", call: parent } : ESCAPE;
    case "NewExpression":
      return parent.callee === node ? { kind: "new", call: parent } : ESCAPE;
    case "VariableDeclarator":
      return parent.init === node ? storeInto(parent.id) : ESCAPE;
    case "AssignmentExpression":
      return parent.right === node && parent.operator === "=" && isOnlyTested(parent) ? storeInto(parent.left) : ESCAPE;
    default:
      return isOnlyTested(node) ? TEST : ESCAPE;
  }
}

/** Goes out through what only hands a value on: `(0, value)`, and the end of an optional chain. */
export function outermostWithValueOf(expression: Node): Node {
  let node = expression;
  for (let at = node.parent; at; node = at, at = at.parent) {
    if (at.type !== "ChainExpression" && (at.type !== "SequenceExpression" || at.expressions.at(-1) !== node)) break;
  }
  return node;
}

function memberUse(member: NodeOf<"MemberExpression">): MemberUse {
  const name = memberName(member);
  // Parentheses end a chain, but keep the receiver: `(a?.b)()`.
  const reference = member.parent?.type === "ChainExpression" ? member.parent : member;
  if (isCallee(reference)) return { kind: "method", member, name };
  if (isOperandOf(reference, "delete")) return { kind: "delete", member, name };
  return { kind: isTarget(member) ? "write" : "read", member, name };
}

function storeInto(target: Node): Use {
  if (target.type === "ObjectPattern") return { kind: "destructure", pattern: target };
  return target.type === "Identifier" ? { kind: "alias", target } : ESCAPE;
}

function isOnlyTested(expression: Node): boolean {
  for (let node = expression; node.parent; node = node.parent) {
    const { parent } = node;
    switch (parent.type) {
      case "ExpressionStatement":
      case "IfStatement":
      case "WhileStatement":
      case "DoWhileStatement":
      case "ForStatement":
        return true;
      case "UnaryExpression":
        return parent.operator === "!" || parent.operator === "typeof" || parent.operator === "void";
      case "BinaryExpression":
        return /^[=!]==?$/.test(parent.operator) && isNullish(parent.left === node ? parent.right : parent.left);
      case "SequenceExpression":
        if (parent.expressions.at(-1) !== node) return true;
        break;
      case "ConditionalExpression":
        if (parent.test === node) return true;
        break;
      case "LogicalExpression":
        // `value && other` gives the value only where it is falsy, and so no object.
        if (parent.operator === "&&" && parent.left === node) return true;
        break;
      default:
        return false;
    }
  }
  return false;
}

/** Whether `reads` and `writes` are all that can reach a variable. */
export function areUsesInSight(binding: Binding): boolean {
  const { kind } = binding;
  return !binding.isExported && !binding.pin && !binding.isAliased && kind !== "global" && kind !== "import";
}

/** Whether every use of a variable is in sight and passes a test. It stops at the first that does not. */
export function everyUse(binding: Binding, test: (use: Use, read: Identifier) => boolean): boolean {
  return areUsesInSight(binding) && binding.reads.every((read) => test(useOf(read), read));
}

/**
 * Whether calling a function as a method shows it nothing of the object:
 *   const box = { keys() { return Object.keys(this); } };  box.keys();
 */
export function ignoresReceiver(fn: FunctionNode): boolean {
  if (fn.type === "ArrowFunctionExpression") return true;
  const { thisUses, usesSuperOrNewTarget, free, locals } = bodyOf(fn);
  const seesEval = (binding: Binding) => binding.name === "eval";
  return thisUses.length === 0 && !usesSuperOrNewTarget && !free.some(seesEval) && !locals.some(seesEval);
}
