// Edits of a file's text, for the few things that concern other files: imports, exports and code from elsewhere.
import type { Facts } from "../../analysis/facts.js";
import { publish } from "../../emit/channels.js";
import { NOWHERE, type Piece, type Snippet } from "../../emit/pieces.js";
import { styleOf } from "../../emit/style.js";
import { LOOKAHEAD, wouldJoin } from "../../emit/tokens.js";
import { commaAfter } from "../../inliner/editor/lists.js";
import type { RoundOptions } from "../../round.js";
import { isLicence } from "../../syntax/annotations.js";
import type { SourceText } from "../../syntax/text/source-text.js";
import { instructsAboutLine, instructsAboutNext, isPragma, withCommentsBefore } from "../../syntax/tool-comments.js";
import { slotOf, spanOf, type Node, type Span } from "../../syntax/tree/nodes.js";

/** Replaces a span. A string stands for the start of the span in a source map. */
export interface Edit extends Span {
  parts: (string | Piece | Snippet)[];
}

export function replacing({ start, end }: Span, ...parts: Edit["parts"]): Edit {
  return { start, end, parts };
}

export function inserting(offset: number, ...parts: Edit["parts"]): Edit {
  return { start: offset, end: offset, parts };
}

/** New text that stands for nothing. */
export function unmapped(text: string): Piece {
  return { start: NOWHERE, end: NOWHERE, text };
}

/** What a text is made of after edits that do not overlap. Insertions at one offset keep their order. */
export function partsAfter(edits: readonly Edit[], text: string): (Piece | Snippet)[] {
  const parts: (Piece | Snippet)[] = [];
  let last = "";
  const add = (part: Piece | Snippet) => {
    const added = "pieces" in part ? part.text : (part.text ?? text.slice(part.start, part.end));
    if (added === "") return;
    if (wouldJoin(last, added)) parts.push(unmapped(" "));
    parts.push(part);
    last = added.slice(-1);
  };
  let copied = 0;
  for (const { start, end, parts: added } of edits.toSorted((a, b) => a.start - b.start || a.end - b.end)) {
    if (start > copied) add({ start: copied, end: start });
    for (const part of added) add(typeof part === "string" ? { start, end: start, text: part } : part);
    copied = Math.max(copied, end);
  }
  add({ start: copied, end: text.length });
  return parts;
}

/** The same for a whole file. A licence comment in the text that an edit replaces goes to the end. */
export function spliceFile(edits: readonly Edit[], facts: Facts, { filename }: RoundOptions): (Piece | Snippet)[] {
  const { source } = facts;
  const isCopiedBy = ({ parts }: Edit, { start, end }: Span) =>
    parts.some((part) => typeof part === "object" && "start" in part && part.start <= start && end <= part.end);
  const lost = edits.flatMap((edit) =>
    source.commentsIn(edit).filter((comment) => isLicence(source.slice(comment)) && !isCopiedBy(edit, comment)),
  );
  const appended = lost.map((licence) => {
    const newline = unmapped(styleOf(source).newline);
    return inserting(source.text.length, newline, spanOf(licence), newline);
  });
  const parts = partsAfter([...edits, ...appended], source.text);
  publish("spliced", { filename, facts, parts });
  return parts;
}

/** Takes a statement at the top level away, with its line if it has one to itself, and with the comments for tools. */
export function removingStatement(statement: Node, source: SourceText, span: Span = slotOf(statement)): Edit {
  const { text } = source;
  const extent = withOwnHint(withCommentsBefore(span, source, instructsAboutNext), source);
  // Without the statement, the next one could continue the last, or become a directive:
  //   a = b ⏎ import x from "x"; ⏎ (c)()    export { a } ⏎ export { b }; ⏎ from(list)
  const nextStart = source.skipTrivia(extent.end);
  const next = text.slice(nextStart, nextStart + LOOKAHEAD);
  if (/^(?:from\b|[([`+\-*/<'"])/.test(next)) return replacing(extent, ";");
  if (!source.startsLine(extent.start)) return replacing(extent, endsStatement(extent.start, source) ? "" : ";");
  if (!source.endsLine(extent.end)) return replacing({ start: extent.start, end: source.skipBlanks(extent.end) });
  const start = source.skipBlanksBack(extent.start);
  const lineEnd = source.skipBlanks(extent.end);
  return replacing({ start, end: lineEnd + (/^\r?\n/.exec(text.slice(lineEnd, lineEnd + 2))?.[0].length ?? 0) });
}

function withOwnHint(span: Span, source: SourceText): Span {
  const comment = source.startsLine(span.start) ? source.commentTrailing(span.end) : undefined;
  return comment && instructsAboutLine(source.slice(comment)) ? { start: span.start, end: comment.end } : span;
}

function endsStatement(offset: number, source: SourceText): boolean {
  return source.text[source.skipSpaceBack(offset) - 1] === ";";
}

/** Takes some items out of a list with commas, of which at least one stays. Their comments for tools go with them. */
export function removingItems(items: readonly Node[], goes: (item: Node) => boolean, source: SourceText): Edit[] {
  const edits: Edit[] = [];
  for (let index = 0; index < items.length; index++) {
    const [previous, first] = [items[index - 1], items[index] as Node];
    if (!goes(first)) continue;
    while (index + 1 < items.length && goes(items[index + 1] as Node)) index++;
    const last = items[index] as Node;
    const comma = commaAfter(last, source);
    const { start } = withCommentsBefore(first, source, instructsAboutNext);
    const span = withSpace({ start, end: (comma ?? last).end }, index === items.length - 1, source);
    const staying = source.commentsIn(span).filter((comment) => outlivesItem(comment, last, source));
    edits.push(replacing(span, ...staying.flatMap((comment) => [spanOf(comment), styleOf(source).newline])));
    const commaBefore = comma || !previous ? undefined : commaAfter(previous, source);
    if (commaBefore) edits.push(replacing(commaBefore));
  }
  return edits;
}

/** A switch holds for what follows, and a hint behind an item speaks of the next one. */
function outlivesItem(comment: Span, item: Span, source: SourceText): boolean {
  const text = source.slice(comment);
  return isPragma(text) || (comment.start >= item.end && instructsAboutNext(text));
}

/** Items go with their lines if they have those to themselves, and else with the blanks on one side. */
function withSpace({ start, end }: Span, isLast: boolean, source: SourceText): Span {
  const trailing = source.commentTrailing(end);
  const lineEnd = trailing && !outlivesItem(trailing, { start, end }, source) ? trailing.end : end;
  if (!source.endsLine(lineEnd) && !isLast) return { start, end: source.skipBlanks(end) };
  if (source.endsLine(lineEnd) && source.startsLine(start)) return { start: source.skipSpaceBack(start), end: lineEnd };
  return { start: source.skipBlanksBack(start), end };
}

/** Where a new line can start behind a statement: past the comment that ends its own, if there is one. */
export function endOfLine(statement: Node, source: SourceText): number {
  return source.commentTrailing(statement.end)?.end ?? statement.end;
}
