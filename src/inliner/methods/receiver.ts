// Whether the object that a method is called on is sure to have that method.
import { resultsOf } from "../../analysis/body.js";
import { constructorOf } from "../../analysis/declarations.js";
import { knownValueOf } from "../../analysis/definitions.js";
import { thisOwnerOf } from "../../analysis/effects.js";
import { isClass, type ClassNode, type Node } from "../../syntax/tree/nodes.js";
import type { Side } from "./summary/summary.js";

const MAX_ANCESTORS = 100;

/** The member of a class whose `this` a node sees. A plain function in a field has a `this` of its own. */
export function memberAround(node: Node): (Node & { parent: Node }) | undefined {
  const code = thisOwnerOf(node);
  const member = code.parent?.type === "MethodDefinition" ? code.parent : code;
  return member.parent?.type === "ClassBody" ? (member as Node & { parent: Node }) : undefined;
}

export function sideOf(member: Node): Side {
  return member.type === "StaticBlock" || ("static" in member && member.static) ? "static" : "instance";
}

/** Whether a value has the methods of a class. The `this` of a method is assumed to be of its class. */
export function isReceiverOf(receiver: Node, owner: Node, side: Side): boolean {
  const value = knownValueOf(receiver) ?? receiver;
  const member = value.type === "ThisExpression" ? memberAround(value) : undefined;
  if (member && sideOf(member) !== side) return false;
  const made = side === "instance" && value.type === "NewExpression" ? knownValueOf(value.callee) : undefined;
  const lineage = lineageOf(member?.parent.parent ?? (side === "static" ? value : made));
  return lineage.some((each) => each === owner) && (side === "static" || !lineage.some(returnsOtherObject));
}

/** A class and those of its ancestors that are known. */
export function lineageOf(node: Node | null | undefined): ClassNode[] {
  const lineage: ClassNode[] = [];
  for (
    let at = node;
    at && isClass(at) && lineage.length < MAX_ANCESTORS;
    at = at.superClass && knownValueOf(at.superClass)
  )
    lineage.push(at);
  return lineage;
}

// Whether `new` may give an object that is no instance of the class:
//   class Cached { constructor() { return cache; } }
export function returnsOtherObject(node: ClassNode): boolean {
  const code = constructorOf(node.body);
  return code !== undefined && resultsOf(code).length > 0;
}
