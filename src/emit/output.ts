// Joins pieces of text so that tokens stay apart, statements stay ended and moved lines take their new indentation.
import { isLicence } from "../syntax/annotations.js";
import { firstEndingAfter, type SourceText } from "../syntax/text/source-text.js";
import type { Span } from "../syntax/tree/nodes.js";
import { NOWHERE, type Piece } from "./pieces.js";
import type { Style } from "./style.js";

/** Lines that were indented by `from` are now indented by `to`. */
export interface Shift {
  from: string;
  to: string;
}

/** A statement has ended without a semicolon. Whether it needs one depends on the next token. */
interface OpenEnd {
  placeholder: Piece;
  sawLineBreak: boolean;
  /** The offset of the token that followed it in the source, if the two may be trusted to part as they did. */
  follower: number | undefined;
}

const LINE_BREAK = /[\n\r\u2028\u2029]/;
const WORD = /[\w$\\\u0080-\uffff]/;
const CONTINUES_EXPRESSION = /[([`+\-/*<]/;
const JOINING_PAIRS = new Set(["++", "--", "//", "/*", "<!", "!-"]);

export class Output {
  readonly pieces: Piece[] = [];
  length = 0;
  /** The indentation of the line being written. */
  indent = "";
  shift: Shift = { from: "", to: "" };
  #isInIndent = true;
  #lastCharacter = "";
  #openEnd: OpenEnd | undefined;
  #needsLineBreak = false;
  readonly #licences: Span[];
  readonly #copiedLicences = new Set<Span>();

  constructor(
    private readonly source: SourceText,
    private readonly style: Style,
    guardsLicences: boolean,
  ) {
    this.#licences = guardsLicences ? source.comments.filter((comment) => isLicence(source.slice(comment))) : [];
  }

  write(text: string, at = NOWHERE): void {
    if (text === "") return;
    const token = text.trimStart();
    if (this.#openEnd) this.#closeOpenEnd(text.slice(0, text.length - token.length), token.charAt(0), undefined);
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
    const { source } = this;
    if (this.#openEnd) {
      const token = Math.min(source.skipTrivia(start), end);
      this.#closeOpenEnd(source.text.slice(start, token), token < end ? source.text.charAt(token) : "", token);
    }
    const last = this.pieces.at(-1);
    const isContiguous = last?.text === undefined && last?.end === start && !this.#needsLineBreak;
    if (!isContiguous) this.#separate(source.text.slice(start, Math.min(end, start + 12)));
    for (let at = firstEndingAfter(this.#licences, start); (this.#licences[at]?.end ?? Infinity) <= end; at++) {
      this.#copiedLicences.add(this.#licences[at] as Span);
    }
    if (this.shift.from === this.shift.to) this.#pushCopy(start, end);
    else this.#pushShifted(start, end);
  }

  comment(comment: Span): void {
    const { shift } = this;
    this.shift = { from: this.source.indentAt(comment.start), to: this.indent };
    this.copy(comment);
    this.shift = shift;
    this.#needsLineBreak = !this.source.text.startsWith("/*", comment.start);
  }

  newline(indent: string): void {
    this.write(this.style.newline + indent);
  }

  /** Ends a statement that has no semicolon. `end` is where it ended in the source, if it is as it was there. */
  leaveOpen(end: number | undefined): void {
    if (this.#openEnd) return;
    const placeholder = { start: NOWHERE, end: NOWHERE, text: "" };
    this.pieces.push(placeholder);
    const follower = end === undefined ? undefined : this.source.skipTrivia(end);
    this.#openEnd = { placeholder, sawLineBreak: false, follower };
  }

  /** A licence comment outlives the code around it. */
  appendLostLicences(): void {
    for (const licence of this.#licences.filter((each) => !this.#copiedLicences.has(each))) {
      if (!this.#isInIndent) this.newline("");
      this.comment(licence);
      this.newline("");
    }
  }

  #closeOpenEnd(trivia: string, token: string, offset: number | undefined): void {
    const open = this.#openEnd;
    if (!open) return;
    open.sawLineBreak ||= this.#needsLineBreak || LINE_BREAK.test(trivia);
    if (token === "") return;
    const partsAsBefore = open.sawLineBreak && offset !== undefined && offset === open.follower;
    const partsByItself =
      token === "}" ||
      (open.sawLineBreak && (token !== ";" || offset !== undefined) && !CONTINUES_EXPRESSION.test(token));
    if (!partsAsBefore && !partsByItself) open.placeholder.text = ";";
    this.#openEnd = undefined;
  }

  #separate(next: string): void {
    const last = this.#lastCharacter;
    const first = next.charAt(0);
    if (this.#needsLineBreak) {
      this.#needsLineBreak = false;
      if (first !== "\n" && first !== "\r") this.#pushSpace(this.style.newline + this.indent);
    } else if (last.trim() !== "" && first.trim() !== "") {
      const isWordOperator = /^in(?:stanceof)?\b/.test(next) && (last === "/" || last === ".");
      if ((WORD.test(last) && WORD.test(first)) || JOINING_PAIRS.has(last + first) || isWordOperator) {
        this.#pushSpace(" ");
      }
    }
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
    const last = this.pieces.at(-1);
    if (last && last.text === undefined && piece.text === undefined && last.end === piece.start) last.end = piece.end;
    else this.pieces.push(piece);
    this.length += text.length;
    this.#lastCharacter = text.charAt(text.length - 1);
    const lineStart = text.lastIndexOf("\n") + 1;
    if (lineStart > 0) this.indent = "";
    else if (!this.#isInIndent) return;
    let at = lineStart;
    while (text[at] === " " || text[at] === "\t") at++;
    this.indent += text.slice(lineStart, at);
    this.#isInIndent = at === text.length;
  }
}
