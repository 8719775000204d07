// Short ways through acorn's tokenizer for what is most common: blanks, punctuation, plain strings, line comments and
// names in ASCII. All else is left to it. None of the options that track lines or report tokens may be set.
import { BaseParser, TOKENS, type TokenType } from "./base.js";

interface Word {
  /** All its identifiers share this string, which saves memory and makes them quick to look up. */
  name: string;
  type: TokenType;
  /** It is no keyword in any place or mode, so it needs no checks. */
  isPlain: boolean;
}

const [TAB, LINE_FEED, SPACE, DOT, SLASH, ZERO, NINE, EQUALS, BACKSLASH] = [9, 10, 32, 46, 47, 48, 57, 61, 92];
const LAST_ASCII = 127;

function byAsciiCode<Value>(valueOf: (character: string) => Value): Value[] {
  return Array.from({ length: LAST_ASCII + 1 }, (_, code) => valueOf(String.fromCharCode(code)));
}

const IS_IN_WORD = byAsciiCode((character) => /[\w$]/.test(character));
const PUNCTUATION = byAsciiCode((character) =>
  "(),:;[]{}".includes(character) ? Object.values(TOKENS).find(({ label }) => label === character) : undefined,
);

const KEYWORDS = new Map(Object.values(TOKENS).flatMap((type) => (type.keyword ? [[type.keyword, type]] : [])));
/** acorn takes these for names, and looks at them again in some places. */
const CONTEXTUAL_KEYWORDS = new Set(["async", "await", "of", "using"]);

const REST_OF_LINE = /.*/y;
const PLAIN_STRING = /"[^"\\\n\r]*"|'[^'\\\n\r]*'/y;

export class QuickTokenizer extends BaseParser {
  /** Set while the token is a name that is no keyword anywhere. */
  protected plainName: string | undefined = undefined;
  /** By a hash of their text. Of two with one hash, the later is kept. */
  readonly #words = new Map<number, Word>();

  override next(ignoresEscapes?: boolean): void {
    if (this.containsEsc) return super.next(ignoresEscapes);
    this.lastTokStart = this.start;
    this.lastTokEnd = this.end;
    this.nextToken();
  }

  override nextToken(): void {
    const { input, context } = this;
    this.plainName = undefined;
    if (context[context.length - 1]?.preserveSpace) return super.nextToken();
    let at = this.pos;
    let code = input.charCodeAt(at);
    while (code === SPACE || code === LINE_FEED || code === TAB) code = input.charCodeAt(++at);
    this.start = this.pos = at;
    if (!(code > SPACE && code <= LAST_ASCII) || code === SLASH || code === BACKSLASH) return super.nextToken();
    if (IS_IN_WORD[code] === true && (code < ZERO || code > NINE)) return this.readWord();
    const type = code === DOT && input.charCodeAt(at + 1) > NINE ? TOKENS.dot : PUNCTUATION[code];
    if (type === undefined) return this.getTokenFromCode(code);
    const previous = this.type;
    this.end = this.pos = at + 1;
    this.type = type;
    this.value = undefined;
    if (type.updateContext === null) this.exprAllowed = type.beforeExpr;
    else type.updateContext.call(this, previous);
  }

  override readWord(): void {
    const { input, pos } = this;
    let end = pos;
    let hash = 0;
    let code = input.charCodeAt(end);
    for (; code <= LAST_ASCII && IS_IN_WORD[code] === true; code = input.charCodeAt(++end))
      hash = (hash * 31 + code) & 0x1ffffff;
    if (code > LAST_ASCII || code === BACKSLASH) return super.readWord();
    let word = this.#words.get(hash);
    if (word === undefined || word.name.length !== end - pos || !input.startsWith(word.name, pos))
      this.#words.set(hash, (word = this.#wordFor(input.slice(pos, end))));
    this.pos = end;
    this.containsEsc = false;
    if (!word.isPlain) return this.finishToken(word.type, word.name);
    this.end = end;
    this.type = word.type;
    this.value = this.plainName = word.name;
    this.exprAllowed = false;
  }

  #wordFor(name: string): Word {
    const keyword = KEYWORDS.get(name);
    const isPlain = !keyword && !CONTEXTUAL_KEYWORDS.has(name) && !this.reservedWordsStrictBind.test(name);
    return { name, type: keyword ?? TOKENS.name, isPlain };
  }

  override skipLineComment(openerLength: number): void {
    const { input, pos: start } = this;
    REST_OF_LINE.lastIndex = start + openerLength;
    REST_OF_LINE.test(input);
    this.pos = REST_OF_LINE.lastIndex;
    this.options.onComment?.(false, "", start, this.pos);
  }

  override readString(quote: number): void {
    const { input, pos } = this;
    PLAIN_STRING.lastIndex = pos;
    if (!PLAIN_STRING.test(input)) return super.readString(quote);
    this.pos = PLAIN_STRING.lastIndex;
    this.finishToken(TOKENS.string, input.slice(pos + 1, this.pos - 1));
  }

  override canInsertSemicolon(): boolean {
    const isAdjacent = this.start === this.lastTokEnd;
    return isAdjacent ? this.type === TOKENS.eof || this.type === TOKENS.braceR : super.canInsertSemicolon();
  }

  /** Without reading the next token, so a comment or an unusual blank may hide the answer. */
  protected mayPrecedeArrow(): boolean {
    const { input, end } = this;
    const at = input.charCodeAt(end) === SPACE ? end + 1 : end;
    const code = input.charCodeAt(at);
    return code <= SPACE || code > LAST_ASCII || code === SLASH || (code === EQUALS && input[at + 1] === ">");
  }
}
