// Comments belong to the text between nodes. When an edit takes that text away, they go with the code that lives on.
import { annotationsIn, isLicence } from "../../syntax/annotations.js";
import type { SourceText } from "../../syntax/text/source-text.js";
import { contains, isStatement, listAround, slotOf, type Node, type Span } from "../../syntax/tree/nodes.js";
import { childrenOf, some } from "../../syntax/tree/walk.js";

/** Comments that speak to a tool about the file, or about code other than the next statement. */
const PRAGMA =
  /^\/\/\/|^#!|[@#] *source(?:Mapping)?URL|@(?:file|module|flow|jsx|ts-(?:no)?check|typedef|callback|import)|eslint(?!-disable-(?:next-)?line)|^\/\*\s*globals?\s|#(?:end)?region/;
/** Comments that speak to a tool about the next statement. */
const ATTACHED = /^\/\*\*|@ts-(?:ignore|expect-error)|-next-line|-ignore\b|ignore next/;

export class Comments {
  constructor(
    private readonly source: SourceText,
    private readonly markerComment: string | undefined,
  ) {}

  /** The slot of a declaration with the comments that describe it: those right above, and the one that ends its line. */
  describedSlot(slot: Span, within: Span): Span {
    const trailing = this.source.commentTrailing(slot.end);
    const takesTrailing = trailing && trailing.end <= within.end && !this.#staysInPlace(trailing);
    const above = this.#above(slot.start, () => true);
    return { start: Math.max(above, within.start), end: takesTrailing ? trailing.end : slot.end };
  }

  /** Lets a statement keep the documentation and the directions to tools above it when others are put before it. */
  tieTo(statement: Node): void {
    if (statement.slot || statement.isNew || statement.parent?.isNew) return;
    const { start, end } = slotOf(statement);
    const above = this.#above(start, (text) => ATTACHED.test(text));
    if (above < start) statement.outer = { start: above, end };
  }

  #above(offset: number, accepts: (text: string) => boolean): number {
    const { source } = this;
    let start = offset;
    const comments = source.commentsBefore(offset);
    const opensFile = comments[0] !== undefined && source.skipSpaceBack(comments[0].start) === 0;
    for (const comment of comments.reverse()) {
      const text = source.slice(comment);
      const isSignature = start === offset && describesSignature(text);
      const isApart =
        source.lineBreaksIn({ start: comment.end, end: start }) > (isSignature ? 2 : 1) ||
        !source.startsLine(comment.start);
      if (isApart || this.#staysInPlace(comment) || !accepts(text) || (opensFile && !text.startsWith("/**"))) break;
      start = comment.start;
    }
    return start;
  }

  #staysInPlace(comment: Span): boolean {
    const text = this.source.slice(comment);
    return isLicence(text) || PRAGMA.test(text);
  }

  /**
   * Hands the comments in the text of `root`, which is leaving the tree, to the parts of it that live on. Those that
   * precede no such part follow the last one, or else go to `successor`.
   */
  reattach(root: Node, extent: Span, successor: Node | undefined): void {
    if (!this.#mayHoldComments(root, extent)) return;
    let waiting: Span[] = [];
    let last: { node: Node; end: number } | undefined;
    for (const item of this.#contentsOf(root, extent)) {
      const { survivor } = item;
      if (survivor) {
        const isDescribed = (comment: Span) =>
          isStatement(survivor) && this.source.skipTrivia(comment.end) === item.start;
        lead(
          survivor,
          waiting.filter((comment) => this.#travels(comment, isDescribed(comment))),
        );
        waiting = [];
        last = { node: survivor, end: item.end };
      } else if (last && waiting.length === 0 && this.#endsLineOf(item, last.end) && this.#travels(item, false))
        trail(last.node, [item]);
      else waiting.push(item);
    }
    waiting = waiting.filter((comment) => this.#travels(comment, false));
    if (last) trail(last.node, waiting);
    else if (successor) lead(successor, waiting);
  }

  /** Puts those comments that travel before a statement, and says whether there were any. */
  open(statement: Node, comments: Span[]): boolean {
    const travelling = comments.filter((comment) => this.#travels(comment, false));
    lead(statement, travelling);
    return travelling.length > 0;
  }

  #mayHoldComments(root: Node, extent: Span): boolean {
    if (this.source.commentsIn(extent).length > 0) return true;
    const isLost = (node: Node) => contains(root, node) && node.editedAt !== undefined;
    return some(
      root,
      (node) => Boolean(node.leading ?? node.trailing) || (node !== root && node.slot !== undefined),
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
  *#contentsOf(root: Node, extent: Span): Generator<Span & { survivor?: Node }> {
    const stack: (Span & { survivor?: Node; lost?: Node })[] = [{ start: extent.start, end: extent.end, lost: root }];
    for (let item = stack.pop(); item; item = stack.pop()) {
      const node = item.lost;
      if (!node) yield item;
      if (!node || (node !== root && node.type === "Identifier")) continue;
      const parts = [
        ...childrenOf(node)
          .filter((child) => child.parent === node)
          .map((child) => partAt(child.slot ?? child, child, undefined)),
        ...(node.departed ?? [])
          .filter((each) => each.node.parent !== node)
          .map((each) => partAt(each, undefined, each.node)),
      ];
      const own = node.isNew ? [] : this.#ownComments(node === root ? extent : node, [...parts, ...(node.holes ?? [])]);
      const inOrder = node.isNew ? parts : [...parts, ...own].sort((a, b) => a.start - b.start);
      for (const each of [...(node.leading ?? []), ...inOrder, ...(node.trailing ?? [])].reverse()) stack.push(each);
    }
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

  /** An annotation or a signature would come to describe something else. */
  #travels(comment: Span, staysWithSubject: boolean): boolean {
    const text = this.source.slice(comment);
    if (staysWithSubject || isLicence(text)) return text.startsWith("/");

    return text.startsWith("/") && !describesSignature(text) && annotationsIn(text, this.markerComment).length === 0;
  }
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

function lead(node: Node, comments: Span[]): void {
  const statement = comments.length > 0 ? lineOf(node) : undefined;
  if (!statement) return;
  const own = statement.leading ?? [];
  statement.leading = statement === node ? [...comments, ...own] : [...own, ...comments];
}

function trail(node: Node, comments: Span[]): void {
  const statement = comments.length > 0 ? lineOf(node) : undefined;
  if (statement) statement.trailing = [...(statement.trailing ?? []), ...comments];
}

function describesSignature(comment: string): boolean {
  return comment.startsWith("/**") && /@(?:param|returns?|type|template|this)\b/.test(comment);
}
