// Asks the gate about each edit as it is made. A plan asks first, so that it can decline with a reason. If a rewrite
// has forgotten to, the edit fails here, and the file is passed through unchanged.
import { bodyOf } from "../../analysis/body.js";
import type { Facts } from "../../analysis/facts.js";
import { closest, type Node, type Reader } from "../../syntax/tree/nodes.js";
import { whyNotEdited, yieldsToMarker } from "../gate.js";

/** What the user has asked for, which may change code that the gate protects. A define overrides every tool. */
export type Override = "marker" | "define";

export class Guard {
  /** Present while the edits for a marker or a define are being made. */
  override: Override | undefined = undefined;

  constructor(readonly facts: Facts) {}

  /** For a node whose text is about to change. */
  checkChange(node: Node): void {
    const reader = whyNotEdited(node, this, this.override === "marker");
    // Once an override has changed protected code, folding and cleanup may finish the work.
    if (reader && !isInEditedProtectedCode(node)) this.#refuse("change", node, reader);
  }

  /** For a node in whose place another is put. */
  checkReplacement(old: Node): void {
    const reader = old.protection?.reader;
    if (reader && !yieldsToMarker(reader)) this.#refuse("replace", old, reader);
  }

  /** For code that gets another parent. Hints and the text of a function go along with it. */
  checkMove(code: Node): void {
    const { hasImmovableCode, isChunk } = this.facts.toolPatterns;
    const reader = hasImmovableCode && !isChunk && bodyOf(code).immovableFor;
    if (reader && !yieldsToMarker(reader)) this.#refuse("move", code, reader);
  }

  /** For each node that leaves the tree. Under a marker, what a tool needs lives on in the function's copies. */
  checkRemoval(node: Node): void {
    if (node.protection?.isNeeded && !this.override) this.#refuse("remove", node, node.protection.reader);
  }

  #refuse(verb: string, node: Node, reader: Reader): void {
    if (this.override === "define") return;
    throw new Error(`A rewrite has tried to ${verb} a ${node.type} that the gate protects (${reader})`);
  }
}

function isInEditedProtectedCode(node: Node): boolean {
  return !closest(node, ({ protection, editedAt }) => protection?.isReadOnly === true && editedAt === undefined);
}
