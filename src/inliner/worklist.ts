// The worklist: the nodes and bindings that the rewrites should try next. It starts with the whole file. After that,
// work has three sources:
//   - An edit stamps its number (`editedAt`) on each node from itself up to the root.
//   - An edit puts each binding that has gained or lost a use into `editor.touched`.
//   - A new fact about a binding, such as its value, marks the paths from its uses up to the root.
// `take` walks down the stamped and marked paths only, and collects what it passes.
import { Binding, isWrittenByClosure, relaxFacts } from "../analysis/binding.js";
import { holdsFunction } from "../analysis/call-sites.js";
import { callOf } from "../analysis/calls.js";
import { definitionOf, isAnnotated, isConstant, type Definition } from "../analysis/definitions.js";
import type { Facts } from "../analysis/facts.js";
import { isPureFunction } from "../analysis/purity.js";
import { isPlainPrimitive, truthOf } from "../analysis/values.js";
import { isCallee, isFunction, type FunctionNode, type Identifier, type Node } from "../syntax/tree/nodes.js";
import { pushChildren, walk } from "../syntax/tree/walk.js";
import { Declines } from "./declines.js";
import type { Editor } from "./editor/editor.js";

export interface WorkBatch {
  /** The functions that are invoked where they are written, outermost first. */
  immediates: Iterable<FunctionNode>;
  /** The bindings to try, those of outer scopes first. */
  bindings: readonly Binding[];
}

/** Runs the `enter` hooks on a node. Gives its replacements, if a hook has replaced it. */
export type Enter = (node: Node) => Node[] | undefined;

export class Worklist {
  readonly declines = new Declines();
  /** The number of the latest edit that a batch has covered, or -1 before the first batch. */
  #seenUpTo = -1;
  /** The nodes on the paths from the root to code that is unedited but should be tried again. */
  #marked = new Set<Node>();
  /** The constants whose uses have been queued because the value may decide a test. This happens once for each. */
  readonly #queuedForValue = new Set<Binding>();
  /** The functions whose calls have been queued because they have turned out to be pure. */
  readonly #queuedForPurity = new Set<Binding>();
  /** The bindings whose one remaining use, in a comma expression, has been queued. */
  readonly #queuedForLastUse = new Set<Binding>();
  /**
   * The bindings that have changed since `takeChangedFunctions` was last called. Absent before the first call, when all
   * count.
   */
  #changed: Set<Binding> | undefined;

  constructor(
    private readonly facts: Facts,
    private readonly editor: Editor,
  ) {}

  get isEmpty(): boolean {
    return this.#seenUpTo === this.editor.clock && this.#marked.size === 0 && this.editor.touched.size === 0;
  }

  /** Queues a binding, and the code that uses it. */
  addWithUses(binding: Binding, uses: readonly Identifier[] = binding.reads): void {
    this.editor.touched.add(binding);
    for (const use of uses) this.#markPathTo(use.parent);
  }

  /** Queues a node and all that is in it. */
  addCode(code: Node): void {
    walk(code, (node) => {
      this.#markPathTo(node);
      return true;
    });
  }

  #markPathTo(node: Node | null): void {
    for (let at = node; at && !this.#marked.has(at); at = at.parent) this.#marked.add(at);
  }

  /** Takes a binding off the list just before the rewrites try it, since they will see all edits so far. */
  dequeue(binding: Binding): void {
    this.declines.noteAsked(binding, this.editor.clock);
    if (this.editor.touched.delete(binding)) this.#noteChanged(binding);
  }

  #noteChanged(binding: Binding): void {
    this.#changed?.add(binding);
    if (isOnlyCalledIndirectly(binding)) this.#queueOnce(binding, binding.reads, this.#queuedForLastUse);
  }

  /**
   * Takes the next batch. It calls `enter` on each node that is new or has changed, and gives the functions and
   * bindings to try.
   */
  take(enter: Enter): WorkBatch {
    const { editor, facts } = this;
    for (const binding of editor.narrowed)
      if (binding.declarations.length > 0 && binding.reads.length > 0 && !isWrittenByClosure(binding))
        this.addWithUses(binding);
    editor.narrowed.clear();
    const [since, marked] = [this.#seenUpTo, this.#marked];
    this.#seenUpTo = editor.clock;
    this.#marked = new Set();
    const immediates = this.#walk(since, marked, enter);
    const touched = [...editor.touched].filter(hasOneDeclaration);
    const bindings = since < 0 ? facts.bindings.filter(hasOneDeclaration) : touched.toSorted(byOrder);
    editor.touched.clear();
    for (const binding of touched) this.#noteChanged(binding);
    return { immediates, bindings };
  }

  /** The bindings of the functions that have changed since the last call, those of outer scopes first. */
  takeChangedFunctions(): readonly Binding[] {
    const changed = this.#changed;
    this.#changed = new Set();
    return changed ? [...changed].filter(holdsFunction).sort(byOrder) : this.facts.bindings.filter(holdsFunction);
  }

  /** Gives a batch of what was declined earlier and may no longer be blocked. */
  review(): WorkBatch {
    const { declines, editor, facts } = this;
    const due = declines.review(facts.program, editor.clock);
    if (!due) return { immediates: [], bindings: [] };
    for (const binding of facts.bindings) if (relaxFacts(binding)) this.addWithUses(binding);
    const bindings = due
      .filter((each) => each instanceof Binding)
      .filter(hasOneDeclaration)
      .sort(byOrder);
    // Retry values that side effects blocked from last to first: once the later one has moved, the earlier need not
    // cross it.
    const isHeldBack = (binding: Binding) => declines.reasonFor(binding) === "class-effects";
    return {
      immediates: due.filter((each): each is FunctionNode => !(each instanceof Binding)),
      bindings: [...bindings.filter(isHeldBack).reverse(), ...bindings.filter((each) => !isHeldBack(each))],
    };
  }

  /**
   * Calls `enter` on the code that was edited after `since` or is `marked`, or on all code if `since` is negative.
   * Gives the immediately invoked functions that it passes.
   */
  #walk(since: number, marked: ReadonlySet<Node>, enter: Enter): FunctionNode[] {
    const { program, dynamicNodes } = this.facts;
    const immediates: FunctionNode[] = [];
    const stack: Node[] = [program];
    for (let node = stack.pop(); node; node = stack.pop()) {
      if (node.type === "Identifier") {
        if (since >= 0 && node.binding) this.#noteChangeAt(node, node.binding, marked);
        continue;
      }
      if (node.type === "Literal") continue;
      if (isFunction(node)) {
        if (callOf(node)) immediates.push(node);
        if (dynamicNodes.get(node) === "asm") continue;
      }
      if (since >= 0 && isSelfContained(node)) {
        if (marked.has(node)) this.declines.noteNewFactIn(node);
        else if ((node.editedAt ?? 0) <= since) continue;
      }
      const replacements = enter(node);
      if (replacements) for (const each of replacements.toReversed()) stack.push(each);
      else pushChildren(node, stack);
    }
    return immediates;
  }

  /**
   * Queues the binding of an identifier that the walk has reached, if the statement or function around it has changed.
   */
  #noteChangeAt(identifier: Identifier, binding: Binding, marked: ReadonlySet<Node>): void {
    if (binding.kind === "parameter") return;
    let unit: Node = identifier;
    while (unit.parent && !isSelfContained(unit)) unit = unit.parent;
    // A new fact without an edit does not queue a declined binding: the next review retries that anyway.
    const isDue =
      (unit.editedAt ?? 0) > this.declines.askedAt(binding) || (marked.has(unit) && !this.declines.reasonFor(binding));
    if (isDue) this.editor.touched.add(binding);
    else this.#noteChanged(binding);
    if (identifier.role === "declare") this.#queueUsesOfValue(binding);
  }

  /** Queues the uses of a constant, where its value may let a test be folded or a call be dropped. */
  #queueUsesOfValue(binding: Binding): void {
    const definition = !this.#queuedForPurity.has(binding) && isConstant(binding) ? definitionOf(binding) : undefined;
    if (!definition?.value) return;
    if (hasDroppableCalls(definition)) this.#queueOnce(binding, binding.reads, this.#queuedForPurity);
    else if (!this.#queuedForValue.has(binding) && canDecideTests(definition.value)) {
      const uses = binding.reads.filter((use) => !isCalleeOrObject(use));
      this.#queueOnce(binding, uses, this.#queuedForValue);
    }
  }

  #queueOnce(binding: Binding, uses: readonly Identifier[], queued: Set<Binding>): void {
    if (uses.length === 0 || queued.has(binding)) return;
    queued.add(binding);
    this.addWithUses(binding, uses);
  }
}

function hasOneDeclaration({ declarations, kind }: Binding): boolean {
  return declarations.length === 1 && kind !== "parameter";
}

function byOrder(a: Binding, b: Binding): number {
  return a.order - b.order;
}

/**
 * Whether the one use of a binding stands in a comma expression. `(0, f)()` is folded only once it is the last use of
 * `f`.
 */
function isOnlyCalledIndirectly({ reads }: Binding): boolean {
  return reads.length === 1 && reads[0]?.parent?.type === "SequenceExpression";
}

/**
 * Whether a node is a unit of work: a statement, function, member or the like. The walk skips a unit that has not
 * changed, since what can be done inside it does not depend on the code around it.
 */
function isSelfContained(node: Node): boolean {
  return node.rank !== undefined || SELF_CONTAINED.has(node.type);
}

const SELF_CONTAINED = new Set<Node["type"]>([
  "ArrowFunctionExpression",
  "BlockStatement",
  "CatchClause",
  "DoWhileStatement",
  "ForInStatement",
  "ForOfStatement",
  "ForStatement",
  "FunctionDeclaration",
  "FunctionExpression",
  "MethodDefinition",
  "Program",
  "Property",
  "PropertyDefinition",
  "StaticBlock",
  "SwitchStatement",
  "WhileStatement",
]);

function hasDroppableCalls(definition: Definition): boolean {
  const { value } = definition;
  return Boolean(value && isFunction(value) && (isPureFunction(value) || isAnnotated(definition, "no-side-effects")));
}

/**
 * Whether a value may let a test or an operator be folded. A function counts only if an edit has put it there, as the
 * first batch has handled the others.
 */
function canDecideTests(value: Node): boolean {
  return isFunction(value) ? value.slot !== undefined : truthOf(value) !== undefined || isPlainPrimitive(value);
}

/** Whether a use is `name()` or `name.key`. That may run any code, so knowing the value folds nothing. */
function isCalleeOrObject(use: Identifier): boolean {
  const { parent } = use;
  return isCallee(use) || (parent?.type === "MemberExpression" && parent.object === use);
}
