// Calling a private method on an object of another class throws, before the arguments run. That is the _brand check_:
//   class Vault { #open(code) { return code; }  use() { return this.#open(log("argument")); } }
//   Vault.prototype.use.call({});
// So a call can only be inlined if its check cannot fail, or if another check fails in its place.
import { knownValueOf } from "../../analysis/definitions.js";
import { hasEffect, OBSERVABLE, ownEffect, thisOwnerOf } from "../../analysis/effects.js";
import { isCallee, isClass, isFunction, listAround, parentOf } from "../../syntax/tree/nodes.js";
import type { Node, NodeOf } from "../../syntax/tree/nodes.js";
import { childrenOf } from "../../syntax/tree/walk.js";
import { isReceiverOf, memberAround, sideOf } from "../methods/receiver.js";
import type { Side } from "../methods/summary/summary.js";
import { privateNameOf, type PrivateMembers } from "./members.js";

/** How many statements before a call, and how many nodes of each, are searched for a check. */
const MAX_STATEMENTS = 20;
const MAX_NODES = 100;

export function keepsBrandCheck(
  method: NodeOf<"MethodDefinition">,
  callee: NodeOf<"MemberExpression">,
  members: PrivateMembers,
): boolean {
  const side = sideOf(method);
  const receiver = callee.object;
  const caller = receiver.type === "ThisExpression" ? memberAround(receiver) : undefined;
  if (!caller) return isSureToBeBranded(receiver, parentOf(members.body), side);
  if (caller.parent !== members.body || sideOf(caller) !== side) return false;
  const isCheck = (node: Node) => checksThis(node, side, members);
  return hasBrandedThis(caller, members) || isCheckedBefore(callee, isCheck) || isCheckedFirst(method, callee, isCheck);
}

// A subclass gives its instances the private methods of its base, but does not itself inherit the static ones:
//   class Base { static #make() {}  static run() { Derived.#make(); } }  class Derived extends Base {}
function isSureToBeBranded(receiver: Node, owner: Node, side: Side): boolean {
  const value = knownValueOf(receiver) ?? receiver;
  return side === "static" ? value === owner : value.type === "NewExpression" && isReceiverOf(value, owner, side);
}

function checksThis(node: Node, side: Side, members: PrivateMembers): boolean {
  if (node.type !== "MemberExpression" || node.object.type !== "ThisExpression" || node.optional) return false;
  const [member] = members.declared.get(privateNameOf(node) ?? "") ?? [];
  return member !== undefined && sideOf(member) === side;
}

/**
 * Whether the `this` of a member is sure to pass the check. It is in a constructor, in a field initialiser, and in a
 * private method that is only called.
 */
function hasBrandedThis(member: Node, { uses }: PrivateMembers): boolean {
  if (member.type !== "MethodDefinition" || member.kind === "constructor") return true;
  const name = privateNameOf(member);
  if (name === undefined) return false;
  return (
    member.kind !== "method" || (uses.get(name) ?? []).every((use) => use.type !== "MemberExpression" || isCallee(use))
  );
}

function isCheckedBefore(callee: Node, isCheck: (node: Node) => boolean): boolean {
  const owner = thisOwnerOf(callee);
  for (let at = callee; at !== owner; at = parentOf(at)) {
    const list: Node[] = listAround(at) ?? [];
    const index = list.indexOf(at);
    const before = list.slice(Math.max(0, index - MAX_STATEMENTS), Math.max(0, index));
    if (before.some((statement) => firstStepsOf([statement]).some(isCheck))) return true;
    const { parent } = at;
    if (parent?.type === "IfStatement" && parent.test !== at && firstStepsOf([parent.test]).some(isCheck)) return true;
  }
  return false;
}

function isCheckedFirst(
  { value }: NodeOf<"MethodDefinition">,
  callee: Node,
  isCheck: (node: Node) => boolean,
): boolean {
  const call = parentOf(callee);
  if (call.type !== "CallExpression" || call.arguments.some((argument) => hasEffect(argument, OBSERVABLE)))
    return false;
  if (value.params.some(({ type }) => type !== "Identifier")) return false;
  const first = firstStepsOf(value.body.body).find((node) => (ownEffect(node) & OBSERVABLE) !== 0);
  return first !== undefined && isCheck(first);
}

/** The nodes that are evaluated first, in order, up to the first branch or other node whose order is not obvious. */
function firstStepsOf(code: readonly Node[]): Node[] {
  const steps: Node[] = [];
  let left = MAX_NODES;
  const run = (node: Node): boolean => {
    if (left-- <= 0 || isClass(node)) return false;
    if (isFunction(node)) return true;
    if (node.type === "IfStatement" || node.type === "ConditionalExpression") return (run(node.test), false);
    if (node.type === "LogicalExpression") return (run(node.left), false);
    if (node.type === "AssignmentExpression" && node.operator === "=") {
      const isPlain =
        node.left.type !== "MemberExpression" || (!node.left.computed && node.left.object.type === "ThisExpression");
      return isPlain && run(node.right) && run(node.left);
    }
    if (node.type === "VariableDeclarator") return (!node.init || run(node.init)) && run(node.id);
    if (node.type === "AssignmentExpression") return (run(node.left), false);
    if (node.type === "TemplateLiteral") return (node.expressions.slice(0, 1).every(run), false);
    if (!IN_ORDER.has(node.type) || !childrenOf(node).every(run)) return false;
    steps.push(node);
    return node.type !== "ReturnStatement";
  };
  code.every(run);
  return steps;
}

const IN_ORDER = new Set<Node["type"]>([
  "ArrayExpression",
  "BinaryExpression",
  "CallExpression",
  "ExpressionStatement",
  "Identifier",
  "Literal",
  "MemberExpression",
  "NewExpression",
  "ReturnStatement",
  "SequenceExpression",
  "ThisExpression",
  "UnaryExpression",
  "UpdateExpression",
  "VariableDeclaration",
]);
