// Lowering often has to wait for other rewrites, as when a module is inside a UMD wrapper. Meanwhile those must leave
// the helpers, the module objects and the function around a bundle alone, since they would not be recognised once
// inlined or split. This class records what is reserved in that way.
import { bindingOf, type Binding } from "../../analysis/binding.js";
import { bodyOf } from "../../analysis/body.js";
import { holderOf } from "../../analysis/calls.js";
import type { FunctionNode, Node } from "../../syntax/tree/nodes.js";
import type { Editor } from "../editor/editor.js";

export class Reserved {
  readonly bindings = new Set<Binding>();
  /** The functions around the bundles in which modules have been lowered. */
  readonly regions = new Set<Node>();
  #releasedAt = -1;

  /**
   * Whether a binding is reserved. An unused one never is. One whose only use is as a helper's argument becomes
   * reserved here.
   */
  has(binding: Binding): boolean {
    if (this.bindings.size === 0 || binding.reads.length === 0) return false;
    const call = binding.reads.length === 1 ? binding.reads[0]?.parent : undefined;
    const callee = call?.type === "CallExpression" && call.arguments[0] === binding.reads[0] && bindingOf(call.callee);
    if (callee && this.bindings.has(callee)) this.bindings.add(binding);
    return this.bindings.has(binding);
  }

  /** Reserves a helper, and the variables that it references, such as its aliases for built-ins. */
  addHelper(fn: FunctionNode): void {
    for (const binding of [holderOf(fn), ...bodyOf(fn).free])
      if (binding && binding.kind !== "global") this.bindings.add(binding);
  }

  /**
   * Releases everything and puts it back on the worklist. Bindings are only requeued after an edit, or the worklist
   * would never empty.
   */
  release(editor: Editor): void {
    if (editor.clock !== this.#releasedAt) {
      for (const binding of this.bindings) if (binding.reads.length > 0) editor.touched.add(binding);
    }
    for (const fn of this.regions) editor.touch(fn);
    this.#releasedAt = editor.clock;
    this.bindings.clear();
    this.regions.clear();
  }
}
