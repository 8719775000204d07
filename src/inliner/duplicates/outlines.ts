// Groups functions by their _outline_, a cheap hash of their first nodes. That rules out nearly all pairs before any
// fingerprint is computed.
import type { Binding } from "../../analysis/binding.js";
import { namedFunctionOf, type NamedFunction } from "../../analysis/call-sites.js";
import type { FunctionNode, Node } from "../../syntax/tree/nodes.js";
import { pushChildren } from "../../syntax/tree/walk.js";
import { textOfKey } from "./fingerprint.js";

export class Outlines {
  readonly #known = new Map<Binding, number>();

  /** The groups of functions with equal outlines that contain a `changed` binding. In each, outer scopes come first. */
  groupsWith(changed: readonly Binding[]): NamedFunction[][] {
    const groups = new Map<number, NamedFunction[]>();
    for (const binding of changed) {
      const fn = namedFunctionOf(binding)?.value;
      if (!fn) continue;
      const outline = (fn.editedAt === undefined ? this.#known.get(binding) : undefined) ?? outlineOf(fn);
      this.#known.set(binding, outline);
      if (!groups.has(outline)) groups.set(outline, []);
    }
    this.#known.forEach((outline, binding) => {
      const group = groups.get(outline);
      const named = group && namedFunctionOf(binding);
      if (named) group.push(named);
    });
    return [...groups.values()]
      .filter((group) => group.length > 1)
      .map((group) => group.sort((a, b) => a.binding.order - b.binding.order));
  }
}

/** How many nodes an outline looks at. */
const OUTLINE_SIZE = 32;

/** A hash of a function's first nodes. Functions with equal fingerprints have equal outlines. */
function outlineOf(fn: FunctionNode): number {
  let hash = fn.params.length;
  const stack: Node[] = [fn.body];
  for (let count = 0, node = stack.pop(); node && count < OUTLINE_SIZE; count++, node = stack.pop()) {
    const word = node.type === "MemberExpression" && !node.computed ? textOfKey(node.property) : node.type;
    hash = (Math.imul(hash, 31) + word.length * 128 + word.charCodeAt(0)) | 0;
    pushChildren(node, stack);
  }
  return hash;
}
