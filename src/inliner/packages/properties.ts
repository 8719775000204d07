// Finds the uses of the properties that a package keeps to itself.
import { globalAtRootOf } from "../../analysis/built-ins.js";
import { memberName, propertyKey } from "../../analysis/keys.js";
import type { Node } from "../../syntax/tree/nodes.js";
import type { Context } from "../context.js";
import { factsAbout, PROPERTY_NAMES } from "./lookup.js";
import type { OwnProperty } from "./types.js";

/** One of a module's own properties. `id` tells it from that of another module, or of another copy of the package. */
export interface OwnPropertyUse {
  id: string;
  fact: OwnProperty;
}

/** For a member, or a property of a literal or a class. */
export function ownPropertyAt(node: Node, { wholeProgram, origins }: Context): OwnPropertyUse | undefined {
  if (!wholeProgram?.usesFacts) return undefined;
  const isKeyed = node.type === "Property" || node.type === "PropertyDefinition" || node.type === "MethodDefinition";
  const name = node.type === "MemberExpression" ? memberName(node) : isKeyed ? propertyKey(node) : undefined;
  if (name === undefined || !PROPERTY_NAMES.has(name) || globalAtRootOf(node)) return undefined;
  const module = origins.moduleAt(offsetOfName(node));
  const fact = factsAbout(module)?.properties?.find((each) => each.name === name);
  return fact && { id: `${module.file} ${name}`, fact };
}

/** Where a member or a property is written. The object of a member may have been inlined from another module. */
export function offsetOfName(node: Node): number {
  return node.type === "MemberExpression" ? node.property.start : node.start;
}
