// Lowering often has to wait for other rewrites, as where a module sits in a UMD wrapper. Meanwhile they must leave the
// helpers, the module objects and the function around a bundle alone: once inlined or split, those are not recognised.
import type { Binding } from "../../analysis/binding.js";
import { bodyOf } from "../../analysis/body.js";
import { holderOf } from "../../analysis/calls.js";
import type { FunctionNode, Node } from "../../syntax/tree/nodes.js";
import type { Editor } from "../editor/editor.js";

export class Reserved {
  readonly #bindings = new Set<Binding>();
  readonly #regions = new Set<Node>();
  #releasedAt = -1;

  /** One that is unused may go. One that is only passed to a helper is reserved when first asked about. */
  has(binding: Binding): boolean {
    if (this.#bindings.size === 0 || binding.reads.length === 0) return false;
    if (binding.reads.length === 1 && this.#isPassedToHelper(binding.reads[0] as Node)) this.add(binding);
    return this.#bindings.has(binding);
  }

  #isPassedToHelper(read: Node): boolean {
    const callee = read.parent?.type === "CallExpression" && read.parent.arguments[0] === read && read.parent.callee;
    return Boolean(callee && callee.type === "Identifier" && callee.binding && this.#bindings.has(callee.binding));
  }

  hasRegion(fn: Node): boolean {
    return this.#regions.has(fn);
  }

  addRegion(fn: Node): void {
    this.#regions.add(fn);
  }

  add(binding: Binding): void {
    this.#bindings.add(binding);
  }

  /** With the names that it has for built-ins. */
  addHelper(fn: FunctionNode): void {
    for (const binding of [holderOf(fn), ...bodyOf(fn).free])
      if (binding && binding.kind !== "global") this.add(binding);
  }

  /** Puts them back on the worklist, unless nothing has changed since they were last there: it would never empty. */
  release(editor: Editor): void {
    if (editor.clock !== this.#releasedAt) {
      for (const binding of this.#bindings) if (binding.reads.length > 0) editor.touched.add(binding);
    }
    for (const fn of this.#regions) editor.touch(fn);
    this.#releasedAt = editor.clock;
    this.#bindings.clear();
    this.#regions.clear();
  }
}
