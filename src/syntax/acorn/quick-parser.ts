// Short ways through acorn for what is most common: blanks, and names that it has read before. All else is left to it.
import { tokTypes, type TokenType } from "acorn";
import { BaseParser } from "./base.js";

interface Word {
  /** All its identifiers share this string, which saves memory and makes them quick to look up. */
  name: string;
  type: TokenType;
  /** It is no keyword in any place or mode, so it needs no checks. */
  isPlain: boolean;
}

/** Nearly half of all nodes. Each has all its fields from the start, since V8 is slow to add one. */
class ParsedIdentifier {
  readonly type = "Identifier";
  parent = null;
  binding = undefined;
  role = undefined;
  isSet = undefined;
  readIndex = 0;

  constructor(
    public start: number,
    public end: number,
    public name: string,
  ) {}
}

const [TAB, LINE_FEED, SPACE, SLASH, BACKSLASH, LAST_ASCII] = [9, 10, 32, 47, 92, 127];
const IS_IN_WORD = Uint8Array.from({ length: LAST_ASCII + 1 }, (_, code) => +/[\w$]/.test(String.fromCharCode(code)));

export class QuickParser extends BaseParser {
  /** By a hash of their text. Of two with one hash, the later is kept. */
  readonly #words = new Map<number, Word>();
  #lastWord: Word | undefined;

  override skipSpace(): void {
    const { input } = this;
    let at = this.pos;
    let code = input.charCodeAt(at);
    while (code === SPACE || code === LINE_FEED || code === TAB) code = input.charCodeAt(++at);
    this.pos = at;
    if (code < SPACE || code > LAST_ASCII || code === SLASH) super.skipSpace();
  }

  override canInsertSemicolon(): boolean {
    const isAdjacent = this.start === this.lastTokEnd;
    return isAdjacent ? this.type === tokTypes.eof || this.type === tokTypes.braceR : super.canInsertSemicolon();
  }

  override readWord(): void {
    const { input, pos } = this;
    let end = pos;
    let hash = 0;
    let code = input.charCodeAt(end);
    for (; code <= LAST_ASCII && IS_IN_WORD[code]; code = input.charCodeAt(++end))
      hash = (hash * 31 + code) & 0x1ffffff;
    if (code > LAST_ASCII || code === BACKSLASH) return super.readWord();
    const known = this.#words.get(hash);
    if (known?.name.length === end - pos && input.startsWith(known.name, pos)) {
      this.#lastWord = known;
      this.pos = end;
      this.containsEsc = false;
      return this.finishToken(known.type, known.name);
    }
    super.readWord();
    const name = this.value as string;
    const isPlain = this.type === tokTypes.name && name !== "await" && !this.reservedWordsStrictBind.test(name);
    this.#words.set(hash, (this.#lastWord = { name, type: this.type, isPlain }));
  }

  override parseIdent(isProperty: boolean): object {
    const word = this.#lastWord;
    if (this.type !== tokTypes.name || !word?.isPlain || word.name !== this.value) return super.parseIdent(isProperty);
    const node = new ParsedIdentifier(this.start, this.end, word.name);
    this.next();
    return node;
  }
}
