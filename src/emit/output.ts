// Joins pieces of text so that tokens stay apart, statements stay ended and moved lines take their new indentation.
import { isLicence } from "../syntax/annotations.js";
import { firstEndingAfter, type SourceText } from "../syntax/text/source-text.js";
import type { Node, Span } from "../syntax/tree/nodes.js";
import { NOWHERE, type Piece } from "./pieces.js";
import type { Style } from "./style.js";
import { continuationOf, LOOKAHEAD, wouldJoin } from "./tokens.js";

/** Lines that were indented by `from` are now indented by `to`. */
export interface Shift {
  from: string;
  to: string;
}

/** A statement or a field has ended without a semicolon. Whether it needs one depends on the next token. */
interface OpenEnd {
  placeholder: Piece;
  continuation: RegExp;
  sawLineBreak: boolean;
  /** The offset of the token that followed it in the source, if the two may be trusted to part as they did. */
  follower: number | undefined;
}

const LINE_BREAK = /[\n\r\u2028\u2029]/;

export class Output {
  readonly pieces: Piece[] = [];
  length = 0;
  /** The indentation of the line being written. */
  indent = "";
  shift: Shift = { from: "", to: "" };
  #isInIndent = true;
  #lastCharacter = "";
  #openEnd: OpenEnd | undefined;
  /** The text ends in a line comment. */
  #needsLineBreak = false;
  /** The offset in the source that the text would go on with, if it ends in a copy. */
  #copiedUpTo = NOWHERE;
  readonly #mayHaveHtmlComment: boolean;
  readonly #licences: Span[];
  readonly #copiedLicences = new Set<Span>();

  constructor(
    private readonly source: SourceText,
    private readonly style: Style,
    /** It prints the whole text, and not an excerpt. */
    isWhole: boolean,
  ) {
    this.#mayHaveHtmlComment = !isWhole || source.text.includes("-->");
    this.#licences = isWhole ? source.comments.filter((comment) => isLicence(source.slice(comment))) : [];
  }

  write(text: string, at = NOWHERE): void {
    if (text === "") return;
    if (this.#openEnd) {
      const token = text.trimStart();
      const space = text.slice(0, text.length - token.length);
      if (this.#closeOpenEnd(space, token, undefined)) return this.write(`${space};${token}`, at);
    }
    this.#separate(text);
    this.#push({ start: at, end: at, text }, text);
  }

  copy(span: Span): void {
    let { start } = span;
    for (const respelling of this.source.respellings.length > 0 ? this.source.respellingsIn(span) : []) {
      this.#copyAsItIs(start, respelling.start);
      this.write(respelling.text, respelling.start);
      start = respelling.end;
    }
    this.#copyAsItIs(start, span.end);
  }

  #copyAsItIs(start: number, end: number): void {
    if (start >= end) return;
    if (!this.#openEnd) return this.#append(start, end);
    const { source } = this;
    const token = Math.min(source.skipTrivia(start), end);
    const next = source.text.slice(token, Math.min(end, token + LOOKAHEAD));
    if (!this.#closeOpenEnd(source.text.slice(start, token), next, token)) return this.#append(start, end);
    if (start < token) this.#append(start, token);
    this.write(";");
    this.#append(token, end);
  }

  #append(start: number, end: number): void {
    const { source } = this;
    if (start !== this.#copiedUpTo) {
      this.#needsLineBreak ||= this.#mayHaveHtmlComment && !this.#isInIndent && startsWithHtmlComment(start, source);
      this.#separate(source.text.slice(start, Math.min(end, start + LOOKAHEAD)));
    }
    for (let at = firstEndingAfter(this.#licences, start); (this.#licences[at]?.end ?? Infinity) <= end; at++) {
      this.#copiedLicences.add(this.#licences[at] as Span);
    }
    if (this.shift.from === this.shift.to) this.#pushCopy(start, end);
    else this.#pushShifted(start, end);
    this.#copiedUpTo = end;
    this.#needsLineBreak = source.commentAt(end - 1)?.isBlock === false;
  }

  comment(comment: Span): void {
    const { shift } = this;
    this.shift = { from: this.source.indentAt(comment.start), to: this.indent };
    this.copy(comment);
    this.shift = shift;
  }

  /** Each on a line of its own. */
  comments(comments: readonly Span[]): void {
    const { indent } = this;
    for (const [index, comment] of comments.entries()) {
      if (index > 0) this.newline(indent);
      this.comment(comment);
    }
  }

  newline(indent: string): void {
    this.write(this.style.newline + indent);
  }

  /** Ends a statement or a field that has no semicolon. */
  leaveOpen(node: Node, isAsItWas: boolean): void {
    if (this.#openEnd) return;
    const placeholder = { start: NOWHERE, end: NOWHERE, text: "" };
    this.pieces.push(placeholder);
    const follower = isAsItWas ? this.source.skipTrivia(node.end) : undefined;
    this.#openEnd = { placeholder, continuation: continuationOf(node), sawLineBreak: false, follower };
  }

  /** A licence comment outlives the code around it. */
  appendLostLicences(): void {
    for (const licence of this.#licences.filter((each) => !this.#copiedLicences.has(each))) {
      if (!this.#isInIndent) this.newline("");
      this.comment(licence);
      this.newline("");
    }
  }

  /** Says whether a semicolon must open the line of `next`, as it does in code that is written without them. */
  #closeOpenEnd(trivia: string, next: string, offset: number | undefined): boolean {
    const open = this.#openEnd;
    if (!open) return false;
    open.sawLineBreak ||= this.#needsLineBreak || LINE_BREAK.test(trivia);
    if (next === "") return false;
    this.#openEnd = undefined;
    const partsAsBefore = open.sawLineBreak && offset !== undefined && offset === open.follower;
    if (partsAsBefore || next.startsWith("}")) return false;
    const staysOpen = open.sawLineBreak && (!next.startsWith(";") || offset !== undefined);
    if (staysOpen && !open.continuation.test(next)) return false;
    if (staysOpen && !this.style.semicolons && /^[([`+\-*]/.test(next)) return true;
    open.placeholder.text = ";";
    return false;
  }

  #separate(next: string): void {
    if (this.#needsLineBreak) {
      this.#needsLineBreak = false;
      if (!/^[\n\r]/.test(next)) this.#pushSpace(this.style.newline + this.indent);
    } else if (wouldJoin(this.#lastCharacter, next)) this.#pushSpace(" ");
  }

  #pushShifted(start: number, end: number): void {
    const { source } = this;
    const { from, to } = this.shift;
    const text = source.text.slice(start, end);
    let copied = start;
    for (let index = text.indexOf("\n"); index >= 0; index = text.indexOf("\n", index + 1)) {
      const line = start + index + 1;
      if (line + from.length > end || source.isVerbatim(line - 1)) continue;
      if (!source.text.startsWith(from, line) || source.endsLine(line)) continue;
      this.#pushCopy(copied, line);
      this.#pushSpace(to);
      copied = line + from.length;
    }
    this.#pushCopy(copied, end);
  }

  #pushSpace(text: string): void {
    if (text !== "") this.#push({ start: NOWHERE, end: NOWHERE, text }, text);
  }

  #pushCopy(start: number, end: number): void {
    if (start < end) this.#push({ start, end }, this.source.text.slice(start, end));
  }

  #push(piece: Piece, text: string): void {
    const last = this.pieces[this.pieces.length - 1];
    if (last && last.text === undefined && piece.text === undefined && last.end === piece.start) last.end = piece.end;
    else this.pieces.push(piece);
    this.length += text.length;
    this.#copiedUpTo = NOWHERE;
    this.#lastCharacter = text.charAt(text.length - 1);
    const lineStart = text.lastIndexOf("\n") + 1;
    if (lineStart > 0) this.indent = "";
    else if (!this.#isInIndent) return;
    let at = lineStart;
    while (at < text.length && (text[at] === " " || text[at] === "\t")) at++;
    this.indent += text.slice(lineStart, at);
    this.#isInIndent = at === text.length;
  }
}

/** `-->` is a comment only where no token stands before it on its line. */
function startsWithHtmlComment(offset: number, source: SourceText): boolean {
  let at = source.skipBlanks(offset);
  for (let comment = source.commentAt(at); comment?.start === at; comment = source.commentAt(at)) {
    if (source.text.startsWith("-->", at)) return true;
    at = source.skipBlanks(comment.end);
  }
  return false;
}
