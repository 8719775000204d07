// Rewrites one tree to a fixed point. The driver takes batches of work from the worklist and offers them to the
// rewrites, whose edits put more work on the list. It stops when the list is empty and a retry of what was declined
// changes nothing.
import { enclosingFunctionOf, type Binding } from "../analysis/binding.js";
import { bodyOf } from "../analysis/body.js";
import { holderOf } from "../analysis/calls.js";
import { definitionOf, type Definition } from "../analysis/definitions.js";
import type { Facts } from "../analysis/facts.js";
import { proveInitialization } from "../analysis/flow/initialization.js";
import { unprotectFunctionTexts } from "../analysis/tool-patterns/function-text.js";
import { ownOrigins } from "../syntax/text/origins.js";
import { contains, isFunction, type Node } from "../syntax/tree/nodes.js";
import { walk } from "../syntax/tree/walk.js";
import { codeOf } from "./candidate.js";
import type { Context, InlinerSettings } from "./context.js";
import type { Define } from "./defines/read.js";
import { joinEnterHooks, tryDefinition, tryImmediate } from "./dispatch.js";
import { Editor } from "./editor/editor.js";
import { resolveNameClashes } from "./editor/rename.js";
import type { Log } from "./log.js";
import { isMarked } from "./markers.js";
import type { Rewrite, RewriteContext } from "./rewrite.js";
import { rewritesFor } from "./rewrites.js";
import { requestRoundForStaleFacts } from "./stale-facts.js";
import { typeRulesFor } from "./typescript/typed-rules.js";
import { Worklist, type Enter, type WorkBatch } from "./worklist.js";

/** Real code needs a few dozen batches. The limit only stops two rewrites that keep undoing each other. */
const MAX_BATCHES = 1000;

export interface PassResult {
  hasChanged: boolean;
  /** Why the result has to be parsed and rewritten again, if it has to. */
  roundCauses: ReadonlySet<string>;
}

export function contextOf(facts: Facts, settings: InlinerSettings): Context {
  // A file that has two parses gets only the rewrites that the user has asked for one by one.
  const limits = facts.hasTwoParses && { markedOnly: true, wholeProgram: undefined };
  const origins = ownOrigins("<input>", facts.source.text);
  return { ...settings, ...limits, facts, origins, types: typeRulesFor(facts), callerSizes: new Map() };
}

export function rewrite(given: Context, defines: readonly Define[], log: Log): PassResult {
  const editor = new Editor(given.facts, given.comment);
  const context = { ...given, editor, log };
  new Driver(rewritesFor(defines, context), context).run();
  if (editor.clock > 0) {
    resolveNameClashes(context);
    requestRoundForStaleFacts(context);
    log.forgetRemoved(given.facts.program);
  }
  return { hasChanged: editor.clock > 0, roundCauses: editor.roundCauses };
}

class Driver {
  readonly #worklist: Worklist;
  readonly #enter: Enter;
  #batches = 0;
  /** The number of the latest edit for which the `cleanUp` hooks have run. */
  #cleanUpTo = 0;
  /** The number of the latest edit at the time when initialisation was last proved. */
  #provedUpTo = 0;

  constructor(
    private readonly rewrites: readonly Rewrite[],
    private readonly context: RewriteContext,
  ) {
    this.#worklist = new Worklist(context.facts, context.editor);
    this.#enter = joinEnterHooks(rewrites, context);
  }

  run(): void {
    const { rewrites, context } = this;
    proveInitialization(context.facts);
    for (const rewrite of rewrites) rewrite.start?.(context);
    while (this.#batches < MAX_BATCHES) {
      this.#drain();
      this.#prove();
      this.#drain();
      const batches = this.#batches;
      const changed = this.#worklist.takeChangedFunctions();
      for (const rewrite of rewrites) rewrite.afterDrain?.(context, changed);
      this.#drain();
      this.#review();
      // A change in one of the later steps may enable an earlier one, so all are repeated until none finds work.
      if (!this.#worklist.isEmpty || this.#batches > batches || this.#provedUpTo < context.editor.clock) continue;
      for (const rewrite of rewrites) rewrite.atFixedPoint?.(context);
      if (this.#worklist.isEmpty) return;
    }
  }

  /** Retries what was declined, after dropping the cached facts that may have been the cause. */
  #review(): void {
    const { facts, callerSizes } = this.context;
    for (const code of unprotectFunctionTexts(facts)) this.#worklist.addCode(code);
    for (const caller of callerSizes.keys()) if (caller.editedAt !== undefined) callerSizes.delete(caller);
    this.#runBatch(this.#worklist.review());
  }

  /** Proves anew which uses run after their declaration, and queues the bindings for which that has improved. */
  #prove(): void {
    if (this.#provedUpTo === this.context.editor.clock) return;
    this.#provedUpTo = this.context.editor.clock;
    proveInitialization(this.context.facts, (binding) => this.#worklist.addWithUses(binding));
  }

  /** Works off the worklist until it is empty. */
  #drain(): void {
    while (!this.#worklist.isEmpty && this.#batches++ < MAX_BATCHES) this.#runBatch(this.#worklist.take(this.#enter));
  }

  /** Tries values before functions, since a function is easier to inline once its constants and dead code are gone. */
  #runBatch({ immediates, bindings }: WorkBatch): void {
    const functions = bindings.filter((binding) => !this.#tryValue(binding));
    this.#tryNewlyUnused();
    for (const fn of immediates)
      if (contains(this.context.facts.program, fn))
        this.#worklist.declines.noteOutcome(fn, tryImmediate(fn, this.rewrites, this.context));
    const visited = new Set<Binding>();
    for (const binding of functions) if (!visited.has(binding)) this.#tryFunction(binding, visited);
    this.#tryNewlyUnused();
    this.#cleanUp();
  }

  #tryDefinition(definition: Definition): void {
    this.#worklist.dequeue(definition.binding);
    this.#worklist.declines.noteOutcome(definition.binding, tryDefinition(definition, this.rewrites, this.context));
  }

  /** Tries the rewrites on a binding if `isValue` holds for it, and says whether it did. */
  #tryValue(binding: Binding): boolean {
    const definition = definitionOf(binding);
    if (!definition || !isValue(definition)) return false;
    this.#tryDefinition(definition);
    return true;
  }

  /** Tries the rewrites on a named function or class, but first on its predecessors. It skips those in `visited`. */
  #tryFunction(binding: Binding, visited: Set<Binding>): void {
    const stack = [{ binding, isReady: false }];
    for (let next = stack.pop(); next; next = stack.pop()) {
      const definition = definitionOf(next.binding);
      const code = definition && codeOf(definition);
      if (!code) continue;
      if (next.isReady) this.#tryDefinition(definition);
      else if (!visited.has(next.binding)) {
        visited.add(next.binding);
        stack.push({ binding: next.binding, isReady: true });
        for (const first of this.#predecessorsOf(definition, code)) stack.push({ binding: first, isReady: false });
      }
    }
  }

  /**
   * The functions to try before this one. In a chain of functions that are each used once, the caller goes first, so
   * that no body is moved twice. A marked function with several calls waits for what it refers to, so that the work
   * inside it is done once and not in each copy.
   */
  #predecessorsOf(definition: Definition, code: Node): Binding[] {
    const { reads } = definition.binding;
    const [use] = reads;
    if (reads.length === 1 && use) {
      const enclosing = enclosingFunctionOf(use);
      const caller = isFunction(enclosing) ? holderOf(enclosing) : undefined;
      return caller?.reads.length === 1 ? [caller] : [];
    }
    return isMarked(definition, this.context) ? [...bodyOf(code).free] : [];
  }

  /**
   * Tries at once the values that edits have left with at most one use. Removing one often frees the next, and waiting
   * would cost a batch for each link of such a chain. The other touched bindings stay queued.
   */
  #tryNewlyUnused(): void {
    const { touched } = this.context.editor;
    const later = new Set<Binding>();
    for (const binding of touched) {
      if (binding.reads.length <= 1 && this.#tryValue(binding)) later.delete(binding);
      else {
        touched.delete(binding);
        later.add(binding);
      }
    }
    for (const binding of later) touched.add(binding);
  }

  /** Runs the `cleanUp` hooks on the nodes that have been edited since the last time, children first. */
  #cleanUp(): void {
    const since = this.#cleanUpTo;
    this.#cleanUpTo = this.context.editor.clock;
    const edited: Node[] = [];
    walk(this.context.facts.program, (node) => {
      const isEdited = (node.editedAt ?? 0) > since;
      if (isEdited) edited.push(node);
      return isEdited;
    });
    for (const node of edited.reverse())
      for (const rewrite of this.rewrites)
        if (node.parent || node.type === "Program") rewrite.cleanUp?.(node, this.context);
  }
}

/**
 * Whether a definition is tried in the first half of a batch: any value but a function or class that is still in use.
 */
function isValue(definition: Definition): boolean {
  return !codeOf(definition) || definition.binding.reads.length === 0;
}
