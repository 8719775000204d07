// What is known about a module's exports object, once all of its uses have been found.
import { constantOf } from "../../../analysis/values.js";
import type { CallNode, Expression, Node, NodeOf } from "../../../syntax/tree/nodes.js";
import type { InteropHelper } from "../templates.js";

/** A namespace or a copy: another object with the members that the exports object has when the view is created. */
export interface View {
  /** The call or the literal that makes it. */
  node: Expression;
  /** The view that this one is made from. Absent if it is made from the exports object itself. */
  parent: View | undefined;
  /** Whether it has getters for the members, copies of them, or only a `default`. */
  members: "live" | "copied" | "none";
  /** The helper call that decides its `default`. Absent for a plain copy, which has its parent's. */
  interop: Interop | undefined;
}

export interface Interop {
  call: CallNode;
  helper: InteropHelper;
  /** The search has assumed that `default` is the whole exports object, and followed it as such. */
  givesWhole: boolean;
}

export interface Read {
  /** A member expression, a property of a pattern, or for a test `"name" in object`. */
  node: Node;
  kind: "read" | "method" | "test";
  name: string;
  view: View | undefined;
}

export interface Write {
  /** An assignment, an update or the like, or a call of `Object.defineProperty`. */
  node: Node;
  /** The stored value. Absent unless the write is a plain assignment. */
  value: Node | undefined;
}

export class ExportsObject {
  readonly views: View[] = [];
  readonly reads: Read[] = [];
  readonly writes = new Map<string, Write[]>();
  /** The calls of interop helpers, each with what it decides about `default`. */
  readonly interops = new Map<CallNode, Interop>();
  /** The accesses `namespace.default` that evaluate to the exports object itself. */
  readonly wholes: NodeOf<"MemberExpression">[] = [];
  /** By the name that it defines, each call of `Object.defineProperty` that marks it as an ES module. */
  readonly markers = new Map<string, CallNode>();
  /** The keys that are written as calls, such as `" useId ".trim()`, with their values. */
  readonly disguisedKeys = new Map<Node, string>();
  /** Its keys are enumerated, or it is read with an unknown key. */
  isListed = false;
  /** One of its views is enumerated or read with an unknown key, so the views have to stay. */
  hasListedView = false;

  writesOf(name: string): Write[] {
    return this.writes.get(name) ?? [];
  }
}

export function interopOf(view: View | undefined): Interop | undefined {
  return view && (view.interop ?? interopOf(view.parent));
}

/** Whether a helper call creates a view. Otherwise it returns the exports object, or its `default`. */
export function makesView({ helper, givesWhole }: Interop): boolean {
  return helper.kind === "to-esm" || (helper.kind === "default-holder" && givesWhole);
}

export function isNodeMode({ arguments: [, mode] }: CallNode, helper: InteropHelper): boolean {
  return helper.isNodeMode ?? Boolean(mode && constantOf(mode)?.value);
}
