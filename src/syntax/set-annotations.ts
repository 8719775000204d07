// Changes the annotations of a tree that has been parsed and not yet analysed, for a caller that knows more than the
// comments say.
import { addAnnotations } from "./annotations.js";
import type { ParseNotes } from "./link.js";
import type { Annotation, Node } from "./tree/nodes.js";

/** Has the effect of a `@__NOINLINE__` comment before the node. */
export function addNoinline(node: Node, notes: ParseNotes): void {
  if (node.annotations?.has("noinline")) return;
  addAnnotations(node, ["noinline"]);
  notes.annotated.push(node);
}

/** Returns whether the node had it. */
export function removeAnnotation(node: Node, annotation: Annotation): boolean {
  if (!node.annotations?.has(annotation)) return false;
  node.annotations = new Set([...node.annotations].filter((each) => each !== annotation));
  return true;
}
