import type { Facts } from "../../analysis/facts.js";
import { annotationsIn } from "../../syntax/annotations.js";
import type { Node } from "../../syntax/tree/nodes.js";

const marked = new WeakMap<Facts, ReadonlySet<number>>();

/** Whether `@noinline` stands before a method, or before the statement that assigns one. It holds for copies too. */
export function isMarkedToStay(method: Node, facts: Facts): boolean {
  let starts = marked.get(facts);
  if (!starts) {
    const { source } = facts;
    const markers = source.strayAnnotations.filter(({ comment }) =>
      annotationsIn(source.slice(comment)).includes("noinline"),
    );
    marked.set(facts, (starts = new Set(markers.map(({ node }) => node.start))));
  }
  return starts.has(method.start);
}
