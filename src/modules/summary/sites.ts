// The places where a file reads an export of another.
import type { Binding } from "../../analysis/binding.js";
import { WHOLE, type Reference } from "../../analysis/module-entries.js";
import type { Node, NodeOf } from "../../syntax/tree/nodes.js";
import { isChanged, memberOf } from "./syntax.js";

/** A read of an export: a name, or a member of a namespace or of an exports object. */
export interface Site {
  node: Node;
  /**
   * The variable through which the read goes, which must be initialised by then. Absent for `require("./file").name`.
   */
  root: NodeOf<"Identifier"> | undefined;
}

/** One export of another module, with the places where this file reads it. */
export interface Imported extends Reference {
  /** The offset of the first specifier, member or `require` that names it. */
  at: number;
  sites: Site[];
  /** It may have uses besides `sites`. */
  hasUnseenUses: boolean;
}

export function unseenUse(reference: Reference, { start }: Pick<Node, "start">): Imported {
  return { ...reference, at: start, sites: [], hasUnseenUses: true };
}

/** The reads of a variable that holds one export. */
export function variableReads(reference: Reference, { start }: Node, { reads }: Binding): Imported {
  return { ...reference, at: start, sites: reads.map((use) => ({ node: use, root: use })), hasUnseenUses: false };
}

// Only a read of one named member tells which export is meant:
//   Object.keys(powers);    clock.now = () => "noon";
export function memberRead(specifier: string, object: Node): Imported {
  const member = memberOf(object);
  if (!member || isChanged(member.node)) return unseenUse({ specifier, name: WHOLE }, object);
  const site = { node: member.node, root: object.type === "Identifier" ? object : undefined };
  return { specifier, name: member.name, at: member.node.start, sites: [site], hasUnseenUses: false };
}
