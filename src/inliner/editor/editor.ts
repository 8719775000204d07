// The only code that changes the tree. Each edit keeps true the parent links, the order of statements (`rank`), the
// span of source text that each node fills (`slot`), and the identifiers that each binding lists. Text that is no
// longer printed is recorded as a hole in its parent.
import { Binding, type HiddenUse } from "../../analysis/binding.js";
import { distrustIfPatched } from "../../analysis/built-ins.js";
import { declarerOf, locate, roleOf } from "../../analysis/declarations.js";
import { globalNamed, type Facts } from "../../analysis/facts.js";
import { dominates } from "../../analysis/flow/timeline.js";
import { isHinted } from "../../analysis/tool-patterns/tool-comments.js";
import { block, joined } from "../../syntax/tree/build.js";
import {
  indexIn,
  isFunction,
  isLexicalDeclaration,
  isListOwner,
  isNamed,
  isStatement,
  listAround,
  parentOf,
  rankAll,
  slotOf,
  statementsIn,
  withExport,
  type Expression,
  type Hole,
  type Identifier,
  type Node,
  type Span,
  type Statement,
} from "../../syntax/tree/nodes.js";
import { childKeys, childrenOf, fieldsOf, walk } from "../../syntax/tree/walk.js";
import type { Cast } from "../../syntax/typescript/dialect.js";
import { Comments } from "./comments.js";
import { Guard, type Override } from "./guard.js";
import { listOf, spansOfItem } from "./lists.js";

/** The most statements that are spread into one call of `splice`, since a call takes only so many arguments. */
const MAX_SPREAD = 10_000;

export class Editor {
  /** The number of edits so far. Each node records in `editedAt` the value at its latest edit. */
  clock = 0;
  /** The bindings that have lost or gained an identifier, for the worklist to try again. */
  readonly touched = new Set<Binding>();
  /** The bindings that have lost a write or changed their declaration, and so may have become constant. */
  readonly narrowed = new Set<Binding>();
  /** The globals and the bindings with hidden uses that have lost an identifier. Facts about them may be stale. */
  readonly lostUses = new Set<Binding>();
  /** Why the result must be parsed and rewritten again, if it must. */
  readonly roundCauses = new Set<string>();
  readonly comments: Comments;
  readonly #guard: Guard;

  constructor(
    readonly facts: Facts,
    markerComment: string | undefined,
  ) {
    this.comments = new Comments(facts.source, markerComment);
    this.#guard = new Guard(facts);
  }

  /** Runs `edit` with the right to change code that the gate protects, if `override` says who has asked for it. */
  overriding<Result>(override: Override | false, edit: () => Result): Result {
    const before = this.#guard.override;
    this.#guard.override = override || before;
    const result = edit();
    this.#guard.override = before;
    return result;
  }

  /**
   * Asks for the result to be parsed and rewritten again, because an edit has outdated facts that are gathered only
   * once.
   */
  requestRound(cause: string): void {
    this.roundCauses.add(cause);
  }

  /** Creates a variable. It gets its kind and scope once an edit declares it. */
  variable(name: string, hiddenUse?: HiddenUse): Binding {
    const binding = new Binding(name, "var", this.facts.program);
    binding.isRelocated = true;
    binding.hiddenUse = hiddenUse;
    binding.order = this.facts.bindings.push(binding);
    return binding;
  }

  /**
   * A standard global for new code to use, such as `Reflect`. The plan must have checked that the file does not patch
   * it.
   */
  builtIn(name: string): Binding {
    return Object.assign(globalNamed(this.facts, name), { isBuiltIn: true });
  }

  /** Records that the body of a function has been copied to its calls. */
  noteCopied(fn: Binding): void {
    fn.wasCopied = true;
  }

  /** Takes back the proof that a use runs after its declaration. `proveInitialization` will look at it again. */
  withdrawProof(use: Identifier): void {
    use.isInitialized = false;
    // An import or a global is as early at one use as at another, so no proof can be found for it.
    if (use.binding && use.binding.kind !== "import" && use.binding.kind !== "global") use.binding.hasEarlyUse = true;
  }

  /**
   * Replaces a node. `replacement` may be built from any nodes that are about to leave the tree, `old` itself included.
   */
  replace(old: Node, replacement: Node): void {
    if (listAround(old)) return this.splice(old, [replacement as Statement]);
    const parent = parentOf(old);
    const slot = slotOf(old);
    setChild(old, replacement);
    replacement.rank = old.rank;
    this.#install(old, [replacement], parent, slot);
  }

  /** Replaces an expression but keeps its references listed, because the next edit puts it elsewhere. */
  swap(old: Node, replacement: Node): void {
    const parent = parentOf(old);
    setChild(old, replacement);
    old.parent = block([], old.start);
    this.#install(old, [replacement], parent, slotOf(old));
  }

  /** Replaces a statement with any number of them, adding braces where it stood alone. */
  splice(old: Node, statements: readonly Statement[]): void {
    const [only] = statements;
    const list = listAround(old);
    const parent = parentOf(old);
    if (!list) {
      const standsAlone = only && statements.length === 1 && !isLexicalDeclaration(only);
      return this.replace(old, standsAlone ? only : block([...statements], old.start));
    }
    if (!statements.includes(old as Statement)) this.comments.passOn(old, statements);
    const slot = only ? slotOf(old) : this.comments.holeFor(old, list);
    const index = indexIn(list, old);
    list.splice(index, 1, ...statements.slice(0, MAX_SPREAD));
    for (let done = MAX_SPREAD; done < statements.length; done += MAX_SPREAD) {
      list.splice(index + done, 0, ...statements.slice(done, done + MAX_SPREAD));
    }
    rankBetween(list, index, statements.length);
    if (!only) addHole(parent, slot);
    this.#install(old, statements, parent, slot);
  }

  insertBefore(next: Node, statements: readonly Statement[]): void {
    if (statements.length === 0) return;
    this.comments.bindCommentsAbove(next);
    this.splice(next, [...statements, next as Statement]);
  }

  /** Removes a declarator, a function or a class. Its comments go with the parts of it that have moved, if any have. */
  removeDeclaration(node: Node): void {
    const parent = parentOf(node);
    const list: Node[] | undefined = parent.type === "VariableDeclaration" ? parent.declarations : listAround(node);
    if (parent.type === "VariableDeclaration" && list?.length === 1) return this.removeDeclaration(parent);
    if (parent.type === "ForStatement" && parent.init === node) return this.removeChild(node);
    if (!list) return this.splice(node, []);
    if (list[0] === node && node.annotations) this.dropAnnotationOf(parent);
    const slot = isStatement(node) ? this.comments.holeFor(node, list) : slotOf(node);
    const takesComments = isStatement(node) && !node.slot && !node.isNew && !parent.isNew && !("comments" in slot);
    const wasLast = list.at(-1) === node;
    list.splice(indexIn(list, node), 1);
    if (wasLast && parent.type === "VariableDeclaration") this.comments.keepHintOfLast(parent);
    addHole(parent, slot);
    this.#release(node, takesComments ? slot : node, undefined);
    this.touch(parent);
  }

  /** Removes an item of a comma list or a member of a class, with its comma and the comments that describe it. */
  removeItem(item: Node): void {
    const parent = parentOf(item);
    if (parent.type === "VariableDeclaration") return this.removeDeclaration(item);
    if (parent.type === "SequenceExpression") {
      const others = parent.expressions.filter((each) => each !== item);
      return this.replace(parent, joined(others, parent.start));
    }
    const { source } = this.facts;
    const list = listOf(item);
    const index = list.indexOf(item);
    let extent: Span = item;
    const sharesSlot =
      item.slot !== undefined && (list[index - 1]?.slot === item.slot || list[index + 1]?.slot === item.slot);
    if (!parent.isNew && !sharesSlot) {
      const [span, commaBefore] = spansOfItem(list, index, source);
      extent = this.comments.itemWithComments(span, parent);
      addHole(parent, extent);
      if (commaBefore) addHole(parent, commaBefore);
    }
    // A hint goes with its item. The other code on its line, which it kept from moving, is only freed by a new
    // analysis.
    if (isHinted(item)) this.requestRound("immovable-code");
    list.splice(index, 1);
    this.#release(item, item.slot ? item : extent, undefined);
    this.touch(parent);
  }

  /** Replaces an argument or a parameter with any number of them. */
  replaceItem(item: Node, items: readonly Node[]): void {
    if (items.length === 0) return this.removeItem(item);
    const list = listOf(item);
    list.splice(list.indexOf(item), 1, ...items);
    this.#install(item, items, parentOf(item), slotOf(item));
  }

  /** Drops the annotation before a declaration, so that it does not pass to the declarator that becomes the first. */
  dropAnnotationOf(declaration: Node): void {
    for (const node of declaration.type === "VariableDeclaration" ? [declaration, withExport(declaration)] : []) {
      if (!node.annotations) continue;
      node.slot = slotOf(node);
      node.outer = node.annotations = undefined;
      this.comments.dropAnnotationsAbove(node);
    }
  }

  /** Takes a function or class declaration out of its list, for the next edit to put elsewhere. Gives its comments. */
  extract(declaration: Node): Span[] {
    const parent = parentOf(declaration);
    const list = listAround(declaration) ?? [];
    const isUnmoved = !declaration.slot && !parent.isNew;
    list.splice(indexIn(list, declaration), 1);
    const slot = isUnmoved ? this.comments.slotWithComments(slotOf(declaration), parent) : slotOf(declaration);
    addHole(parent, slot);
    this.touch(parent);
    declaration.parent = block([], declaration.start);
    const { start, end, leading = [], trailing = [] } = declaration;
    declaration.outer = declaration.leading = declaration.trailing = undefined;
    const own = isUnmoved
      ? [
          { start: slot.start, end: start },
          { start: end, end: slot.end },
        ]
      : [];
    return [...leading, ...own.flatMap((span) => this.facts.source.commentsIn(span)), ...trailing];
  }

  /**
   * Puts the comments of a moved function at the top of its body, or else above the statement that it has moved into.
   */
  moveCommentsInto(code: Node, comments: Span[]): void {
    const first = isFunction(code) && code.body.type === "BlockStatement" ? code.body.body[0] : undefined;
    if (this.comments.moveAbove(first ?? code, comments)) this.touch(parentOf(first ?? code));
  }

  /** Gives a node an optional child, such as a name for a function, at an offset in its text. */
  addChild(parent: Node, key: string, child: Node, offset: number): void {
    fieldsOf(parent)[key] = child;
    this.#adopt(child, parent);
    child.slot = { start: offset, end: offset };
    this.touch(parent);
  }

  /** Removes an optional child, such as a function's name. */
  removeChild(node: Node): void {
    const parent = parentOf(node);
    setChild(node, null);
    this.discard(node);
    this.touch(parent);
  }

  /** Unlists the references in dead code, and drops its comments. The node around it must leave the tree too. */
  discard(node: Node): void {
    if (node.parent) addHole(node.parent, slotOf(node));
    this.#unbind(node);
  }

  /** Changes the name of one identifier. */
  rename(identifier: Identifier, name: string): void {
    identifier.name = name;
    // A clash of names must be resolved on a line with a hint, too.
    this.overriding("marker", () => this.touch(identifier));
  }

  /** Adds TypeScript casts to an expression where it stands. `origin` is the code that their types come from. */
  cast(value: Expression, casts: readonly Cast[], origin: Node): void {
    value.mustKeepText ??= origin.mustKeepText;
    value.slot = slotOf(value);
    value.casts = [...(value.casts ?? []), ...casts];
    this.touch(value);
  }

  /** Adds a copy of a function to the scope of `parent` without printing it, so that it can be planned and inlined. */
  stage(copy: Node, parent: Node): void {
    this.#adopt(copy, parent);
  }

  /** Removes what is left of a staged copy. */
  retire(copy: Node): void {
    this.overriding("marker", () => this.#release(copy, copy, undefined));
  }

  /** Records an edit at a node, so that it and its ancestors are printed anew and their cached facts are dropped. */
  touch(node: Node): void {
    this.#guard.checkChange(node);
    this.#recordEdit(node);
  }

  #recordEdit(node: Node): void {
    this.clock++;
    for (let at: Node | null = node; at; at = at.parent) at.editedAt = this.clock;
  }

  /** Finishes a replacement: the new nodes take over the slot of the old one, and what is left of that is released. */
  #install(old: Node, nodes: readonly Node[], parent: Node, slot: Span): void {
    const staysInPlace = nodes.includes(old);
    // A parameter that gives way to an argument of the same name leaves the text as it is, so no tool can object.
    const [first] = nodes;
    const keepsText = first?.type === "Identifier" && nodes.length === 1 && isNamed(old, first.name);
    if (!staysInPlace && !keepsText) this.#guard.checkReplacement(old);
    for (const node of nodes) this.#adopt(node, parent);
    for (const node of nodes) {
      node.slot = slot;
      distrustIfPatched(node, this.facts.globals);
    }
    if (!staysInPlace && old.parent === parent) this.#release(old, old, first);
    if (keepsText) this.#recordEdit(parent);
    else this.touch(parent);
  }

  /**
   * Links a subtree to its parent. Its new identifiers are listed by their bindings, and moved declarations are located
   * anew.
   */
  #adopt(root: Node, rootParent: Node): void {
    const declared = new Set<Binding>();
    const stack: [Node, Node][] = [[root, rootParent]];
    for (let next = stack.pop(); next; next = stack.pop()) {
      const [node, parent] = next;
      const former = node.parent;
      node.parent = parent;
      if (former) {
        if (former === parent) continue;
        const { start, end } = node.slot ?? (isStatement(node) ? slotOf(node) : node);
        if (former !== rootParent) (former.departed ??= []).push({ start, end, node });
        collectDeclared(node, declared);
        this.#guard.checkMove(node);
      } else if (node.type === "Identifier" && node.binding) {
        node.binding.add(node, roleOf(node));
        this.touched.add(node.binding);
        distrustIfPatched(node, this.facts.globals);
        if (node.role === "declare") declared.add(node.binding);
        else if (!node.isInitialized || isRedeclaredVariable(node.binding)) this.withdrawProof(node);
      } else {
        if (node.isNew) node.editedAt = this.clock + 1;
        if (isListOwner(node)) rankAll(statementsIn(node));
        else if (node.type === "VariableDeclaration") rankAll(node.declarations);
        // In source order, since a binding takes its kind from its first declaration.
        for (const child of childrenOf(node).reverse()) stack.push([child, node]);
      }
    }
    for (const binding of declared) this.relocate(binding);
  }

  /** Finds the kind and scope of a binding anew, from where its declaration now stands. */
  relocate(binding: Binding): void {
    const { scope, kind } = binding;
    locate(binding);
    if (binding.kind !== kind || binding.isRelocated) this.narrowed.add(binding);
    binding.isRelocated ||= binding.scope !== scope;
    binding.registerName();
    this.touched.add(binding);
    if (isRedeclaredVariable(binding)) for (const use of binding.uses) this.withdrawProof(use);
  }

  /** Proves the uses of a variable anew once it is down to one declaration, which may stand behind some of them. */
  #reviewUses(binding: Binding): void {
    const [name, other] = binding.declarations;
    const declarator = name && !other ? declarerOf(name) : undefined;
    if (declarator?.type !== "VariableDeclarator") return;
    const { uses, hiddenUse, isExported } = binding;
    for (const use of uses) use.isInitialized = dominates(declarator, use);
    binding.hasEarlyUse =
      hiddenUse !== undefined || (isExported && this.facts.mayRunEarly) || uses.some((use) => !use.isInitialized);
  }

  /** Finishes a removal: hands on the comments of a node, and unlists its identifiers. */
  #release(node: Node, extent: Span, successor: Node | undefined): void {
    this.comments.reattach(node, extent, successor);
    this.#unbind(node);
  }

  /**
   * Takes the identifiers of removed code off the lists of their bindings. Parts that have moved elsewhere are skipped.
   */
  #unbind(root: Node): void {
    const undeclared = new Set<Binding>();
    const stack = [root];
    for (let node = stack.pop(); node; node = stack.pop()) {
      this.#guard.checkRemoval(node);
      if (node.type === "Identifier" && node.binding && node.role) {
        const { binding, role } = node;
        binding.remove(node);
        this.touched.add(binding);
        if (role === "declare") undeclared.add(binding);
        if (role !== "read") this.narrowed.add(binding);
        if (binding.hiddenUse || binding.kind === "global" || binding.kind === "arguments") this.lostUses.add(binding);
      }
      for (const child of childrenOf(node)) if (child.parent === node) stack.push(child);
    }
    for (const binding of undeclared) {
      this.relocate(binding);
      this.#reviewUses(binding);
    }
    root.parent = null;
  }
}

/** No use of a variable with several declarations counts as initialised, unless it is a parameter or a function. */
function isRedeclaredVariable({ kind, declarations }: Binding): boolean {
  return declarations.length > 1 && kind !== "parameter" && kind !== "function";
}

function addHole(parent: Node, hole: Hole): void {
  if (!parent.isNew) (parent.holes ??= []).push(hole);
}

function setChild(old: Node, replacement: Node | null): void {
  const parent = parentOf(old);
  const key = childKeys(parent).find((each) => fieldsOf(parent)[each] === old);
  if (key) return void (fieldsOf(parent)[key] = replacement);
  const list = listOf(old);
  list[list.indexOf(old)] = replacement;
}

/** Collects the bindings that a moved node declares in the scopes around it. */
function collectDeclared(root: Node, declared: Set<Binding>): void {
  walk(root, (node) => {
    if (node.type === "Identifier") {
      if (node.role === "declare" && node.binding) declared.add(node.binding);
    } else if (node.type === "FunctionDeclaration" || node.type === "ClassDeclaration") {
      if (node.id?.binding) declared.add(node.id.binding);
      return false;
    }
    return !isFunction(node) && !node.type.endsWith("Expression");
  });
}

/** Gives inserted statements ranks between those of their neighbours, and renumbers the list only when none is left. */
function rankBetween(list: readonly Node[], start: number, count: number): void {
  const low = list[start - 1]?.rank ?? (list[start + count]?.rank ?? count) - count - 1;
  const step = ((list[start + count]?.rank ?? low + count + 1) - low) / (count + 1);
  if (step < 1e-9) return rankAll(list);
  for (let offset = 0; offset < count; offset++) (list[start + offset] as Node).rank = low + step * (offset + 1);
}
