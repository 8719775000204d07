// What deserves another look. An edit marks the path from itself to the root, and queues the bindings that it has given
// or cost a use. A walk along those paths then finds the nodes and names that the edit may have enabled.
import { Binding, isWrittenByClosure, relaxFacts } from "../analysis/binding.js";
import { namesFunction } from "../analysis/call-sites.js";
import { callOf } from "../analysis/calls.js";
import { definitionOf, isAnnotated, isConstant, type Definition } from "../analysis/definitions.js";
import type { Facts } from "../analysis/facts.js";
import { isPureFunction } from "../analysis/purity.js";
import { isPlainPrimitive, truthOf } from "../analysis/values.js";
import { isCallee, isFunction, type FunctionNode, type Identifier, type Node } from "../syntax/tree/nodes.js";
import { pushChildren, walk } from "../syntax/tree/walk.js";
import type { Declines } from "./declines.js";
import type { Editor } from "./editor/editor.js";

export interface WorkBatch {
  /** The functions that are called where they stand, outermost first. */
  immediates: Iterable<FunctionNode>;
  /** Those of outer scopes first. */
  bindings: readonly Binding[];
}

/** Gives the nodes that stand there instead, if it has replaced the node. */
type Enter = (node: Node) => Node[] | undefined;

export class Worklist {
  /** The edits up to this one have been looked at. Before the first batch, all is new. */
  #seenUpTo = -1;
  /** The paths to the uses of bindings of which more has come to be known. */
  #marked = new Set<Node>();
  /** The bindings whose uses have been marked because of their value. */
  readonly #announcedValue = new Set<Binding>();
  /** Those whose calls have been marked too. */
  readonly #announcedPure = new Set<Binding>();
  /** Those whose use has been marked because it is the last. */
  readonly #announcedLastUse = new Set<Binding>();
  /** The names that have changed since `takeChangedFunctions`. Absent before its first call, when all count. */
  #changed: Set<Binding> | undefined;

  constructor(
    private readonly facts: Facts,
    private readonly editor: Editor,
    readonly declines: Declines,
  ) {}

  get isEmpty(): boolean {
    return this.#seenUpTo === this.editor.clock && this.#marked.size === 0 && this.editor.touched.size === 0;
  }

  /** Queues a binding, and the code that uses it. */
  addWithUses(binding: Binding, uses = binding.reads): void {
    this.editor.touched.add(binding);
    for (const use of uses) this.#markPathTo(use.parent);
  }

  /** Queues all of some code. */
  addCode(code: Node): void {
    walk(code, (node) => {
      this.#markPathTo(node);
      return true;
    });
  }

  #markPathTo(node: Node | null): void {
    for (let at = node; at && !this.#marked.has(at); at = at.parent) this.#marked.add(at);
  }

  /** The rewrites are about to be asked about a binding, so the edits so far are no reason to ask again. */
  dequeue(binding: Binding): void {
    this.declines.noteAsked(binding, this.editor.clock);
    if (this.editor.touched.delete(binding)) this.#noteChanged(binding);
  }

  #noteChanged(binding: Binding): void {
    this.#changed?.add(binding);
    if (isOnlyCalledIndirectly(binding)) this.#announce(binding, binding.reads, this.#announcedLastUse);
  }

  /** Enters the nodes that are new or have changed, and gives the functions and names to try. */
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

  /** The names of the functions that have changed since the last call, those of outer scopes first. */
  takeChangedFunctions(): readonly Binding[] {
    const changed = this.#changed;
    this.#changed = new Set();
    return changed ? [...changed].filter(namesFunction).sort(byOrder) : this.facts.bindings.filter(namesFunction);
  }

  /** Gives what was declined and may since have been freed. */
  review(): WorkBatch {
    const { declines, editor, facts } = this;
    const due = declines.review(facts.program, editor.clock);
    if (!due) return { immediates: [], bindings: [] };
    for (const binding of facts.bindings) if (relaxFacts(binding)) this.addWithUses(binding);
    const bindings = due
      .filter((each) => each instanceof Binding)
      .filter(hasOneDeclaration)
      .sort(byOrder);
    // A value that cannot pass the next one can follow it, so the last of such a row goes first.
    const isHeldBack = (binding: Binding) => declines.reasonFor(binding) === "class-effects";
    return {
      immediates: due.filter((each): each is FunctionNode => !(each instanceof Binding)),
      bindings: [...bindings.filter(isHeldBack).reverse(), ...bindings.filter((each) => !isHeldBack(each))],
    };
  }

  /** Visits what has been edited after `since` or is `marked`, and in the first batch the whole tree. */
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
        if (marked.has(node)) this.declines.noteKnowledgeOf(node);
        else if ((node.editedAt ?? 0) <= since) continue;
      }
      const replacements = enter(node);
      if (replacements) for (const each of replacements.toReversed()) stack.push(each);
      else pushChildren(node, stack);
    }
    return immediates;
  }

  #noteChangeAt(identifier: Identifier, binding: Binding, marked: ReadonlySet<Node>): void {
    if (binding.kind === "parameter") return;
    let around: Node = identifier;
    while (around.parent && !isSelfContained(around)) around = around.parent;
    // What has been declined is reviewed anyway, and that is soon enough where only knowledge has changed.
    const isDue =
      (around.editedAt ?? 0) > this.declines.askedAt(binding) ||
      (marked.has(around) && !this.declines.reasonFor(binding));
    if (isDue) this.editor.touched.add(binding);
    else this.#noteChanged(binding);
    if (identifier.role === "declare") this.#announceValueOf(binding);
  }

  /** Queues the uses at which a value may let code be folded or dropped. */
  #announceValueOf(binding: Binding): void {
    const definition = !this.#announcedPure.has(binding) && isConstant(binding) ? definitionOf(binding) : undefined;
    if (!definition?.value) return;
    if (hasDroppableCalls(definition)) this.#announce(binding, binding.reads, this.#announcedPure);
    else if (!this.#announcedValue.has(binding) && canDecideTests(definition.value)) {
      const uses = binding.reads.filter((use) => !isCalledOrLookedInto(use));
      this.#announce(binding, uses, this.#announcedValue);
    }
  }

  #announce(binding: Binding, uses: readonly Identifier[], announced: Set<Binding>): void {
    if (uses.length === 0 || announced.has(binding)) return;
    announced.add(binding);
    this.addWithUses(binding, uses);
  }
}

function hasOneDeclaration({ declarations, kind }: Binding): boolean {
  return declarations.length === 1 && kind !== "parameter";
}

function byOrder(a: Binding, b: Binding): number {
  return a.order - b.order;
}

/** `(0, f)()` is folded once it is the last use. */
function isOnlyCalledIndirectly({ reads }: Binding): boolean {
  return reads.length === 1 && reads[0]?.parent?.type === "SequenceExpression";
}

/** What can be done within it does not depend on the code around it. */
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

/** Whether a test or an operator can tell something of it. A function where it was parsed is no news. */
function canDecideTests(value: Node): boolean {
  return isFunction(value) ? value.slot !== undefined : truthOf(value) !== undefined || isPlainPrimitive(value);
}

/** That may run any code, whatever the value is. */
function isCalledOrLookedInto(use: Identifier): boolean {
  const { parent } = use;
  return isCallee(use) || (parent?.type === "MemberExpression" && parent.object === use);
}
