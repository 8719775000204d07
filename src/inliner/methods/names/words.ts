// The one rule for the names that a program may make at run time. Case and separators do not count. A name can be made
// if it
// - stands in a string or a key, as whole words:    "data-sort-order" gives sortOrder
// - is joined from strings, keys and numbers:       "key" and "down" give keydown
// - has a part that the program joins to any text:  "on" + event gives onOpen
import { addNew } from "../../../syntax/collections.js";

/**
 * - `call`, `member`: a member of this name is called, or read.
 * - `string`, `key`: the text of a string, or a name that the program can have as a string.
 * - `list`: a string that is split into others.
 * - `type`: text whose identifiers name members, and that does not run.
 * - `prefix`, `infix`, `suffix`: a fixed part of a string that is built.
 */
export interface NameUse {
  kind: "call" | "member" | "string" | "list" | "key" | "type" | "prefix" | "infix" | "suffix";
  text: string;
  at: number;
}

const IDENTIFIER = /[A-Za-z_$][\w$]*/g;
const WORD = /[A-Z]+(?![a-z])|[A-Z]?[a-z]+|\d+/g;

export function identifiersIn(text: string): string[] {
  return text.match(IDENTIFIER) ?? [];
}

export function isOneWord(text: string): boolean {
  return /^[\w$]+$/.test(text);
}

function wordsOf(text: string): string[] {
  return (text.match(WORD) ?? []).map((word) => word.toLowerCase());
}

/** `add-item`, `ADD_ITEM` and `addItem` are all `additem`. */
export function fold(text: string): string {
  return text.replace(/[^A-Za-z\d]+/g, "").toLowerCase();
}

// The fixed parts of the keys that are joined in unparsed code, such as a template:
//   <button @click="door['on' + event]()">    <button @click="door[`${step}Hook`]()">
const PREFIX = /(?<![\w$])[\w$]{2,}?(?=["'`]\s*\+|\$\{)/g;
const SUFFIX = /(?:\+\s*["'`]|\})([A-Za-z_][\w$]+)/g;

/** The uses of names in code that is not parsed. All of it counts as one string. */
export function usesInUnparsed(text: string, at: number): NameUse[] {
  return [
    { kind: "string", text, at },
    ...[...text.matchAll(PREFIX)].map(([prefix]): NameUse => ({ kind: "prefix", text: prefix, at })),
    ...[...text.matchAll(SUFFIX)].map(([, suffix = ""]): NameUse => ({ kind: "suffix", text: suffix, at })),
  ];
}

/** A string of more identifiers is prose, whose words are not joined unless it is a `list`. */
const MAX_JOINED_IDENTIFIERS = 3;
/** A piece inside a name needs so many letters, unless it is whole words. Shorter ones would make up any name. */
const MIN_INNER_PIECE = 3;
/** Text with spaces or brackets is no part of a key, unlike "on", "on-" and "on:". */
const PART_OF_KEY = /^[-:./]?[\w$-]+[:./]?$/;

/** The words of the live code, each with the first `Source` that has it. */
export class Vocabulary<Source> {
  /** Each prefix of a method's name. Consecutive words are joined for as long as they make such a prefix. */
  readonly #beginnings = new Set<string>();
  readonly #seen = new Set<string>();
  /** The runs of consecutive words in a string or key, joined. */
  readonly #phrases = new Map<string, Source>();
  /** The strings and keys that can be joined. */
  readonly #pieces = new Map<string, Source>();
  /** Each identifier in a string or key. */
  readonly #identifiers = new Map<string, Source>();
  readonly #parts = {
    prefix: new Map<string, Source>(),
    infix: new Map<string, Source>(),
    suffix: new Map<string, Source>(),
  };

  constructor(names: Iterable<string>) {
    for (const name of [...names].map(fold))
      for (let end = 1; end <= name.length; end++) this.#beginnings.add(name.slice(0, end));
  }

  add({ kind, text }: Omit<NameUse, "at">, source: Source): void {
    if (!addNew(this.#seen, `${kind} ${text}`)) return;
    if (kind === "prefix" || kind === "infix" || kind === "suffix") return this.#addPart(kind, text, source);
    const words = wordsOf(text);
    for (let start = 0; start < words.length; start++) {
      let phrase = words[start] as string;
      for (let end = start + 1; this.#beginnings.has(phrase); phrase += words[end++] ?? " ")
        note(this.#phrases, phrase, source);
    }
    if (kind === "call" || kind === "member") return;
    const identifiers = identifiersIn(text).map(fold);
    const isProse = kind !== "list" && identifiers.length > MAX_JOINED_IDENTIFIERS;
    for (const each of identifiers) note(this.#identifiers, each, source);
    for (const piece of isProse ? [] : [identifiers.join(""), ...identifiers]) note(this.#pieces, piece, source);
  }

  #addPart(kind: "prefix" | "infix" | "suffix", text: string, source: Source): void {
    const { prefix, suffix, [kind]: own } = this.#parts;
    if (!PART_OF_KEY.test(text) || fold(text).length < 2) return;
    // The text on either side of an infix may be empty, so it is a prefix and a suffix too.
    for (const parts of kind === "infix" ? [own, prefix, suffix] : [own]) note(parts, fold(text), source);
  }

  /** What a name can be made from, if it can. */
  sourceOf(name: string): Source | undefined {
    const folded = fold(name);
    const { prefix, infix, suffix } = this.#parts;
    let source = this.#phrases.get(folded) ?? this.#sourceOfJoined(wordsOf(name));
    for (let cut = 1; !source && cut < folded.length; cut++)
      source = prefix.get(folded.slice(0, cut)) ?? suffix.get(folded.slice(cut));
    for (const [part, each] of source ? [] : infix) if (folded.includes(part)) return each;
    return source;
  }

  /** Whether a name starts or ends with an identifier that may be the part of a key which could not be traced. */
  hasEdgeOf(name: string): boolean {
    const folded = fold(name);
    for (let cut = 2; cut < folded.length; cut++)
      if (this.#identifiers.has(folded.slice(0, cut)) || this.#identifiers.has(folded.slice(-cut))) return true;
    return false;
  }

  // If known pieces and numbers can be joined to all of `words`, the source of the first piece:
  //   "on", "key" and "down" give onkeydown    "add", "user", "role" and "s" give addUserRoles
  #sourceOfJoined(words: readonly string[]): Source | undefined {
    const folded = words.join("");
    const cuts = new Set([0, ...words.map((_, index) => words.slice(0, index + 1).join("").length)]);
    const reached = new Map<number, Source | undefined>([[0, undefined]]);
    for (const [start, first] of reached) {
      for (let end = start + 1; end <= folded.length; end++) {
        const piece = folded.slice(start, end);
        const fits =
          piece.length >= MIN_INNER_PIECE || start === 0 || end === folded.length || (cuts.has(start) && cuts.has(end));
        const source = /^\d+$/.test(piece) ? first : fits ? this.#pieces.get(piece) : undefined;
        if (source && !reached.has(end)) reached.set(end, first ?? source);
      }
    }
    return reached.get(folded.length);
  }
}

function note<Source>(sources: Map<string, Source>, text: string, source: Source): void {
  if (!sources.has(text)) sources.set(text, source);
}
