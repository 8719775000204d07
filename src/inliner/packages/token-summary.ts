// What the texts of a program tell one another about _tokens_: the symbols and brands that the facts about packages
// name. A token can only exist in a program whose code has its key.
import { BRAND_NAMES, SYMBOL_KEYS } from "./lookup.js";

/** Plain data, about any part of a program. */
export interface TokenSummary {
  /** The keys of the tokens that it may hand out. */
  keys: readonly string[];
  /** The packages in it that look up one of the symbols. */
  homes: readonly string[];
}

/** The same for one text, with what the link needs to know of it. */
export interface TextTokens extends TokenSummary {
  /** What it imports or requires by a constant. */
  specifiers: readonly string[];
  hasExports: boolean;
  /** It has code of a package that asks for a token. */
  isAsking: boolean;
}

/** For code that has not been read. */
export const ALL_TOKENS: TokenSummary = { keys: [...SYMBOL_KEYS, ...BRAND_NAMES], homes: [] };

const ANY_KEY = new RegExp(ALL_TOKENS.keys.join("|"));

export function mentionsToken(text: string): boolean {
  return ANY_KEY.test(text);
}

/** The tokens that text may hand out which is not read as code, such as a string or a page. */
export function tokensInText(text: string): TokenSummary {
  return { keys: mentionsToken(text) ? ALL_TOKENS.keys.filter((key) => text.includes(key)) : [], homes: [] };
}
