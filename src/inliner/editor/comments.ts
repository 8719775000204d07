// Comments belong to the text between nodes. When an edit takes that text away, they go with the code that lives on.
import { annotationsIn, isLicence } from "../../syntax/annotations.js";
import { isLeftBehind } from "../../syntax/text/inline-tag.js";
import type { SourceText } from "../../syntax/text/source-text.js";
import {
  instructionIn,
  instructsAboutLine,
  instructsAboutNext,
  isDocumentation,
  isPragma,
  withCommentsBefore,
} from "../../syntax/tool-comments.js";
import {
  contains,
  indexIn,
  isClass,
  isFunction,
  isStatement,
  listAround,
  parentOf,
  slotOf,
  withExport,
  type Declaration,
  type Hole,
  type Node,
  type Span,
} from "../../syntax/tree/nodes.js";
import { childrenOf, pushOwnChildren, some, walk } from "../../syntax/tree/walk.js";

/** A comment, or the place of a node that has survived or is lost. */
interface Part extends Span {
  survivor?: Node | undefined;
  lost?: Node | undefined;
}

export class Comments {
  /** How many of a statement's leading comments stood above the statement that it has replaced. They stay the first. */
  readonly #inherited = new WeakMap<Node, number>();

  constructor(
    private readonly source: SourceText,
    private readonly markerComment: string | undefined,
  ) {}

  /** The slot of a declaration with the comments that describe it: those right above, and the one that ends its line. */
  describedSlot(slot: Span, within: Span): Span {
    const trailing = this.source.commentTrailing(slot.end);
    const takesTrailing = trailing && trailing.end <= within.end && !this.#staysInPlace(trailing);
    const above = this.#startWith(slot, () => true);
    return { start: Math.max(above, within.start), end: takesTrailing ? trailing.end : slot.end };
  }

  /**
   * The hole that a statement leaves, which is about to be taken from `list`. What documents it or instructs a tool goes
   * with it, and so do the plain comments of a function. Other plain comments stay where they are.
   */
  holeFor(statement: Node, list: readonly Node[]): Hole {
    const parent = parentOf(statement);
    const isAtHome = !statement.slot && !statement.isNew && !parent.isNew;
    const own = slotOf(statement);
    if (ownsItsComments(statement)) return isAtHome ? this.describedSlot(own, parent) : own;
    const slot = isAtHome ? { start: this.#startWith(own, isAttached), end: own.end } : own;
    const above = isAtHome ? this.source.commentsIn({ start: slot.start, end: statement.start }) : [];
    const { leading = [], trailing = [] } = statement;
    const comments = [...above, ...leading, ...trailing].filter((comment) => this.#travels(comment, false));
    statement.leading = statement.trailing = undefined;
    if (comments.length === 0) return slot;
    const index = indexIn(list, statement);
    const [previous, next] = [list[index - 1], list[index + 1]];
    const isAdjacent = (other: Node | undefined) => other !== undefined && (parent.isNew || other.slot === slot);
    if (next && isAdjacent(next)) next.leading = [...comments, ...(next.leading ?? [])];
    else if (previous && isAdjacent(previous)) trail(previous, comments);
    else if (parent.isNew) trail(parent, comments);
    else return { start: slot.start, end: slot.end, comments };
    return slot;
  }

  /** Lets a statement keep the documentation and the instructions to tools above it when others are put before it. */
  tieTo(statement: Node): void {
    this.#tie(statement, (slot) => this.#startWith(slot, isAttached));
  }

  /**
   * For a statement that others replace. The instructions above it go when it does, and so does the documentation of
   * a declaration, unless one of the others declares its variables.
   */
  passOn(statement: Node, successors: readonly Node[]): void {
    if (statement.type !== "VariableDeclaration" || successors.length === 0)
      return this.#tie(statement, (slot) => withCommentsBefore(slot, this.source, instructsAboutNext).start);
    const end = slotOf(statement).start;
    this.tieTo(statement);
    const comments = this.source.commentsIn({ start: slotOf(statement).start, end });
    const heir = comments.length > 0 ? successors.find((each) => declaresSame(statement, each)) : undefined;
    if (heir) heir.leading = [...comments, ...(heir.leading ?? [])];
  }

  /** For a declaration that has lost its last declarators. The hint behind the new last one stays on its line. */
  keepHintOfLast(declaration: Declaration): void {
    const last = declaration.declarations.at(-1);
    if (!last || declaration.isNew) return;
    const { end } = slotOf(last);
    const comment = this.source.commentTrailing(end) ?? this.source.commentTrailing(this.source.skipTrivia(end) + 1);
    if (!comment || !instructsAboutLine(this.source.slice(comment))) return;
    const statement = withExport(declaration);
    statement.trailing = [...(statement.trailing ?? []), comment];
  }

  /** Removes the annotations among the comments that edits have put above a statement. */
  dropAnnotationsAbove(statement: Node): void {
    const isKept = (comment: Span) => {
      const text = this.source.slice(comment);
      return isLicence(text) || annotationsIn(text, this.markerComment).length === 0;
    };
    statement.leading &&= statement.leading.filter(isKept);
  }

  /** The text of an item of a list with the comments that describe it, above it or before it on its line. */
  describedItem(span: Span, within: Span): Span {
    const { source } = this;
    let { start } = span;
    for (const comment of source.commentsBefore(start).reverse()) {
      const isBeside = source.lineBreaksIn({ start: comment.end, end: start }) === 0;
      if (this.#staysInPlace(comment) || !(isBeside || instructsAboutNext(source.slice(comment)))) break;
      start = Math.max(comment.start, within.start);
    }
    const slot = { start, end: span.end };
    return source.startsLine(start) ? this.describedSlot(slot, within) : slot;
  }

  #tie(statement: Node, startOf: (slot: Span) => number): void {
    if (statement.slot || statement.isNew || statement.parent?.isNew) return;
    const slot = slotOf(statement);
    const start = startOf(slot);
    if (start < slot.start) statement.outer = { start, end: slot.end };
  }

  /** Where a slot starts with its instructions, and with the comments right above it that are accepted. */
  #startWith(slot: Span, accepts: (text: string) => boolean): number {
    return this.#above(withCommentsBefore(slot, this.source, instructsAboutNext).start, accepts);
  }

  #above(offset: number, accepts: (text: string) => boolean): number {
    const { source } = this;
    let start = offset;
    const comments = source.commentsBefore(offset);
    const opensFile = comments[0] !== undefined && source.skipSpaceBack(comments[0].start) === 0;
    for (const comment of comments.reverse()) {
      const text = source.slice(comment);
      const isApart = source.lineBreaksIn({ start: comment.end, end: start }) > 1 || !source.startsLine(comment.start);
      if (isApart || this.#staysInPlace(comment) || !accepts(text) || (opensFile && !text.startsWith("/**"))) break;
      start = comment.start;
    }
    return start;
  }

  #staysInPlace(comment: Span): boolean {
    const text = this.source.slice(comment);
    return isLicence(text) || isPragma(text);
  }

  /**
   * Hands the comments in the text of `root`, which is leaving the tree, to the parts of it that live on. Those that
   * precede no such part follow the last one, or else go to `successor`.
   */
  reattach(root: Node, extent: Span, successor: Node | undefined): void {
    if (root.leading && successor && successor !== root && listAround(successor)) this.#inherit(successor, root);
    if (!this.#mayHoldComments(root, extent) || (!successor && !hasSurvivor(root))) return;
    let waiting: Span[] = [];
    let last: { node: Node; end: number } | undefined;
    for (const item of this.#contentsOf(root, extent)) {
      const { survivor } = item;
      if (survivor) {
        const isDescribed = (comment: Span) =>
          isStatement(survivor) && this.source.skipTrivia(comment.end) === item.start;
        this.#lead(
          survivor,
          waiting.filter((comment) => this.#travels(comment, isDescribed(comment))),
        );
        waiting = [];
        last = { node: survivor, end: item.end };
      } else if (last && waiting.length === 0 && this.#endsLineOf(item, last.end) && this.#trails(item, last.node))
        trail(last.node, [item]);
      else waiting.push(item);
    }
    waiting = waiting.filter((comment) => this.#travels(comment, false));
    if (last) trail(last.node, waiting);
    else if (successor) this.#lead(successor, waiting);
  }

  /** Puts those comments that travel before a statement, and says whether there were any. */
  open(statement: Node, comments: Span[]): boolean {
    const travelling = comments.filter((comment) => this.#travels(comment, false));
    this.#lead(statement, travelling);
    return travelling.length > 0;
  }

  #inherit(successor: Node, old: Node): void {
    const comments = (old.leading ?? []).filter((comment) => this.#travels(comment, successor.type === old.type));
    old.leading = undefined;
    if (comments.length === 0) return;
    successor.leading = [...comments, ...(successor.leading ?? [])];
    this.#inherited.set(successor, comments.length + (this.#inherited.get(successor) ?? 0));
  }

  #lead(node: Node, comments: Span[]): void {
    const statement = comments.length > 0 ? lineOf(node) : undefined;
    if (!statement) return;
    const own = statement.leading ?? [];
    const index = statement === node ? (this.#inherited.get(statement) ?? 0) : own.length;
    statement.leading = [...own.slice(0, index), ...comments, ...own.slice(index)];
  }

  #mayHoldComments(root: Node, extent: Span): boolean {
    if (this.source.hasCommentsIn(extent)) return true;
    const isLost = (node: Node) => contains(root, node) && node.editedAt !== undefined;
    return some(
      root,
      (node) =>
        Boolean(node.leading ?? node.trailing ?? node.holes?.some(({ comments }) => comments)) ||
        (node !== root && node.slot !== undefined),
      isLost,
    );
  }

  #endsLineOf(comment: Span, end: number): boolean {
    return (
      comment.start >= end &&
      comment.start - end < 80 &&
      this.source.lineBreaksIn({ start: end, end: comment.start }) === 0
    );
  }

  /** The comments and the surviving parts, in the order in which they stood. */
  #contentsOf(root: Node, extent: Span): Part[] {
    const contents: Part[] = [];
    const stack: (Part | Node)[] = [root];
    for (let item = stack.pop(); item; item = stack.pop()) {
      const node = "type" in item ? item : item.lost;
      if (!node) contents.push(item);
      else if (node === root || node.type !== "Identifier") this.#pushParts(node, node === root ? extent : node, stack);
    }
    return contents;
  }

  /** Last to first. */
  #pushParts(node: Node, extent: Span, stack: (Part | Node)[]): void {
    const { departed, holes, leading, trailing } = node;
    if (!departed && !holes && !leading && !trailing && (node.isNew || !this.source.hasCommentsIn(extent)))
      return pushOwnChildren(node, stack as Node[]);
    const children = childrenOf(node).filter((child) => child.parent === node);
    const parts = [
      ...children.map((child) => partAt(child.slot ?? child, child, undefined)),
      ...(departed ?? []).filter((each) => each.node.parent !== node).map((each) => partAt(each, undefined, each.node)),
    ];
    const found = node.isNew ? [] : this.#ownComments(extent, [...parts, ...(holes ?? [])]);
    const own = found.filter((comment) => !trailing?.includes(comment));
    const inOrder = node.isNew
      ? parts
      : [...parts, ...own, ...(holes ?? []).map(({ start, comments = [] }) => ({ start, comments }))]
          .sort((a, b) => a.start - b.start)
          .flatMap((each) => ("comments" in each ? each.comments : each));
    for (const each of [...(leading ?? []), ...inOrder, ...(trailing ?? [])].reverse()) stack.push(each);
  }

  #ownComments(extent: Span, taken: Span[]): Span[] {
    const comments: Span[] = [];
    let start = extent.start;
    for (const span of [...taken.sort((a, b) => a.start - b.start), { start: extent.end, end: extent.end }]) {
      for (const comment of span.start > start ? this.source.commentsIn({ start, end: span.start }) : [])
        comments.push(comment);
      start = Math.max(start, span.end);
    }
    return comments;
  }

  /** An annotation, documentation or an instruction would come to speak of something else. */
  #travels(comment: Span, staysWithSubject: boolean): boolean {
    const text = this.source.slice(comment);
    if (!text.startsWith("/") || this.#isTagOfErasedType(comment)) return false;
    if (staysWithSubject || isLicence(text)) return true;
    const isPlain = !isDocumentation(text) && (instructionIn(text)?.subject ?? "range") === "range";
    return isPlain && annotationsIn(text, this.markerComment).length === 0;
  }

  /** For a comment that ends the line of some code that lives on. */
  #trails(comment: Span, survivor: Node): boolean {
    return this.#travels(comment, isStatement(survivor) && instructsAboutLine(this.source.slice(comment)));
  }

  #isTagOfErasedType(comment: Span): boolean {
    return this.source.slice(comment).includes("@inline") && isLeftBehind(this.source.withTrivia(comment));
  }
}

function declaresSame(declaration: Declaration, other: Node): boolean {
  const first = other.type === "VariableDeclaration" ? other.declarations[0] : undefined;
  const declared = new Set<unknown>();
  for (const { id } of declaration.declarations)
    walk(id, (node) => Boolean(declared.add("binding" in node ? node.binding : node)));
  return first !== undefined && some(first.id, (node) => node.type === "Identifier" && declared.has(node.binding));
}

function isAttached(comment: string): boolean {
  return isDocumentation(comment) || instructsAboutNext(comment);
}

/** A comment above a function describes it. One above a variable, or a local one that holds a function, is a step's. */
function ownsItsComments(statement: Node): boolean {
  if (statement.type !== "VariableDeclaration") return statement.type === "FunctionDeclaration" || isClass(statement);
  const value = statement.declarations[0]?.init;
  return statement.parent?.type === "Program" && Boolean(value && (isFunction(value) || isClass(value)));
}

/** Whether an edit has taken any part of some code elsewhere. */
function hasSurvivor(root: Node): boolean {
  const stack = [root];
  for (let node = stack.pop(); node; node = stack.pop()) {
    if (node.departed?.some((each) => each.node.parent !== node)) return true;
    pushOwnChildren(node, stack);
  }
  return false;
}

function partAt({ start, end }: Span, lost: Node | undefined, survivor: Node | undefined) {
  return { start, end, lost, survivor };
}

/** The statement on whose lines a node stands. */
function lineOf(node: Node): Node | undefined {
  let at: Node | null = node;
  while (at && !(isStatement(at) && listAround(at))) at = at.parent;
  return at ?? undefined;
}

function trail(node: Node, comments: Span[]): void {
  const statement = comments.length > 0 ? lineOf(node) : undefined;
  if (statement) statement.trailing = [...(statement.trailing ?? []), ...comments];
}
