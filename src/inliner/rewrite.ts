// The interface between the driver and a rewrite.
import type { Binding } from "../analysis/binding.js";
import type { Call } from "../analysis/calls.js";
import type { FunctionNode, Node, NodeOf } from "../syntax/tree/nodes.js";
import type { Candidate } from "./candidate.js";
import type { Context } from "./context.js";
import type { Editor } from "./editor/editor.js";
import type { Log } from "./log.js";
import type { ReasonCode } from "./reasons.js";

/** The facts and settings that a rewrite decides by, the editor that changes the tree, and the log of what was done. */
export interface RewriteContext extends Context {
  editor: Editor;
  log: Log;
}

/**
 * `true` where the rewrite has edited the tree, a reason where it has declined, and nothing where it does not apply.
 */
export type Outcome = true | ReasonCode | undefined;

/**
 * The hooks through which the driver calls a rewrite. All but `start` are called again whenever an edit may have
 * changed the answer, so a rewrite must not apply to its own result.
 */
export interface Rewrite {
  /** Called once, before any other hook. */
  start?(context: RewriteContext): void;
  /**
   * Called for each new or edited node of a type, parents first. A hook that replaces the node returns the
   * replacements.
   */
  enter?: {
    [Type in Exclude<Node["type"], "Identifier" | "Literal">]?: (
      node: NodeOf<Type>,
      context: RewriteContext,
    ) => Node[] | undefined;
  };
  /** Called for a function that is invoked where it is written, as in `(() => { … })()`. */
  immediate?(fn: FunctionNode, call: Call, context: RewriteContext): Outcome;
  /** Called for a variable with one declaration, also if it is reassigned. Returning `true` skips `definition`. */
  variable?(binding: Binding, context: RewriteContext): true | undefined;
  /**
   * Called for a name that gets its value once. `refusal` is the first reason that an earlier rewrite has given for it.
   */
  definition?(candidate: Candidate, context: RewriteContext, refusal: ReasonCode | undefined): Outcome;
  /** Called after each batch of work for each node with an edit at or below it, children first. */
  cleanUp?(node: Node, context: RewriteContext): void;
  /**
   * Called each time that the worklist has run empty, for work on the file as a whole. `changed` holds the named
   * functions that have been on the worklist since the last call.
   */
  afterDrain?(context: RewriteContext, changed: readonly Binding[]): void;
  /** Called only when no other hook finds anything to do, for work that costs too much to repeat after each drain. */
  atFixedPoint?(context: RewriteContext): void;
}
