// What deserves another look. An edit marks the path from itself to the root, and queues the bindings that it has given
// or cost a use. A walk along those paths then finds the nodes and names that the edit may have enabled.
import { Binding, enclosingFunctionOf, isWrittenByClosure } from "../analysis/binding.js";
import { callOf } from "../analysis/calls.js";
import { definitionOf, isConstant } from "../analysis/definitions.js";
import type { Facts } from "../analysis/facts.js";
import { isPureFunction } from "../analysis/purity.js";
import { isPlainPrimitive, truthOf } from "../analysis/values.js";
import {
  isAnonymous,
  isCallee,
  isFunction,
  type FunctionNode,
  type Identifier,
  type Node,
} from "../syntax/tree/nodes.js";
import { pushChildren, walk } from "../syntax/tree/walk.js";
import type { Editor } from "./editor/editor.js";
import type { ReasonCode } from "./reasons.js";

export interface Batch {
  /** The functions that are called where they stand, outermost first. */
  immediates: Iterable<FunctionNode>;
  /** Those of outer scopes first. */
  bindings: readonly Binding[];
}

/** So few are all reviewed. That takes no time worth saving, and in a small file an edit anywhere changes what a call costs. */
const FEW_DECLINES = 100;

/** Gives the nodes that stand there instead, if it has replaced the node. */
type Enter = (node: Node) => Node[] | undefined;

export class Worklist {
  /** The edits up to this one have been looked at. Before the first batch, all is new. */
  #seenUpTo = -1;
  /** The paths to the uses of bindings of which more has come to be known. */
  #marked = new Set<Node>();
  /** The bindings whose uses have been marked because of their value. */
  readonly #announced = new Set<Binding>();
  /** Those whose use has been marked because it is the last. */
  readonly #announcedLastUse = new Set<Binding>();
  /** What a rewrite has declined, with the reason. */
  readonly #declined = new Map<Binding | FunctionNode, ReasonCode>();
  /** The names that have been given out since `takeChanged`. Absent before its first call, when all count. */
  #changed: Set<Binding> | undefined;
  /** The scopes on any path since the last review. */
  readonly #changedScopes = new Set<Node>();
  /** The latest edit at the last review. */
  #reviewedUpTo = 0;

  constructor(
    private readonly facts: Facts,
    private readonly editor: Editor,
  ) {}

  get isEmpty(): boolean {
    return this.#seenUpTo === this.editor.clock && this.#marked.size === 0 && this.editor.touched.size === 0;
  }

  /** Queues a binding, and the code that uses it. */
  addWithUses(binding: Binding): void {
    this.editor.touched.add(binding);
    for (const use of binding.reads) this.#markPathTo(use.parent);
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

  noteOutcome(subject: Binding | FunctionNode, reason: ReasonCode | undefined): void {
    if (reason) this.#declined.set(subject, reason);
    else this.#declined.delete(subject);
  }

  /** Enters the nodes that are new or have changed, and gives the functions and names to try. */
  take(enter: Enter): Batch {
    const { editor, facts } = this;
    for (const binding of editor.narrowed)
      if (binding.declarations.length > 0 && binding.reads.length > 0 && !isWrittenByClosure(binding))
        this.addWithUses(binding);
    editor.narrowed.clear();
    const [since, marked] = [this.#seenUpTo, this.#marked];
    this.#seenUpTo = editor.clock;
    this.#marked = new Set();
    const immediates = this.#walk(
      since < 0 ? undefined : (node) => (node.editedAt ?? 0) > since || marked.has(node),
      enter,
    );
    const touched = [...editor.touched].filter(hasOneDeclaration);
    const bindings = since < 0 ? facts.bindings.filter(hasOneDeclaration) : touched.toSorted(byOrder);
    const calledIndirectly = touched.filter(isOnlyCalledIndirectly);
    editor.touched.clear();
    if (this.#changed) for (const binding of bindings) this.#changed.add(binding);
    for (const binding of calledIndirectly) this.#announce(binding, this.#announcedLastUse);
    return { immediates, bindings };
  }

  /** The names with one declaration that have been in a batch since the last call, those of outer scopes first. */
  takeChanged(): readonly Binding[] {
    const changed = this.#changed ? [...this.#changed].sort(byOrder) : this.facts.bindings;
    this.#changed = new Set();
    return changed.filter(hasOneDeclaration);
  }

  /**
   * A rewrite can also be held back by code that is neither its subject nor its use: what runs in between, a name that
   * would be hidden, the size of the caller. So what was declined is tried once more at the end.
   */
  review(): Batch {
    const scopes = this.#changedScopes;
    const [immediates, bindings]: [FunctionNode[], Binding[]] = [[], []];
    const reviewsAll = this.#declined.size <= FEW_DECLINES;
    for (const [each, reason] of scopes.size > 0 ? this.#declined : []) {
      if (!reviewsAll && !this.#mayHaveBeenFreed(each, reason)) continue;
      if (!(each instanceof Binding)) immediates.push(each);
      else if (hasOneDeclaration(each)) bindings.push(each);
    }
    for (const binding of scopes.size > 0 ? this.facts.bindings : []) {
      if (binding.bearsName && hasStoppedNaming(binding)) binding.bearsName = false;
      if (!binding.wasWrittenByClosure || isWrittenByClosure(binding)) continue;
      binding.wasWrittenByClosure = false;
      this.addWithUses(binding);
    }
    scopes.clear();
    this.#reviewedUpTo = this.editor.clock;
    bindings.sort(byOrder);
    // A value that cannot pass the next one can follow it, so the last of such a row goes first.
    const isHeldBack = (binding: Binding) => this.#declined.get(binding) === "class-effects";
    return {
      immediates,
      bindings: [...bindings.filter(isHeldBack).reverse(), ...bindings.filter((each) => !isHeldBack(each))],
    };
  }

  #mayHaveBeenFreed(declined: Binding | FunctionNode, reason: ReasonCode): boolean {
    if (!(declined instanceof Binding)) return this.#changedScopes.has(enclosingFunctionOf(declined));
    if (!this.#changedScopes.has(declined.scope)) return false;
    return reason !== "not-smaller" || !hasSameCaller(declined, this.#reviewedUpTo);
  }

  /** Without `hasChanged`, walks the whole tree. */
  #walk(hasChanged: ((node: Node) => boolean) | undefined, enter: Enter): FunctionNode[] {
    const { program, dynamicNodes } = this.facts;
    const immediates: FunctionNode[] = [];
    const stack: Node[] = [program];
    for (let node = stack.pop(); node; node = stack.pop()) {
      if (node.type === "Identifier") {
        if (hasChanged && node.binding) this.#noteChangeAt(node, node.binding);
        continue;
      }
      if (node.type === "Literal") continue;
      if (isFunction(node)) {
        if (callOf(node)) immediates.push(node);
        if (dynamicNodes.get(node) === "asm") continue;
      }
      if (hasChanged && isSelfContained(node)) {
        if (!hasChanged(node)) continue;
        this.#changedScopes.add(node);
      }
      const replacements = enter(node);
      if (replacements) for (const each of replacements.toReversed()) stack.push(each);
      else pushChildren(node, stack);
    }
    return immediates;
  }

  #noteChangeAt(identifier: Identifier, binding: Binding): void {
    this.editor.touched.add(binding);
    if (identifier.role === "declare" && !this.#announced.has(binding) && decidesItsUses(binding))
      this.#announce(binding, this.#announced);
  }

  #announce(binding: Binding, announced: Set<Binding>): void {
    if (announced.has(binding)) return;
    announced.add(binding);
    this.addWithUses(binding);
  }
}

/** In all but the smallest files, the cost of opening a call depends on the function and its caller alone. */
function hasSameCaller({ reads: [use] }: Binding, since: number): boolean {
  return use !== undefined && isCallee(use) && (enclosingFunctionOf(use).editedAt ?? 0) <= since;
}

/** The function or class that took its name from a variable has gone, as a default value may. */
function hasStoppedNaming({ kind, scope, declarations, writes }: Binding): boolean {
  if (kind === "function" || kind === "class" || kind === "self" || declarations.length === 0) return false;
  return scope.editedAt !== undefined && !declarations.some(givesName) && !writes.some(givesName);
}

function givesName({ parent }: Identifier): boolean {
  const value = parent?.type === "VariableDeclarator" ? parent.init : parent && "right" in parent && parent.right;
  return Boolean(value && isAnonymous(value));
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

/** Whether its value is of a kind that lets code be folded or dropped where it is used. */
function decidesItsUses(binding: Binding): boolean {
  const value = isConstant(binding) ? definitionOf(binding)?.value : undefined;
  if (!value) return false;
  return isFunction(value) && !value.slot
    ? isPureFunction(value)
    : truthOf(value) !== undefined || isPlainPrimitive(value);
}
