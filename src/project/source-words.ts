// Finds a name of a bundled text in the source file that it comes from, where no source map tells its place.
import { append, getOrInsert } from "../syntax/collections.js";
import type { Position } from "../syntax/text/position.js";

const NAME = /#?[\p{ID_Start}$_][\p{ID_Continue}$]*/gu;
const DECLARES = /\b(?:function\s*\*?|class|var|let|const|enum)\s+$/;
const COMMENT_LINE = /^\s*(?:\/\/|\/?\*)/;
/** How many characters after an offset are compared with the source. */
const CONTEXT = 300;

type Role = "declaration" | "member" | "other";

interface Line {
  number: number;
  words: Set<string>;
  /** The words of the next few lines. */
  following?: Set<string>;
}

export class SourceWords {
  #lines: Line[] | undefined;
  readonly #occurrences = new Map<string, { line: Line; column: number; role: Role }[]>();

  constructor(private readonly source: string) {}

  /**
   * Finds the name at `offset` of the bundled `code`: on the line that has it, and most of the words around it. `near`
   * is where a source map puts the start of the statement, and decides the line.
   */
  find(code: string, offset: number, near?: Position): { name: string; position: Position } | undefined {
    const lines = (this.#lines ??= this.#index());
    const start = Math.max(code.lastIndexOf("\n", offset) + 1, offset - CONTEXT);
    const [own = "", ...following] = code.slice(start, offset + CONTEXT).split("\n", 3);
    const [ownWords, followingWords] = [wordsIn(own), wordsIn(following.join(" "))];
    const scores = new Map<Line, number>();
    const scoreOf = (line: Line) => {
      line.following ??= new Set(lines.slice(line.number, line.number + 3).flatMap(({ words }) => [...words]));
      return 2 * likeness(ownWords, line.words) + likeness(followingWords, line.following);
    };
    const ownRole = roleAfter(code.slice(start, offset));
    // Where no name follows on the line, as after `return 1`, the one before stands for the place.
    const word = own.slice(offset - start).match(NAME)?.[0] ?? own.match(NAME)?.at(-1);
    for (const name of earlierNamesOf(word ?? "")) {
      let best: { position: Position; score: number } | undefined;
      for (const { line, column, role } of this.#occurrences.get(name) ?? []) {
        if (near && (line.number !== near.line || column < near.column)) continue;
        const score = (near ? 0 : getOrInsert(scores, line, () => scoreOf(line))) + Number(role === ownRole) * 2;
        if (!best || score > best.score) best = { position: { line: line.number, column }, score };
      }
      if (best) return { name, position: best.position };
    }
    return undefined;
  }

  #index(): Line[] {
    return this.source.split(/\r?\n/).map((text, index) => {
      const isComment = COMMENT_LINE.test(text) && !/\*\/\s*\S/.test(text);
      const line = { number: index + 1, words: wordsIn(isComment ? "" : text) };
      for (const { 0: name, index: at } of isComment ? [] : text.matchAll(NAME)) {
        const occurrence = { line, column: at + 1, role: roleAfter(text.slice(Math.max(0, at - 12), at)) };
        append(this.#occurrences, name, occurrence);
      }
      return line;
    });
  }
}

/** The role of a name, as far as the text before it tells. */
function roleAfter(before: string): Role {
  return DECLARES.test(before) ? "declaration" : before.endsWith(".") ? "member" : "other";
}

/** Bundlers tell namesakes apart as `total$1`, `total2`, `total_0` or `cart_total`, which also stands for `_total`. */
function earlierNamesOf(name: string): string[] {
  const tails = [...name.matchAll(/_/g)].flatMap(({ index }) =>
    ["", "_", "$"].map((sign) => sign + name.slice(index + 1)),
  );
  return [name, name.replace(/[$_]\d+$/, ""), name.replace(/\d$/, ""), name.replace(/\d+$/, ""), ...tails];
}

/** The words are taken without digits, which a bundler may have added. */
function wordsIn(text: string): Set<string> {
  return new Set(text.match(/[A-Za-z]+/g));
}

/** The share of their words that two sets have in common. */
function likeness(some: Set<string>, others: Set<string>): number {
  let common = 0;
  for (const word of some) if (others.has(word)) common++;
  return common && common / (some.size + others.size - common);
}
