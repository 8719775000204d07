// The text of a file with its comments, and the questions about layout that a tree cannot answer. A _blank_ is a space
// or a tab, _space_ is any white space, and _trivia_ is white space and comments.
import { firstIndexWhere } from "../collections.js";
import type { Node, Span } from "../tree/nodes.js";
import type { SpacedComment } from "./inline-tag.js";
import { countBelow, LineTable } from "./position.js";

export interface Comment extends Span {
  isBlock: boolean;
}

/** Text that is printed instead of a span, wherever that span is copied. */
export interface TextReplacement extends Span {
  text: string;
}

/** An annotation that means nothing where it stands, such as `@__PURE__` before a name. */
export interface StrayAnnotation {
  comment: Span;
  /** The node that follows the comment. */
  node: Node;
}

/** The index of the first of some sorted spans that ends after `offset`. */
export function firstEndingAfter(spans: readonly Span[], offset: number): number {
  return firstIndexWhere(spans, ({ end }) => end > offset);
}

/** The first of some sorted spans that overlaps `span`. */
export function firstOverlapping<Item extends Span>(spans: readonly Item[], { start, end }: Span): Item | undefined {
  const first = spans[firstEndingAfter(spans, start)];
  return first && first.start < end ? first : undefined;
}

/** The one of some sorted spans that starts at or holds `offset`. */
export function spanAt<Item extends Span>(spans: readonly Item[], offset: number): Item | undefined {
  return firstOverlapping(spans, { start: offset, end: offset + 1 });
}

/** Those of some sorted spans that end within `span`. */
export function spansIn<Item extends Span>(spans: readonly Item[], { start, end }: Span): Item[] {
  return spans.slice(firstEndingAfter(spans, start), firstEndingAfter(spans, end));
}

const BLANK = /[ \t]/;
const SPACE = /\s/;

export class SourceText {
  readonly lines: LineTable;
  /**
   * The spans of several lines that must not be indented anew, in source order: strings, template parts, and functions
   * that are turned into strings.
   */
  readonly verbatim: Span[] = [];
  /** Changes to text that has no node, such as a name in a type, in source order. */
  readonly replacements: TextReplacement[] = [];
  /** The comments that hold an annotation, such as `@__PURE__`. */
  readonly annotations = new Set<Span>();
  strayAnnotations: readonly StrayAnnotation[] = [];
  /** The offset of each identifier and literal, in source order. */
  readonly leafStarts: number[] = [];

  constructor(
    readonly text: string,
    readonly comments: readonly Comment[],
    readonly isTyped = false,
  ) {
    this.lines = new LineTable(text);
  }

  slice({ start, end }: Span): string {
    return this.text.slice(start, end);
  }

  /** How many names and literals were parsed in a span. */
  leavesIn({ start, end }: Span): number {
    return countBelow(this.leafStarts, end) - countBelow(this.leafStarts, start);
  }

  replaceText(replacements: readonly TextReplacement[]): void {
    for (const each of replacements) this.replacements.splice(firstEndingAfter(this.replacements, each.start), 0, each);
  }

  /** The text of a span as it will be printed, with the replacements in `more` applied as well. */
  sliceWithReplacements(span: Span, more: readonly TextReplacement[] = []): string {
    let text = "";
    let copied = span.start;
    for (const each of [...spansIn(this.replacements, span), ...more].sort((a, b) => a.start - b.start)) {
      text += this.text.slice(copied, each.start) + each.text;
      copied = each.end;
    }
    return text + this.text.slice(copied, span.end);
  }

  commentsIn(span: Span): Comment[] {
    return spansIn(this.comments, span);
  }

  hasCommentsIn({ start, end }: Span): boolean {
    return (this.comments[firstEndingAfter(this.comments, start)]?.end ?? Infinity) <= end;
  }

  /** The comments that stand between `offset` and the token before it. */
  commentsBefore(offset: number): Comment[] {
    const last = firstEndingAfter(this.comments, offset);
    let first = last;
    for (let at = offset; first > 0 && this.skipSpaceBack(at) <= (this.comments[first - 1] as Comment).end;) {
      at = (this.comments[--first] as Comment).start;
    }
    return this.comments.slice(first, last);
  }

  /** The comment that follows `offset` and ends its line, unless it annotates the next line. */
  commentTrailing(offset: number): Comment | undefined {
    const comment = this.comments[firstEndingAfter(this.comments, offset)];
    if (comment?.start !== this.skipBlanks(offset)) return undefined;
    return this.endsLine(comment.end) && !this.annotations.has(comment) ? comment : undefined;
  }

  /** Whether a comment ends a line of code, and so is about that code and not about the next line. */
  endsOtherLine(comment: Span): boolean {
    return !this.startsLine(comment.start) && this.endsLine(comment.end);
  }

  /** The offset of the next token. */
  skipTrivia(offset: number): number {
    let at = offset;
    for (let index = firstEndingAfter(this.comments, at); ; index++) {
      at = this.skipSpace(at);
      const comment = this.comments[index];
      if (comment?.start !== at) return at;
      at = comment.end;
    }
  }

  withTrivia(comment: Span): SpacedComment {
    return { text: this.slice(comment), trivia: this.text.slice(comment.end, this.skipTrivia(comment.end)) };
  }

  skipSpace(offset: number): number {
    let at = offset;
    while (SPACE.test(this.text.charAt(at))) at++;
    return at;
  }

  skipSpaceBack(offset: number): number {
    let at = offset;
    while (SPACE.test(this.text.charAt(at - 1))) at--;
    return at;
  }

  skipBlanks(offset: number): number {
    let at = offset;
    while (BLANK.test(this.text.charAt(at))) at++;
    return at;
  }

  skipBlanksBack(offset: number): number {
    let at = offset;
    while (BLANK.test(this.text.charAt(at - 1))) at--;
    return at;
  }

  startsLine(offset: number): boolean {
    const at = this.skipBlanksBack(offset);
    return at === 0 || /[\n\r\uFEFF]/.test(this.text.charAt(at - 1));
  }

  endsLine(offset: number): boolean {
    const at = this.skipBlanks(offset);
    return at === this.text.length || /[\n\r]/.test(this.text.charAt(at));
  }

  /** The indentation of the line that holds `offset`. */
  indentAt(offset: number): string {
    const lineStart = offset - this.lines.positionAt(offset).column + 1;
    return this.text.slice(lineStart, this.skipBlanks(lineStart));
  }

  /** How many lines end in a span. */
  lineBreaksIn(span: Span): number {
    return this.slice(span).match(/\r\n?|[\n\u2028\u2029]/g)?.length ?? 0;
  }

  /** The comment that starts at or holds `offset`. */
  commentAt(offset: number): Comment | undefined {
    return spanAt(this.comments, offset);
  }

  /** Keeps a node's lines from being indented anew. The spans of nodes nest, so those within this one are replaced. */
  keepVerbatim({ start, end }: Span): void {
    const first = firstEndingAfter(this.verbatim, start);
    if ((this.verbatim[first]?.start ?? Infinity) <= start) return;
    this.verbatim.splice(first, firstEndingAfter(this.verbatim, end) - first, { start, end });
  }
}
