// Text edits for the work across files: removing imports and exports, and adding code from other modules. The tree
// editor cannot serve here. It only moves code within one text, and it uses up the tree, while a plan may be tried
// several times on the same one.
import type { Facts } from "../../analysis/facts.js";
import { publish } from "../../emit/channels.js";
import { NOWHERE, type Piece, type Snippet } from "../../emit/pieces.js";
import { styleOf } from "../../emit/style.js";
import { LOOKAHEAD, wouldJoin } from "../../emit/tokens.js";
import { commaAfter } from "../../inliner/editor/lists.js";
import type { RoundOptions } from "../../pipeline/round.js";
import { isLicence } from "../../syntax/annotations.js";
import type { SourceText } from "../../syntax/text/source-text.js";
import { instructsAboutLine, instructsAboutNext, isPragma, withCommentsBefore } from "../../syntax/tool-comments.js";
import { slotOf, spanOf, type Node, type Span } from "../../syntax/tree/nodes.js";

/** Replaces a span with `parts`. A string among them maps to the start of the span. */
export interface Edit extends Span {
  parts: (string | Piece | Snippet)[];
}

export function replacing({ start, end }: Span, ...parts: Edit["parts"]): Edit {
  return { start, end, parts };
}

export function inserting(offset: number, ...parts: Edit["parts"]): Edit {
  return { start: offset, end: offset, parts };
}

/** New text that has no mapping in the source map. */
export function unmapped(text: string): Piece {
  return { start: NOWHERE, end: NOWHERE, text };
}

/** The pieces of a text after edits, which must not overlap. Insertions at one offset keep their order. */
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

/** Like `partsAfter`, for a whole file. A licence comment in replaced text is moved to the end of the file. */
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

/**
 * Removes a top-level statement with the comments that instruct tools about it, and its line if nothing else is on it.
 */
export function removingStatement(statement: Node, source: SourceText, span: Span = slotOf(statement)): Edit {
  const { text } = source;
  const extent = withSameLineInstruction(withCommentsBefore(span, source, instructsAboutNext), source);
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

function withSameLineInstruction(span: Span, source: SourceText): Span {
  const comment = source.startsLine(span.start) ? source.commentTrailing(span.end) : undefined;
  return comment && instructsAboutLine(source.slice(comment)) ? { start: span.start, end: comment.end } : span;
}

function endsStatement(offset: number, source: SourceText): boolean {
  return source.text[source.skipSpaceBack(offset) - 1] === ";";
}

/**
 * Removes items from a comma-separated list, with the comments that instruct tools about them. At least one item must
 * stay.
 */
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

/** Whether a comment stays when its item is removed: a pragma does, and so does an instruction about the next item. */
function outlivesItem(comment: Span, item: Span, source: SourceText): boolean {
  const text = source.slice(comment);
  return isPragma(text) || (comment.start >= item.end && instructsAboutNext(text));
}

/**
 * Widens the span of removed items to their whole lines if nothing else is on those, or else by the blanks on one side.
 */
function withSpace({ start, end }: Span, isLast: boolean, source: SourceText): Span {
  const trailing = source.commentTrailing(end);
  const lineEnd = trailing && !outlivesItem(trailing, { start, end }, source) ? trailing.end : end;
  if (!source.endsLine(lineEnd) && !isLast) return { start, end: source.skipBlanks(end) };
  if (source.endsLine(lineEnd) && source.startsLine(start)) return { start: source.skipSpaceBack(start), end: lineEnd };
  return { start: source.skipBlanksBack(start), end };
}

/**
 * The offset after a statement at which a new line can be inserted: past the comment that ends its line, if there is
 * one.
 */
export function endOfLine(statement: Node, source: SourceText): number {
  return source.commentTrailing(statement.end)?.end ?? statement.end;
}
