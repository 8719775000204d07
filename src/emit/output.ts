// Collects the pieces of the output. Where two pieces meet, it adds what keeps their meaning: a space between tokens
// that would merge, a semicolon after a statement that would run on, a line break after a line comment. It also indents
// moved lines anew.
import { isLicence } from "../syntax/annotations.js";
import { spanAt, spansIn, type SourceText } from "../syntax/text/source-text.js";
import type { Node, Span } from "../syntax/tree/nodes.js";
import { NOWHERE, type Piece } from "./pieces.js";
import type { Style } from "./style.js";
import { continuationOf, LOOKAHEAD, wouldJoin } from "./tokens.js";

/** Lines that were indented by `from` are now indented by `to`. */
export interface Shift {
  from: string;
  to: string;
}

/** The place after a statement or a class field without a semicolon. The next token decides whether it needs one. */
interface PendingSemicolon {
  /** An empty piece, which becomes the semicolon if one is needed. */
  placeholder: Piece;
  /** Matches a next token that would be read as part of the statement. */
  continuation: RegExp;
  sawLineBreak: boolean;
  /** The offset of the token behind the statement in the source. Absent if the statement is edited or moved. */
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
  #pendingSemicolon: PendingSemicolon | undefined;
  /** The output so far ends in a line comment. */
  #needsLineBreak = false;
  /** If the output so far ends in a copy, the offset in the source at which that copy ends. */
  #copiedUpTo = NOWHERE;
  readonly #licences: Span[];
  /** The licence comments that have not been copied so far. */
  readonly #lostLicences: Set<Span>;

  constructor(
    private readonly source: SourceText,
    private readonly style: Style,
    /** The whole file is printed, not an excerpt. */
    isWhole: boolean,
  ) {
    this.#licences = isWhole ? source.comments.filter((comment) => isLicence(source.slice(comment))) : [];
    this.#lostLicences = new Set(this.#licences);
  }

  /** Writes new text. The source map leads from it to the offset `at`. */
  write(text: string, at = NOWHERE): void {
    if (text === "") return;
    if (this.#pendingSemicolon) {
      const token = text.trimStart();
      const space = text.slice(0, text.length - token.length);
      if (this.#resolveSemicolon(space, token, undefined)) return this.write(`${space};${token}`, at);
    }
    this.#separate(text);
    this.#push({ start: at, end: at, text }, text);
  }

  /** Copies a span of the source. */
  copy(span: Span): void {
    let { start } = span;
    for (const replacement of spansIn(this.source.replacements, span)) {
      this.#copyAsItIs(start, replacement.start);
      this.write(replacement.text, replacement.start);
      start = replacement.end;
    }
    this.#copyAsItIs(start, span.end);
  }

  #copyAsItIs(start: number, end: number): void {
    if (start >= end) return;
    if (!this.#pendingSemicolon) return this.#append(start, end);
    const { source } = this;
    const token = Math.min(source.skipTrivia(start), end);
    const next = source.text.slice(token, Math.min(end, token + LOOKAHEAD));
    if (!this.#resolveSemicolon(source.text.slice(start, token), next, token)) return this.#append(start, end);
    if (start < token) this.#append(start, token);
    this.write(";");
    this.#append(token, end);
  }

  #append(start: number, end: number): void {
    const { source } = this;
    if (start !== this.#copiedUpTo) {
      this.#needsLineBreak ||= !this.#isInIndent && startsWithHtmlComment(start, source);
      this.#separate(source.text.slice(start, Math.min(end, start + LOOKAHEAD)));
    }
    for (const licence of spansIn(this.#licences, { start, end })) this.#lostLicences.delete(licence);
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

  /** Copies comments, each onto a line of its own. */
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

  /** Ends a statement or a class field that has no semicolon. It gets one only if the next token would continue it. */
  deferSemicolon(node: Node, isUnchanged: boolean): void {
    if (this.#pendingSemicolon) return;
    const placeholder = { start: NOWHERE, end: NOWHERE, text: "" };
    this.pieces.push(placeholder);
    const follower = isUnchanged ? this.source.skipTrivia(node.end) : undefined;
    this.#pendingSemicolon = { placeholder, continuation: continuationOf(node), sawLineBreak: false, follower };
  }

  /** Appends the licence comments that stood in removed code, since those must never be lost. */
  appendLostLicences(): void {
    for (const licence of this.#lostLicences) {
      if (!this.#isInIndent) this.newline("");
      this.comment(licence);
      this.newline("");
    }
  }

  /**
   * Decides on the pending semicolon, given the text that comes `next`. Returns `true` if the caller must write it at
   * the start of that line, as code without semicolons does. In any other case it is placed after its statement, or
   * omitted.
   */
  #resolveSemicolon(trivia: string, next: string, offset: number | undefined): boolean {
    const pending = this.#pendingSemicolon;
    if (!pending) return false;
    pending.sawLineBreak ||= this.#needsLineBreak || LINE_BREAK.test(trivia);
    if (next === "") return false;
    this.#pendingSemicolon = undefined;
    const isSeparatedAsBefore = pending.sawLineBreak && offset !== undefined && offset === pending.follower;
    if (isSeparatedAsBefore || next.startsWith("}")) return false;
    const mayOmit = pending.sawLineBreak && (!next.startsWith(";") || offset !== undefined);
    if (mayOmit && !pending.continuation.test(next)) return false;
    if (mayOmit && !this.style.semicolons && /^[([`+\-*]/.test(next)) return true;
    pending.placeholder.text = ";";
    return false;
  }

  /** Writes a line break or a space, where the next text would otherwise merge with the end of the output. */
  #separate(next: string): void {
    if (this.#needsLineBreak) {
      this.#needsLineBreak = false;
      if (!/^[\n\r]/.test(next)) this.#pushSpace(this.style.newline + this.indent);
    } else if (wouldJoin(this.#lastCharacter, next)) this.#pushSpace(" ");
  }

  /** Copies a span with the indentation of its lines changed by `shift`. */
  #pushShifted(start: number, end: number): void {
    const { source } = this;
    const { from, to } = this.shift;
    const text = source.text.slice(start, end);
    let copied = start;
    for (let index = text.indexOf("\n"); index >= 0; index = text.indexOf("\n", index + 1)) {
      const line = start + index + 1;
      if (line + from.length > end || spanAt(source.verbatim, line - 1)) continue;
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
    const last = this.pieces.at(-1);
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
