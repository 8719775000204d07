// One round of rewriting: sweeps over the tree until one finds nothing to do.
import { enclosingFunctionOf, type Binding } from "../analysis/binding.js";
import { bodyOf } from "../analysis/body.js";
import { holderOf } from "../analysis/calls.js";
import { definitionOf, type Definition } from "../analysis/definitions.js";
import type { Facts } from "../analysis/facts.js";
import { proveInitialization } from "../analysis/initialization.js";
import { contains, isFunction, statementAround, type FunctionNode, type Node } from "../syntax/tree/nodes.js";
import { pushChildren, walk } from "../syntax/tree/walk.js";
import { codeOf } from "./candidate.js";
import type { Context, Settings } from "./context.js";
import type { Define } from "./defines/plan.js";
import { Dispatcher } from "./dispatch.js";
import { Editor } from "./editor/editor.js";
import { settleNames } from "./editor/rename.js";
import type { Log } from "./log.js";
import { isMarked } from "./markers.js";
import type { RewriteContext } from "./rewrite.js";
import { rewritesFor } from "./rewrites.js";
import { typeRulesFor } from "./typescript/typed-rules.js";

const MAX_SWEEPS = 50;

export function contextOf(facts: Facts, settings: Settings): Context {
  return { ...settings, facts, types: typeRulesFor(facts), callerSizes: new Map() };
}

/** Edits the tree, and says whether anything has changed. */
export function rewrite(given: Context, defines: readonly Define[], log: Log): boolean {
  const editor = new Editor(given.facts, given.comment);
  const context = { ...given, editor, log };
  const dispatcher = new Dispatcher(rewritesFor(defines), context);
  const sweeper = new Sweeper(dispatcher, context);
  proveInitialization(context.facts, () => undefined);
  dispatcher.start();
  for (let count = 0, since = -1; count < MAX_SWEEPS && since < editor.clock; count++) {
    const start = editor.clock;
    if (count > 0) proveInitialization(context.facts, (binding) => editor.touched.add(binding));
    sweeper.sweep(since);
    if (editor.clock === start) dispatcher.finish();
    since = start;
  }
  if (editor.clock > 0) settleNames(context);
  return editor.clock > 0;
}

class Sweeper {
  constructor(
    private readonly dispatcher: Dispatcher,
    private readonly context: RewriteContext,
  ) {}

  /** Looks at what has been edited after the time `since`, or at everything if that is negative. */
  sweep(since: number): void {
    const { context } = this;
    const { editor } = context;
    const isFresh = (node: Node) => (node.editedAt ?? 0) > since;
    const immediate = this.#fold(isFresh);
    const bindings = context.facts.bindings.filter(
      (binding) =>
        binding.declarations.length === 1 &&
        binding.kind !== "parameter" &&
        (since < 0 || editor.touched.has(binding) || hasNews(binding, isFresh)),
    );
    editor.touched.clear();
    for (const binding of bindings) this.#tryValue(binding);
    this.#drain();
    for (const fn of immediate) if (contains(context.facts.program, fn)) this.dispatcher.immediate(fn);
    const tried = new Set<Binding>();
    for (const binding of bindings) this.#tryFunction(binding, tried);
    this.#drain();
    this.#tidy(Math.max(since, 0));
  }

  /** Gives the functions that are called where they stand, outermost first. */
  #fold(isFresh: (node: Node) => boolean): FunctionNode[] {
    const { program, dynamicNodes } = this.context.facts;
    const immediate: FunctionNode[] = [];
    const stack: Node[] = [program];
    for (let node = stack.pop(); node; node = stack.pop()) {
      if (node.type === "Identifier") continue;
      if (isFunction(node)) {
        if (node.parent?.type === "CallExpression" || node.parent?.type === "MemberExpression") immediate.push(node);
        if (!isFresh(node) || dynamicNodes.get(node) === "asm") continue;
      }
      const replacements = this.dispatcher.enter(node);
      if (replacements) for (const each of replacements.toReversed()) stack.push(each);
      else pushChildren(node, stack);
    }
    return immediate;
  }

  #tryValue(binding: Binding): void {
    const definition = definitionOf(binding);
    if (!definition) return;
    if (!codeOf(definition) || binding.reads.length === 0) this.dispatcher.definition(definition);
  }

  /** Tries a named function, after those that should go first. `tried` are done with for now. */
  #tryFunction(binding: Binding, tried: Set<Binding>): void {
    const stack = [{ binding, isReady: false }];
    for (let next = stack.pop(); next; next = stack.pop()) {
      const definition = definitionOf(next.binding);
      const code = definition && codeOf(definition);
      if (!code) continue;
      if (next.isReady) this.dispatcher.definition(definition);
      else if (!tried.has(next.binding)) {
        tried.add(next.binding);
        stack.push({ binding: next.binding, isReady: true });
        for (const first of this.#predecessorsOf(definition, code)) stack.push({ binding: first, isReady: false });
      }
    }
  }

  /** A chain is opened from the outside, so that no body moves twice. Copies are finished before they are made. */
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

  /** What has just lost its last use, or all but one, goes at once: a chain of them would take a sweep for each link. */
  #drain(): void {
    const { touched } = this.context.editor;
    const later: Binding[] = [];
    for (const binding of touched) {
      touched.delete(binding);
      later.push(binding);
      if (binding.reads.length <= 1) this.#tryValue(binding);
    }
    for (const binding of later) touched.add(binding);
  }

  #tidy(since: number): void {
    const { program } = this.context.facts;
    const edited: Node[] = [];
    walk(program, (node) => {
      const isEdited = (node.editedAt ?? 0) > since;
      if (isEdited) edited.push(node);
      return isEdited;
    });
    for (const node of edited.reverse()) this.dispatcher.exit(node);
  }
}

/** Whether anything has happened to a binding's value, or around its one use. */
function hasNews({ scope, reads, declarations, bearsName }: Binding, isFresh: (node: Node) => boolean): boolean {
  if (!isFresh(scope)) return false;
  if (isFresh(declarations[0]?.parent ?? scope)) return true;
  const [use] = reads.length === 1 ? reads : [];
  // A value may be held back by anything on the way to its use, a function only by the statement that it is used in.
  return use !== undefined && isFresh(bearsName ? statementAround(use) : enclosingFunctionOf(use));
}
