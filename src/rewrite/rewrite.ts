// One round of rewriting: sweeps over the tree until one finds nothing to do.
import { hostOf, type Binding } from "../analysis/binding.js";
import { definitionOf } from "../analysis/definitions.js";
import { proveInitialization } from "../analysis/initialization.js";
import type { Context } from "../inliner/context.js";
import type { Define } from "../inliner/defines.js";
import { contains, isClass, isFunction, statementAround, type FunctionNode, type Node } from "../syntax/tree.js";
import { pushChildren, walk } from "../syntax/walk.js";
import { applyDefines } from "./define.js";
import { fold } from "./fold.js";
import type { Log } from "./log.js";
import { settleNames } from "./rename.js";
import { FunctionRewriter } from "./rewrite-functions.js";
import { tryVariable } from "./rewrite-variables.js";
import { tidy } from "./tidy.js";
import { Workshop } from "./workshop.js";

const MAX_SWEEPS = 50;

/** Edits the tree, and says whether anything has changed. */
export function rewrite(context: Context, defines: readonly Define[], log: Log): boolean {
  const shop = new Workshop(context);
  const { editor } = shop;
  const sweeper = new Sweeper(shop, log);
  proveInitialization(context.facts, () => undefined);
  applyDefines(defines, shop);
  for (let count = 0, since = -1; count < MAX_SWEEPS && since < editor.clock; count++) {
    const start = editor.clock;

    if (count > 0) proveInitialization(context.facts, (binding) => editor.touched.add(binding));
    sweeper.sweep(since);
    since = start;
  }
  if (editor.clock > 0) settleNames(shop);
  return editor.clock > 0;
}

class Sweeper {
  readonly #functions: FunctionRewriter;

  constructor(
    private readonly shop: Workshop,
    private readonly log: Log,
  ) {
    this.#functions = new FunctionRewriter(shop, log);
  }

  /** Looks at what has been edited after the time `since`, or at everything if that is negative. */
  sweep(since: number): void {
    const { editor, context } = this.shop;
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
    for (const fn of immediate) if (contains(context.facts.program, fn)) this.#functions.tryImmediate(fn);
    const tried = new Set<Binding>();
    for (const binding of bindings) this.#functions.tryNamed(binding, tried);
    this.#drain();
    this.#tidy(Math.max(since, 0));
  }

  /** Gives the functions that are called where they stand, outermost first. */
  #fold(isFresh: (node: Node) => boolean): FunctionNode[] {
    const { program, dynamicNodes } = this.shop.context.facts;
    const immediate: FunctionNode[] = [];
    const stack: Node[] = [program];
    for (let node = stack.pop(); node; node = stack.pop()) {
      if (node.type === "Identifier") continue;
      if (isFunction(node)) {
        if (node.parent?.type === "CallExpression" || node.parent?.type === "MemberExpression") immediate.push(node);
        if (!isFresh(node) || dynamicNodes.get(node) === "asm") continue;
      }
      const replacements = fold(node, this.shop);
      if (replacements) for (const each of replacements.toReversed()) stack.push(each);
      else pushChildren(node, stack);
    }
    return immediate;
  }

  #tryValue(binding: Binding): void {
    const definition = definitionOf(binding);
    if (!definition) return;
    const { value } = definition;
    if (!value || (!isFunction(value) && !isClass(value))) tryVariable(definition, this.shop, this.log);
    else if (binding.reads.length === 0) this.#functions.tryNamed(binding, new Set());
  }

  /** What has just lost its last use, or all but one, goes at once: a chain of them would take a sweep for each link. */
  #drain(): void {
    const { touched } = this.shop.editor;
    const later: Binding[] = [];
    for (const binding of touched) {
      touched.delete(binding);
      later.push(binding);
      if (binding.reads.length <= 1) this.#tryValue(binding);
    }
    for (const binding of later) touched.add(binding);
  }

  #tidy(since: number): void {
    const { program } = this.shop.context.facts;
    const edited: Node[] = [];
    walk(program, (node) => {
      const isEdited = (node.editedAt ?? 0) > since;
      if (isEdited) edited.push(node);
      return isEdited;
    });
    for (const node of edited.reverse()) if (node === program || node.parent) tidy(node, this.shop);
  }
}

/** Whether anything has happened to a binding's value, or around its one use. */
function hasNews({ scope, reads, declarations, bearsName }: Binding, isFresh: (node: Node) => boolean): boolean {
  if (!isFresh(scope)) return false;
  if (isFresh(declarations[0]?.parent ?? scope)) return true;
  const [use] = reads.length === 1 ? reads : [];
  // A value may be held back by anything on the way to its use, a function only by the statement that it is used in.
  return use !== undefined && isFresh(bearsName ? statementAround(use) : hostOf(use));
}
