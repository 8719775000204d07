// One pass over one tree: asks the rewrites about all that is on the worklist, until it is empty.
import { enclosingFunctionOf, type Binding } from "../analysis/binding.js";
import { bodyOf } from "../analysis/body.js";
import { holderOf } from "../analysis/calls.js";
import { definitionOf, type Definition } from "../analysis/definitions.js";
import type { Facts } from "../analysis/facts.js";
import { proveInitialization } from "../analysis/flow/initialization.js";
import { unsealFunctionTexts } from "../analysis/spellings/function-text.js";
import { contains, isFunction, type Node } from "../syntax/tree/nodes.js";
import { walk } from "../syntax/tree/walk.js";
import { codeOf } from "./candidate.js";
import type { Context, InlinerSettings } from "./context.js";
import { Declines } from "./declines.js";
import type { Define } from "./defines/read.js";
import { Dispatcher } from "./dispatch.js";
import { Editor } from "./editor/editor.js";
import { settleNames } from "./editor/rename.js";
import type { Log } from "./log.js";
import { isMarked } from "./markers.js";
import type { RewriteContext } from "./rewrite.js";
import { rewritesFor } from "./rewrites.js";
import { requestRoundForStaleFacts } from "./stale-facts.js";
import { typeRulesFor } from "./typescript/typed-rules.js";
import { Worklist, type WorkBatch } from "./worklist.js";

/** Real code needs a few dozen. This only ends a fight between two rewrites. */
const MAX_BATCHES = 1000;

export interface PassResult {
  hasChanged: boolean;
  /** Why the result has to be parsed and rewritten again, if it has to. */
  roundCauses: ReadonlySet<string>;
}

export function contextOf(facts: Facts, settings: InlinerSettings): Context {
  // A file that has two parses gets only the rewrites that the user has asked for one by one.
  const limits = facts.hasTwoParses && { markedOnly: true, wholeProgram: undefined };
  return { ...settings, ...limits, facts, types: typeRulesFor(facts), callerSizes: new Map() };
}

export function rewrite(given: Context, defines: readonly Define[], log: Log): PassResult {
  const editor = new Editor(given.facts, given.comment);
  const context = { ...given, editor, log };
  new Driver(new Dispatcher(rewritesFor(defines), context), context).run();
  if (editor.clock > 0) {
    settleNames(context);
    requestRoundForStaleFacts(context);
    log.forgetWhatHasGone(given.facts.program);
  }
  return { hasChanged: editor.clock > 0, roundCauses: editor.roundCauses };
}

class Driver {
  readonly #worklist: Worklist;
  #batches = 0;
  /** The edits up to this one have been cleaned up after. */
  #cleanUpTo = 0;
  /** The same for the proofs of initialisation. */
  #provedUpTo = 0;

  constructor(
    private readonly dispatcher: Dispatcher,
    private readonly context: RewriteContext,
  ) {
    this.#worklist = new Worklist(context.facts, context.editor, new Declines());
  }

  run(): void {
    const { dispatcher } = this;
    const { facts, editor } = this.context;
    const worklist = this.#worklist;
    proveInitialization(facts, () => undefined);
    dispatcher.start();
    for (let isDone = false; !isDone && this.#batches < MAX_BATCHES;) {
      this.#drain();
      this.#prove();
      this.#drain();
      const batches = this.#batches;
      dispatcher.finish(worklist.takeChangedFunctions());
      this.#drain();
      this.#review();
      // What the last steps have changed may free work for any of the earlier ones.
      isDone = worklist.isEmpty && this.#batches === batches && this.#provedUpTo === editor.clock;
    }
  }

  #review(): void {
    const { facts, callerSizes } = this.context;
    for (const code of unsealFunctionTexts(facts)) this.#worklist.addCode(code);
    for (const caller of callerSizes.keys()) if (caller.editedAt !== undefined) callerSizes.delete(caller);
    this.#try(this.#worklist.review());
  }

  #prove(): void {
    if (this.#provedUpTo === this.context.editor.clock) return;
    this.#provedUpTo = this.context.editor.clock;
    proveInitialization(this.context.facts, (binding) => this.#worklist.addWithUses(binding));
  }

  #drain(): void {
    while (!this.#worklist.isEmpty && this.#batches++ < MAX_BATCHES) {
      this.#try(this.#worklist.take((node) => this.dispatcher.enter(node)));
    }
  }

  /** Values go first, since a function that has lost its constants and its dead code is easier to place. */
  #try({ immediates, bindings }: WorkBatch): void {
    const functions = bindings.filter((binding) => !this.#tryValue(binding));
    this.#tryNewlyUnused();
    for (const fn of immediates)
      if (contains(this.context.facts.program, fn))
        this.#worklist.declines.noteOutcome(fn, this.dispatcher.immediate(fn));
    const tried = new Set<Binding>();
    for (const binding of functions) if (!tried.has(binding)) this.#tryFunction(binding, tried);
    this.#tryNewlyUnused();
    this.#cleanUp();
  }

  #ask(definition: Definition): void {
    this.#worklist.dequeue(definition.binding);
    this.#worklist.declines.noteOutcome(definition.binding, this.dispatcher.definition(definition));
  }

  /** Says whether the name is that of a value. */
  #tryValue(binding: Binding): boolean {
    const definition = definitionOf(binding);
    if (!definition || !isValue(definition)) return false;
    this.#ask(definition);
    return true;
  }

  /** Tries a named function, after those that should go first. `tried` are done with for now. */
  #tryFunction(binding: Binding, tried: Set<Binding>): void {
    const stack = [{ binding, isReady: false }];
    for (let next = stack.pop(); next; next = stack.pop()) {
      const definition = definitionOf(next.binding);
      const code = definition && codeOf(definition);
      if (!code) continue;
      if (next.isReady) this.#ask(definition);
      else if (!tried.has(next.binding)) {
        tried.add(next.binding);
        stack.push({ binding: next.binding, isReady: true });
        for (const first of this.#predecessorsOf(definition, code)) stack.push({ binding: first, isReady: false });
      }
    }
  }

  /** A chain is inlined from the outside, so that no body moves twice. Copies are finished before they are made. */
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

  /** What has just lost its last use, or all but one, goes at once: a chain of them would take a batch for each link. */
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

  #cleanUp(): void {
    const since = this.#cleanUpTo;
    this.#cleanUpTo = this.context.editor.clock;
    const edited: Node[] = [];
    walk(this.context.facts.program, (node) => {
      const isEdited = (node.editedAt ?? 0) > since;
      if (isEdited) edited.push(node);
      return isEdited;
    });
    for (const node of edited.reverse()) this.dispatcher.exit(node);
  }
}

/** A function or class counts only once it is unused. */
function isValue(definition: Definition): boolean {
  return !codeOf(definition) || definition.binding.reads.length === 0;
}
