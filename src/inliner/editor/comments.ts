// Decides what becomes of comments when code moves or goes. A comment is not a node: it lies in the source text between
// nodes, and is printed as long as that text is. When an edit drops such text, each comment in it is dropped too, or is
// attached to a surviving statement as `leading` or `trailing`. A node's slot is the span of its parent's text that it
// fills, and a hole is a span that is no longer printed. A hint is a comment for a tool, such as `// @ts-ignore`.
import { bindingOf } from "../../analysis/binding.js";
import { declaredNames } from "../../analysis/module-entries.js";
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
  closest,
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
import { childrenOf, pushOwnChildren, some } from "../../syntax/tree/walk.js";

/**
 * A span in the text of removed code: a comment, a node that has moved elsewhere (`survivor`), or a removed one
 * (`lost`).
 */
interface Part extends Span {
  survivor?: Node | undefined;
  lost?: Node | undefined;
}

export class Comments {
  /**
   * For each statement, how many of its leading comments come from the statement that it replaced. Those stay first.
   */
  readonly #inherited = new WeakMap<Node, number>();

  constructor(
    private readonly source: SourceText,
    private readonly markerComment: string | undefined,
  ) {}

  /** Widens a slot by the comments that describe its code: those right above it, and the one that ends its line. */
  slotWithComments(slot: Span, within: Span): Span {
    const trailing = this.source.commentTrailing(slot.end);
    const takesTrailing = trailing && trailing.end <= within.end && !this.#staysInPlace(trailing);
    const above = this.#startWithComments(slot, () => true);
    return { start: Math.max(above, within.start), end: takesTrailing ? trailing.end : slot.end };
  }

  /**
   * Gives the hole for a statement that is about to be removed from `list`. The hole takes in the statement's
   * documentation and hints, and for a function all comments above it. Other comments stay, or pass to a neighbour.
   */
  holeFor(statement: Node, list: readonly Node[]): Hole {
    const parent = parentOf(statement);
    const isUnmoved = !statement.slot && !statement.isNew && !parent.isNew;
    const own = slotOf(statement);
    if (ownsItsComments(statement)) return isUnmoved ? this.slotWithComments(own, parent) : own;
    const slot = isUnmoved ? { start: this.#startWithComments(own, describesNext), end: own.end } : own;
    const above = isUnmoved ? this.source.commentsIn({ start: slot.start, end: statement.start }) : [];
    const { leading = [], trailing = [] } = statement;
    const comments = this.#movable([...above, ...leading, ...trailing]);
    statement.leading = statement.trailing = undefined;
    if (comments.length === 0) return slot;
    const index = indexIn(list, statement);
    const [previous, next] = [list[index - 1], list[index + 1]];
    const isAdjacent = (other: Node | undefined) => other !== undefined && (parent.isNew || other.slot === slot);
    if (next && isAdjacent(next)) next.leading = [...comments, ...(next.leading ?? [])];
    else if (previous && isAdjacent(previous)) putBehind(previous, comments);
    else if (parent.isNew) putBehind(parent, comments);
    else return { start: slot.start, end: slot.end, comments };
    return slot;
  }

  /**
   * Makes the documentation and hints above a statement part of its own text, so that nothing is inserted between them.
   */
  bindCommentsAbove(statement: Node): void {
    this.#extendText(statement, (slot) => this.#startWithComments(slot, describesNext));
  }

  /**
   * Prepares a statement for being replaced by `successors`. The hints above it are dropped with it. So is the
   * documentation of a declaration, unless a successor declares the same variable and takes it over.
   */
  passOn(statement: Node, successors: readonly Node[]): void {
    if (statement.type !== "VariableDeclaration" || successors.length === 0)
      return this.#extendText(statement, (slot) => withCommentsBefore(slot, this.source, instructsAboutNext).start);
    const end = slotOf(statement).start;
    this.bindCommentsAbove(statement);
    const comments = this.source.commentsIn({ start: slotOf(statement).start, end });
    const heir = comments.length > 0 ? successors.find((each) => declaresSame(statement, each)) : undefined;
    if (heir) heir.leading = [...comments, ...(heir.leading ?? [])];
  }

  /** Keeps the hint in `var a = f(), // hint` on its line, once the declarators behind it have gone. */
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

  /** Widens the span of a list item by the comments that describe it: those above it, or before it on its line. */
  itemWithComments(span: Span, within: Span): Span {
    const { source } = this;
    let { start } = span;
    for (const comment of source.commentsBefore(start).reverse()) {
      const isBeside = source.lineBreaksIn({ start: comment.end, end: start }) === 0;
      if (this.#staysInPlace(comment) || !(isBeside || instructsAboutNext(source.slice(comment)))) break;
      start = Math.max(comment.start, within.start);
    }
    const slot = { start, end: span.end };
    return source.startsLine(start) ? this.slotWithComments(slot, within) : slot;
  }

  /** Extends the text of a statement back to the offset that `startOf` gives, if the statement has not moved. */
  #extendText(statement: Node, startOf: (slot: Span) => number): void {
    if (statement.slot || statement.isNew || statement.parent?.isNew) return;
    const slot = slotOf(statement);
    const start = startOf(slot);
    if (start < slot.start) statement.outer = { start, end: slot.end };
  }

  /**
   * The offset at which a slot starts once its hints, and the run of accepted comments right above those, are included.
   * A blank line or the file's header ends the run.
   */
  #startWithComments(slot: Span, accepts: (text: string) => boolean): number {
    const { source } = this;
    let { start } = withCommentsBefore(slot, source, instructsAboutNext);
    const comments = source.commentsBefore(start);
    const opensFile = comments[0] !== undefined && source.skipSpaceBack(comments[0].start) === 0;
    for (const comment of comments.reverse()) {
      const text = source.slice(comment);
      const isApart = source.lineBreaksIn({ start: comment.end, end: start }) > 1 || !source.startsLine(comment.start);
      if (isApart || this.#staysInPlace(comment) || !accepts(text) || (opensFile && !text.startsWith("/**"))) break;
      start = comment.start;
    }
    return start;
  }

  /** Licences and pragmas apply to the whole file, so they never go with the code below them. */
  #staysInPlace(comment: Span): boolean {
    const text = this.source.slice(comment);
    return isLicence(text) || isPragma(text);
  }

  /**
   * Attaches the comments in the text of `root`, which is leaving the tree, to the parts of it that have moved
   * elsewhere. Each goes above the next such part. Those behind the last part trail it, and without any part they go to
   * `successor`.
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
        const moving = waiting.filter((comment) => this.#mayMove(comment, isDescribed(comment)));
        this.#putAbove(survivor, moving);
        waiting = [];
        last = { node: survivor, end: item.end };
      } else if (last && waiting.length === 0 && this.#endsLineOf(item, last.end) && this.#mayTrail(item, last.node))
        putBehind(last.node, [item]);
      else waiting.push(item);
    }
    if (last) putBehind(last.node, this.#movable(waiting));
    else if (successor) this.moveAbove(successor, waiting);
  }

  /** Puts the comments that may move above a statement. Says whether there were any. */
  moveAbove(statement: Node, comments: Span[]): boolean {
    const moving = this.#movable(comments);
    this.#putAbove(statement, moving);
    return moving.length > 0;
  }

  /** Passes the comments that edits have put above `old` on to the statement that replaces it. */
  #inherit(successor: Node, old: Node): void {
    const comments = this.#movable(old.leading ?? [], successor.type === old.type);
    old.leading = undefined;
    if (comments.length === 0) return;
    successor.leading = [...comments, ...(successor.leading ?? [])];
    this.#inherited.set(successor, comments.length + (this.#inherited.get(successor) ?? 0));
  }

  /** Puts comments above the statement that holds a node. */
  #putAbove(node: Node, comments: Span[]): void {
    const statement = comments.length > 0 ? listedStatementAround(node) : undefined;
    if (!statement) return;
    const own = statement.leading ?? [];
    const index = statement === node ? (this.#inherited.get(statement) ?? 0) : own.length;
    statement.leading = [...own.slice(0, index), ...comments, ...own.slice(index)];
  }

  /** A quick test, so that most removed code need not be walked for comments. */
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

  /** Whether a comment follows the offset `end` closely, on the same line. */
  #endsLineOf(comment: Span, end: number): boolean {
    const gap = comment.start - end;
    return gap >= 0 && gap < 80 && this.source.lineBreaksIn({ start: end, end: comment.start }) === 0;
  }

  /** Lists the comments in removed code, and the parts of it that have moved elsewhere, in source order. */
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

  /** Pushes the comments and children of a removed node, last to first, so that they are popped in source order. */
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

  /** The comments in `extent` that lie in none of the `taken` spans. */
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

  /**
   * Whether a comment may be attached to other code. An annotation, documentation or a hint would then describe the
   * wrong code, so it may only move along with its subject.
   */
  #mayMove(comment: Span, staysWithSubject: boolean): boolean {
    const text = this.source.slice(comment);
    if (!text.startsWith("/") || this.#isTagOfErasedType(comment)) return false;
    if (staysWithSubject || isLicence(text)) return true;
    const isPlain = !isDocumentation(text) && (instructionIn(text)?.subject ?? "range") === "range";
    return isPlain && annotationsIn(text, this.markerComment).length === 0;
  }

  #movable(comments: Span[], staysWithSubject = false): Span[] {
    return comments.filter((comment) => this.#mayMove(comment, staysWithSubject));
  }

  /** Whether a comment at the end of a line may go on trailing the code that survives from that line. */
  #mayTrail(comment: Span, survivor: Node): boolean {
    return this.#mayMove(comment, isStatement(survivor) && instructsAboutLine(this.source.slice(comment)));
  }

  /** Whether a comment is the `@inline` tag of a TypeScript type that a compiler has already erased. */
  #isTagOfErasedType(comment: Span): boolean {
    return this.source.slice(comment).includes("@inline") && isLeftBehind(this.source.withTrivia(comment));
  }
}

/** Whether the first declarator of `other` declares a variable of `declaration`. */
function declaresSame(declaration: Declaration, other: Node): boolean {
  const first = other.type === "VariableDeclaration" ? other.declarations[0] : undefined;
  const declared = new Set(declaredNames(declaration).map(bindingOf));
  return first !== undefined && declaredNames(first).some(({ binding }) => declared.has(binding));
}

/** Whether a comment is about the very next statement: documentation, or a hint. */
function describesNext(comment: string): boolean {
  return isDocumentation(comment) || instructsAboutNext(comment);
}

/**
 * Whether the plain comments above a statement describe that statement alone, and so go when it does. That holds for
 * functions and classes. A comment above a local variable tends to describe the lines that follow as well.
 */
function ownsItsComments(statement: Node): boolean {
  if (statement.type !== "VariableDeclaration") return statement.type === "FunctionDeclaration" || isClass(statement);
  const value = statement.declarations[0]?.init;
  return statement.parent?.type === "Program" && Boolean(value && (isFunction(value) || isClass(value)));
}

/** Whether an edit has moved any part of `root` elsewhere. */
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

/** The nearest statement around a node that stands in a list of statements. */
function listedStatementAround(node: Node): Node | undefined {
  return closest(node, (at) => isStatement(at) && listAround(at) !== undefined);
}

/** Puts comments behind the statement that holds a node. */
function putBehind(node: Node, comments: Span[]): void {
  const statement = comments.length > 0 ? listedStatementAround(node) : undefined;
  if (statement) statement.trailing = [...(statement.trailing ?? []), ...comments];
}
