// What a rewrite is to the driver, and what it works with.
import type { Binding } from "../analysis/binding.js";
import type { Call } from "../analysis/calls.js";
import type { FunctionNode, Node, NodeOf } from "../syntax/tree/nodes.js";
import type { Candidate } from "./candidate.js";
import type { Context } from "./context.js";
import type { Editor } from "./editor/editor.js";
import type { Log } from "./log.js";
import type { ReasonCode } from "./reasons.js";

/** All that a decision may depend on, and the means to carry it out. */
export interface RewriteContext extends Context {
  editor: Editor;
  log: Log;
}

/** `true` where the rewrite has edited the tree, a reason where it has declined, and nothing where it does not apply. */
export type Outcome = true | ReasonCode | undefined;

/**
 * The moments at which a rewrite is asked. Each but `start` comes again whenever an edit may have changed the answer, so
 * a rewrite must not apply to its own result.
 */
export interface Rewrite {
  /** Before all else. */
  start?(context: RewriteContext): void;
  /** By kind of node, parents first. Gives the nodes that stand there instead, if it has replaced the node. */
  enter?: {
    [Type in Exclude<Node["type"], "Identifier" | "Literal">]?: (
      node: NodeOf<Type>,
      context: RewriteContext,
    ) => Node[] | undefined;
  };
  /** For a function that is called where it stands. */
  immediate?(fn: FunctionNode, call: Call, context: RewriteContext): Outcome;
  /** For a name with one declaration, however often it is assigned, before `definition`. */
  variable?(binding: Binding, context: RewriteContext): true | undefined;
  /** For a name that is given a value once. `refusal` is the first that an earlier rewrite has given. */
  definition?(candidate: Candidate, context: RewriteContext, refusal: ReasonCode | undefined): Outcome;
  /** For a node with an edit below it, children first. */
  exit?(node: Node, context: RewriteContext): void;
  /** When the worklist is empty. `changed` are the names of the functions that have been on it since the last time. */
  finish?(context: RewriteContext, changed: readonly Binding[]): void;
}
