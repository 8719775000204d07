// The ways in which code spells names, and the names that can be put together from them.

/** What one piece of code spells. Plain data. */
export interface NameMentions {
  /** The members that it calls, once for each call. */
  calls: string[];
  /** Members that it uses otherwise, and the words in its strings. */
  names: string[];
  /** Its short strings, which it may respell or join to another. */
  terms: string[];
  /** The keys of its objects and the names of its functions, which it can have as strings too. */
  keys: string[];
  /** The fixed parts of strings that it builds. */
  prefixes: string[];
  infixes: string[];
  suffixes: string[];
  /** The parts that make a name only together with a term. */
  fragments: string[];
  /** The words that it hands to another text, which may build a key from them. */
  passed: string[];
}

export function noMentions(): NameMentions {
  return {
    calls: [],
    names: [],
    terms: [],
    keys: [],
    prefixes: [],
    infixes: [],
    suffixes: [],
    fragments: [],
    passed: [],
  };
}

const WORD = /[A-Za-z_$][\w$]*/g;
const WORD_START = /[A-Z]+(?![a-z])|[A-Z]?[a-z]+|\d+/g;

export function wordsIn(text: string): string[] {
  return text.match(WORD) ?? [];
}

const COMPOUND = /\b[a-z][a-z\d]*(?:[-_][a-z\d]+)+/gi;

/** The words such as `add-item` and `ADD_ITEM`, which even in a long text may be meant for `addItem`. */
export function compoundsIn(text: string): string[] {
  return text.match(COMPOUND) ?? [];
}

/** `add-item`, `ADD_ITEM` and `addItem` are one term. */
function fold(term: string): string {
  return term.replace(/[^A-Za-z\d]+/g, "").toLowerCase();
}

/** Each place between two words of a name. */
function cutsOf(name: string): number[] {
  const cuts: number[] = [];
  for (let word = WORD_START.exec(name); word; word = WORD_START.exec(name)) if (word.index > 0) cuts.push(word.index);
  return cuts;
}

/** A name without its first word and without its last, if it has several. */
export function shortFormsOf(name: string): string[] {
  const cuts = cutsOf(name);
  return cuts.length > 0 ? [name.slice(cuts[0]), name.slice(0, cuts.at(-1))] : [];
}

/** All that the live code of a program spells. */
export class SpelledNames {
  readonly #calls = new Map<string, number>();
  readonly #names = new Set<string>();
  readonly #terms = new Set<string>();
  readonly #keys = new Set<string>();
  readonly #foldedTerms = new Set<string>();
  readonly #prefixes = new Set<string>();
  readonly #infixes = new Set<string>();
  readonly #suffixes = new Set<string>();
  readonly #fragments = new Set<string>();
  readonly #passed = new Set<string>();

  add({ calls, names, terms, keys, prefixes, infixes, suffixes, fragments, passed }: NameMentions): void {
    for (const name of calls) this.#calls.set(name, this.callsOf(name) + 1);
    for (const name of names) this.#names.add(name);
    for (const term of terms) {
      if (this.#terms.size < this.#terms.add(term).size) this.#foldedTerms.add(fold(term));
    }
    for (const key of keys) {
      if (this.#keys.size < this.#keys.add(key).size) this.#foldedTerms.add(fold(key));
    }
    for (const prefix of prefixes) this.#prefixes.add(prefix);
    for (const infix of infixes) this.#infixes.add(infix);
    for (const suffix of suffixes) this.#suffixes.add(suffix);
    for (const fragment of fragments) this.#fragments.add(fragment);
    for (const word of passed) this.#passed.add(word);
  }

  addListed(name: string): void {
    this.#foldedTerms.add(fold(name) || name);
  }

  /** Takes each name that is spelled so far for a string as well, with and without its first or last word. */
  respellAll(): void {
    for (const name of [...this.#calls.keys(), ...this.#names]) {
      for (const term of [name, ...shortFormsOf(name)]) if (term) this.#foldedTerms.add(fold(term));
    }
  }

  callsOf(name: string): number {
    return this.#calls.get(name) ?? 0;
  }

  /** Whether a name is spelled other than by a call. */
  isMentioned(name: string): boolean {
    return this.#names.has(name) || this.#terms.has(name) || this.#keys.has(name);
  }

  /** A program that `joins` builds a key of which no part is known. */
  canBeBuilt(name: string, joins: boolean): boolean {
    return name.length === 1 || this.#isRespelled(name) || this.#hasFixedPart(name) || (joins && this.#isJoined(name));
  }

  //   store[camelCase("ADD_ITEM")]();
  #isRespelled(name: string): boolean {
    return this.#foldedTerms.has(fold(name) || name);
  }

  //   door["on" + event]();  door[`${step}Hook`]();  units[from + "To" + to]();
  #hasFixedPart(name: string): boolean {
    for (let at = 1; at < name.length; at++) {
      const [head, tail] = [name.slice(0, at), name.slice(at)];
      if (this.#prefixes.has(head) || this.#suffixes.has(tail)) return true;
      if (this.#fragments.has(head) && this.#isRespelled(tail)) return true;
      if (this.#fragments.has(tail) && this.#isRespelled(head)) return true;
    }
    const inner = name.slice(1, -1);
    for (const infix of this.#infixes) if (inner.includes(infix)) return true;
    return false;
  }

  //   const run = (verb, noun) => shape[verb + capitalize(noun)]();  run(...command.split(" "));
  #isJoined(name: string): boolean {
    for (const cut of cutsOf(name)) {
      const [head, tail] = [name.slice(0, cut), name.slice(cut)];
      if (this.#passed.has(head) || this.#passed.has(tail)) return true;
      if ((this.#terms.has(head) || this.#keys.has(head)) && this.#foldedTerms.has(fold(tail))) return true;
    }
    return false;
  }
}
