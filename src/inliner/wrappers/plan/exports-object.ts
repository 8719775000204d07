// What is known of the object that a module exports, where all of its uses are in sight.
import { constantOf } from "../../../analysis/values.js";
import type { Expression, Node, NodeOf } from "../../../syntax/tree/nodes.js";
import type { InteropHelper } from "../helpers/templates.js";
import type { CallNode } from "./wrapper.js";

/** Another object that shows the members that the exports have when it is made. */
export interface View {
  /** The call or the literal that makes it. */
  node: Expression;
  /** Absent where that is the exports object itself. */
  parent: View | undefined;
  /** It has getters, copies, or nothing but a `default`. */
  members: "live" | "copied" | "none";
  /** Says what its `default` is. Absent for a plain copy, which has its parent's. */
  interop: Interop | undefined;
}

export interface Interop {
  call: CallNode;
  helper: InteropHelper;
  /** `default` was taken for the whole object, and followed as such. */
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
  /** Absent unless it is a plain store. */
  value: Node | undefined;
}

export class ExportsObject {
  readonly views: View[] = [];
  readonly reads: Read[] = [];
  readonly writes = new Map<string, Write[]>();
  /** By call, each decision about a `default`. */
  readonly interops = new Map<CallNode, Interop>();
  /** The `namespace.default`s that are the object itself. */
  readonly wholes: NodeOf<"MemberExpression">[] = [];
  /** By the name that it defines, each call of `Object.defineProperty` that marks it as an ES module. */
  readonly markers = new Map<string, CallNode>();
  /** The keys that are written as calls, with their values. */
  readonly disguisedKeys = new Map<Node, string>();
  /** Its keys are listed, or read by a name that is not known. */
  isListed = false;
  /** The same of one of its views, which have to stay then. */
  hasListedView = false;

  writesOf(name: string): Write[] {
    return this.writes.get(name) ?? [];
  }
}

export function interopOf(view: View | undefined): Interop | undefined {
  return view && (view.interop ?? interopOf(view.parent));
}

/** Otherwise the call gives the object, or its `default`. */
export function makesView({ helper, givesWhole }: Interop): boolean {
  return helper.kind === "to-esm" || (helper.kind === "default-holder" && givesWhole);
}

export function isNodeMode({ arguments: [, mode] }: CallNode, helper: InteropHelper): boolean {
  return helper.isNodeMode ?? Boolean(mode && constantOf(mode)?.value);
}
