// The private members of one class, and their uses.
import { hasEffect, OBSERVABLE } from "../../analysis/effects.js";
import { append } from "../../syntax/collections.js";
import { parentOf, type Node, type NodeOf } from "../../syntax/tree/nodes.js";
import { nodesIn } from "../../syntax/tree/walk.js";
import { lineageOf, returnsOtherObject, sideOf } from "../methods/receiver.js";

export type PrivateMethod = NodeOf<"MethodDefinition">;

export interface PrivateMembers {
  body: NodeOf<"ClassBody">;
  /** A getter and a setter share a name. */
  declared: Map<string, Node[]>;
  /** The member expressions and `#name in` tests. Those that refer to the same name of an inner class count too. */
  uses: Map<string, Node[]>;
  /** The names that are used outside private methods, or by a private method that is itself reachable. */
  reachable: Set<string>;
}

export function privateNameOf(node: Node): string | undefined {
  const key = node.type === "MemberExpression" ? node.property : "key" in node ? node.key : node;
  return key.type === "PrivateIdentifier" ? key.name : undefined;
}

export function isPrivateMethod(node: Node): node is PrivateMethod {
  return node.type === "MethodDefinition" && node.key.type === "PrivateIdentifier";
}

/** Collects the private members of a class. The uses in a method that `stays` count as reachable. */
export function privateMembersOf(body: NodeOf<"ClassBody">, stays: (method: PrivateMethod) => boolean): PrivateMembers {
  const members: PrivateMembers = { body, declared: new Map(), uses: new Map(), reachable: new Set() };
  const { declared, uses, reachable } = members;
  const usedBy = new Map<Node, string[]>();
  for (const member of body.body) {
    const own = privateNameOf(member);
    if (own !== undefined) append(declared, own, member);
    const names: string[] = [];
    for (const node of nodesIn(member)) {
      const name =
        node.type === "MemberExpression" || node.type === "PrivateIdentifier" ? privateNameOf(node) : undefined;
      if (name === undefined) continue;
      names.push(name);
      append(uses, name, node);
    }
    if (isPrivateMethod(member) && !stays(member)) usedBy.set(member, names);
    else for (const name of names) reachable.add(name);
  }
  for (const name of reachable) {
    for (const member of declared.get(name) ?? []) for (const used of usedBy.get(member) ?? []) reachable.add(used);
  }
  return members;
}

// Giving an object the private members of a class twice throws, and a base class decides which object gets them. So
// removing the last such member may remove an error:
//   class Base { constructor(o) { return o; } }  class Stamp extends Base { #mark() {} }  new Stamp(o); new Stamp(o);
export function guardsAgainstSecondConstruction(body: NodeOf<"ClassBody">, leaving: readonly Node[]): boolean {
  const [, ...ancestors] = lineageOf(parentOf(body));
  const root = ancestors.at(-1) ?? parentOf(body);
  const isFresh = !("superClass" in root && root.superClass) && !ancestors.some(returnsOtherObject);
  if (isFresh || leaving.every((member) => sideOf(member) === "static")) return false;
  const others = body.body.filter((member) => sideOf(member) === "instance" && !leaving.includes(member));
  if (others.some(isPrivateMethod)) return false;
  const field = others.find(({ type }) => type === "PropertyDefinition");
  if (field?.type !== "PropertyDefinition" || privateNameOf(field) === undefined) return true;
  return field.value != null && hasEffect(field.value, OBSERVABLE);
}
