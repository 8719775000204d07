// The shape of an object: the members that it has when it is created.
import type { Property } from "acorn";
import { builtInPath } from "../../../analysis/built-ins.js";
import { canReachItself } from "../../../analysis/calls.js";
import { propertyKey } from "../../../analysis/keys.js";
import { constantOf } from "../../../analysis/values.js";
import { isFunction, type Expression, type FunctionNode, type Node, type NodeOf } from "../../../syntax/tree/nodes.js";

export interface ObjectShape {
  /** The properties of its literal that define members. Each has a known key. */
  properties: Property[];
  isFrozen: boolean;
  hasPrototype: boolean;
  /** Present where the object is a function. */
  fn: FunctionNode | undefined;
}

/** The shape of a value, if it is a new object whose members are all known. */
export function shapeOf(value: Node): ObjectShape | undefined {
  if (isFunction(value)) {
    // Calling a generator reads its `prototype`.
    return value.generator || canReachItself(value)
      ? undefined
      : { properties: [], isFrozen: false, hasPrototype: true, fn: value };
  }
  if (value.type === "ObjectExpression") return shapeOfLiteral(value, false);
  const [argument, more] = value.type === "CallExpression" ? value.arguments : [];
  if (value.type !== "CallExpression" || !argument || more) return undefined;
  const callee = builtInPath(value.callee);
  if (callee === "Object.create" && isNull(argument))
    return { properties: [], isFrozen: false, hasPrototype: false, fn: undefined };
  return callee === "Object.freeze" && argument.type === "ObjectExpression"
    ? shapeOfLiteral(argument, true)
    : undefined;
}

function shapeOfLiteral(literal: NodeOf<"ObjectExpression">, isFrozen: boolean): ObjectShape | undefined {
  const properties: Property[] = [];
  for (const property of literal.properties) {
    const name = property.type === "Property" ? propertyKey(property) : undefined;
    if (property.type !== "Property" || name === undefined) return undefined;
    if (name !== "__proto__") properties.push(property);
    else if (property.computed || property.shorthand || !isNull(property.value)) return undefined;
  }
  return { properties, isFrozen, hasPrototype: properties.length === literal.properties.length, fn: undefined };
}

function isNull(node: Node): boolean {
  return constantOf(node)?.value === null;
}

/** The expression that a getter returns, if it does nothing else. */
export function returnedBy({ value }: Property): Expression | undefined {
  return isFunction(value) ? onlyResultOf(value) : undefined;
}

export function onlyResultOf({ body }: FunctionNode): Expression | undefined {
  if (body.type !== "BlockStatement") return body;
  const [only, more] = body.body;
  return (only?.type === "ReturnStatement" && !more && only.argument) || undefined;
}
