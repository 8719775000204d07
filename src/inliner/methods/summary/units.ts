// Which code can go by itself: a method, or a declaration whose value has no effect.
import { bindingOf, type Binding } from "../../../analysis/binding.js";
import { isValueUsed } from "../../../analysis/calls.js";
import { namerOf } from "../../../analysis/declarations.js";
import { definitionOf, isAnnotated, isConstant, knownValueOf } from "../../../analysis/definitions.js";
import { hasEffect, OBSERVABLE } from "../../../analysis/effects.js";
import { hasEffectfulPart } from "../../../analysis/purity.js";
import { isClass, isFunction, keyName, listAround, parentOf, propertyName } from "../../../syntax/tree/nodes.js";
import type { FunctionNode, Node, NodeOf } from "../../../syntax/tree/nodes.js";
import { some } from "../../../syntax/tree/walk.js";
import type { Context } from "../../context.js";
import { whyNotRemoved } from "../../gate.js";
import { prototypeOwnerOf } from "../flow/origins.js";
import { sideOf } from "../receiver.js";
import type { Method } from "./summary.js";

export interface MethodSite extends Pick<Method, "name" | "side" | "kind"> {
  /** The member of a class, or the assignment. */
  node: Node;
  /** Its class or constructor function. */
  owner: Node;
  key: Node;
  code: FunctionNode;
  /** The `Shape` in `Shape.prototype.area = …`, or the variable that holds the prototype. */
  holder?: Node;
}

/** Other names can come from arithmetic, or from strings that are not divided into words as they are. */
const PLAIN_NAME = /^[A-Za-z_$][\w$]*$/;

/** The kinds of node that can be a unit. */
export const UNIT_TYPES: ReadonlySet<Node["type"]> = new Set([
  "AssignmentExpression",
  "ClassDeclaration",
  "FunctionDeclaration",
  "MethodDefinition",
  "VariableDeclarator",
]);

export function methodIn(node: Node): MethodSite | undefined {
  if (node.type === "AssignmentExpression") return assignedMethodIn(node);
  if (node.type !== "MethodDefinition" || node.kind === "constructor") return undefined;
  const name = keyName(node.key, node.computed);
  if (name === undefined || node.computed || !PLAIN_NAME.test(name)) return undefined;
  const kind = node.kind === "method" ? "method" : "accessor";
  return { name, side: sideOf(node), kind, node, owner: parentOf(parentOf(node)), key: node.key, code: node.value };
}

// A method is assigned in a statement, or in a part of one that a minifier has joined with others:
//   Shape.prototype.area = function () { … }, Shape.prototype.draw = function () { … };
function assignedMethodIn(assignment: NodeOf<"AssignmentExpression">): MethodSite | undefined {
  const { left, operator, right: code } = assignment;
  if (operator !== "=" || left.type !== "MemberExpression" || !isFunction(code)) return undefined;
  const [constructorName, name] = [prototypeOwnerOf(left), propertyName(left)];
  const owner = constructorName && knownValueOf(constructorName);
  if (!owner || !hasPrototype(owner) || name === undefined || !PLAIN_NAME.test(name)) return undefined;
  const isListed = parentOf(assignment).type === "SequenceExpression" || listAround(removableNodeOf(assignment));
  if (!isListed || isValueUsed(assignment)) return undefined;
  const holder = left.object.type === "Identifier" ? left.object : constructorName;
  return { name, side: "instance", kind: "assigned", node: assignment, owner, key: left.property, code, holder };
}

/** For the node of a method, what is removed with it. */
export function removableNodeOf(method: Node): Node {
  return method.parent?.type === "ExpressionStatement" ? method.parent : method;
}

/** The variable that a class or function is known by. */
export function bindingOfOwner(owner: Node): Binding | undefined {
  return bindingOf(namerOf(owner) ?? (isClass(owner) || isFunction(owner) ? owner.id : undefined));
}

/** The name that a node declares a function or class under. */
export function codeDeclaredBy(node: Node): Binding | undefined {
  const value = node.type === "VariableDeclarator" ? node.init : node;
  const isCode = value && (isFunction(value) || isClass(value));
  return isCode && "id" in node ? bindingOf(node.id) : undefined;
}

function hasPrototype(node: Node): boolean {
  return isClass(node) || (isFunction(node) && node.type !== "ArrowFunctionExpression" && !node.async);
}

/** Values that may hold code, or run it under an annotation. */
const HOLDS_CODE = /^(?:New|Call|Object|Array|Function|ArrowFunction|Class)Expression$/;

/** The name that a node declares, if the declaration can go once no live code refers to that name. */
export function declaredBinding(node: Node, context: Context): Binding | undefined {
  const { facts } = context;
  const isDeclarator = node.type === "VariableDeclarator";
  if (isDeclarator ? !node.init || !HOLDS_CODE.test(node.init.type) : !isDeclaration(node)) return undefined;
  const binding = "id" in node ? bindingOf(node.id) : undefined;
  if (!binding || binding.isExported || context.types.checksDeadCode || !isConstant(binding)) return undefined;
  const definition = definitionOf(binding);
  if (!definition?.value || !listAround(isDeclarator ? parentOf(node) : node)) return undefined;
  if (isAnnotated(definition, "noinline") || facts.unboundNames.has(binding.name)) return undefined;
  const { value } = definition;
  const mustRun = !isFunction(value) && (isClass(value) ? hasEffect(value, OBSERVABLE) : hasEffectfulPart(value));
  return mustRun || mayStillRun(value, context) || whyNotRemoved(node, context) ? undefined : binding;
}

// Whether the pure calls in an unused value may still run: an audit removes nothing, and one text of several may ship
// as it was:
//   import { Pool } from "./vendor.js";  const unused = /* @__PURE__ */ new Pool().fill();
function mayStillRun(value: Node, { wholeProgram }: Context): boolean {
  if (wholeProgram?.plan.kind !== "marked" && !wholeProgram?.audit) return false;
  const isCall = ({ type }: Node) => /^(?:Call|New|TaggedTemplate)Expression$/.test(type);
  return some(value, isCall, (node) => !isFunction(node));
}

function isDeclaration({ type }: Node): boolean {
  return type === "FunctionDeclaration" || type === "ClassDeclaration";
}
