// Which code can go by itself: a method, or a declaration whose value has no effect.
import type { Binding } from "../../../analysis/binding.js";
import { definitionOf, isAnnotated, isConstant, valueBehind } from "../../../analysis/definitions.js";
import { hasEffect, OBSERVABLE } from "../../../analysis/effects.js";
import { hasEffectfulPart } from "../../../analysis/purity.js";
import { isClass, isFunction, keyName, listAround, parentOf, propertyName } from "../../../syntax/tree/nodes.js";
import type { FunctionNode, Identifier, Node } from "../../../syntax/tree/nodes.js";
import { some } from "../../../syntax/tree/walk.js";
import type { Context } from "../../context.js";
import { whyNotRemoved } from "../../gate.js";
import { prototypeOwnerOf } from "../flow/origins.js";
import type { Method } from "./summary.js";

export interface MethodSite extends Pick<Method, "name" | "side" | "kind"> {
  /** Its class or constructor function. */
  owner: Node;
  key: Node;
  code: FunctionNode;
  /** The `Shape` in `Shape.prototype.area = …`. */
  constructorName?: Identifier;
}

/** Other names can come from arithmetic, or from strings that are not divided into words as they are. */
const PLAIN_NAME = /^[A-Za-z_$][\w$]*$/;

/** The kinds of node that can be a unit. */
export const UNIT_TYPES: ReadonlySet<Node["type"]> = new Set([
  "ClassDeclaration",
  "ExpressionStatement",
  "FunctionDeclaration",
  "MethodDefinition",
  "VariableDeclarator",
]);

export function methodIn(node: Node): MethodSite | undefined {
  if (node.type === "ExpressionStatement") return assignedMethodIn(node.expression);
  if (node.type !== "MethodDefinition" || node.kind === "constructor") return undefined;
  const name = keyName(node.key, node.computed);
  if (name === undefined || node.computed || !PLAIN_NAME.test(name)) return undefined;
  const kind = node.kind === "method" ? "method" : "accessor";
  const side = node.static ? "static" : "instance";
  return { name, side, kind, owner: parentOf(parentOf(node)), key: node.key, code: node.value };
}

function assignedMethodIn(assignment: Node): MethodSite | undefined {
  if (assignment.type !== "AssignmentExpression" || assignment.operator !== "=") return undefined;
  const { left, right } = assignment;
  if (left.type !== "MemberExpression" || !isFunction(right)) return undefined;
  const [constructorName, name] = [prototypeOwnerOf(left), propertyName(left)];
  if (constructorName?.type !== "Identifier" || name === undefined || !PLAIN_NAME.test(name)) return undefined;
  const owner = valueBehind(constructorName);
  if (!owner || !hasPrototype(owner) || !listAround(parentOf(assignment))) return undefined;
  return { name, side: "instance", kind: "assigned", owner, key: left.property, code: right, constructorName };
}

function hasPrototype(node: Node): boolean {
  return isClass(node) || (isFunction(node) && node.type !== "ArrowFunctionExpression" && !node.async);
}

/** Values that may hold code, or run it under an annotation. */
const HOLDS_CODE = /^(?:New|Call|Object|Array|Function|ArrowFunction|Class)Expression$/;

/** The name that a node declares, if the declaration can go once no live code mentions that name. */
export function declaredBinding(node: Node, context: Context): Binding | undefined {
  const { facts } = context;
  const isDeclarator = node.type === "VariableDeclarator";
  if (isDeclarator ? !node.init || !HOLDS_CODE.test(node.init.type) : !isDeclaration(node)) return undefined;
  const binding = "id" in node && node.id?.type === "Identifier" ? node.id.binding : undefined;
  if (!binding || binding.isExported || context.types.checksDeadCode || !isConstant(binding)) return undefined;
  const definition = definitionOf(binding);
  if (!definition?.value || !listAround(isDeclarator ? parentOf(node) : node)) return undefined;
  if (isAnnotated(definition, "noinline") || facts.unboundNames.has(binding.name)) return undefined;
  const { value } = definition;
  const mustRun = !isFunction(value) && (isClass(value) ? hasEffect(value, OBSERVABLE) : hasEffectfulPart(value));
  return mustRun || mayRunElsewhere(value, context) || whyNotRemoved(node, context) ? undefined : binding;
}

// One text of several may ship as it was, say because its rewrite is no smaller. It then still makes its pure calls:
//   import { Pool } from "./vendor.js";  const unused = /* @__PURE__ */ new Pool().fill();
function mayRunElsewhere(value: Node, { wholeProgram }: Context): boolean {
  if (wholeProgram?.plan.kind !== "marked") return false;
  const isCall = ({ type }: Node) => /^(?:Call|New|TaggedTemplate)Expression$/.test(type);
  return some(value, isCall, (node) => !isFunction(node));
}

function isDeclaration({ type }: Node): boolean {
  return type === "FunctionDeclaration" || type === "ClassDeclaration";
}
