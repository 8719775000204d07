import type { Node, NodeOf } from "../../syntax/tree/nodes.js";
import { WHOLE, type Reference } from "./summary.js";
import { isChanged, memberOf } from "./syntax.js";

/** A read of an export: a name, or a member of a namespace or of an exports object. */
export interface Site {
  node: Node;
  /** The identifier that has to be set for the read to work. Absent for `require("./file").name`. */
  root: NodeOf<"Identifier"> | undefined;
}

export interface Imported extends Reference {
  /** The first specifier, member or `require` that names it. */
  first: Node;
  sites: Site[];
  /** It may have uses besides those. */
  hasUnseenUses: boolean;
}

export function unseenUse(reference: Reference, first: Node): Imported {
  return { ...reference, first, sites: [], hasUnseenUses: true };
}

// Only a read of one named member tells which export is meant:
//   Object.keys(powers);    clock.now = () => "noon";
export function memberRead(specifier: string, object: Node): Imported {
  const member = memberOf(object);
  if (!member || isChanged(member.node)) return unseenUse({ specifier, name: WHOLE }, object);
  const site = { node: member.node, root: object.type === "Identifier" ? object : undefined };
  return { specifier, name: member.name, first: member.node, sites: [site], hasUnseenUses: false };
}
