// Tells whether two texts would change their meaning by being printed next to each other.
import type { Node } from "../syntax/tree/nodes.js";

const WORD = /[\w$\\\u0080-\uffff]/;
/** Pairs that would merge into one token. The last four arise in TypeScript and JSX, as in `size! == 0`. */
const JOINING_PAIRS = new Set(["++", "--", "//", "/*", "<!", "!-", "!=", ">=", ">>", "<<"]);

/** Whether a text that ends in the character `last` needs a space before `next`. */
export function wouldJoin(last: string, next: string): boolean {
  const first = next.charAt(0);
  if (last.trim() === "" || first.trim() === "") return false;
  // `in` would also merge with a regular expression, a number or an escape before it:  /a/in    1.in    \u{61}in
  if (WORD.test(first)) return WORD.test(last) || ("/.}".includes(last) && /^in(?:stanceof)?\b/.test(next));
  return JOINING_PAIRS.has(last + first);
}

/** How many characters of the next text the functions and patterns here need to see. */
export const LOOKAHEAD = 12;

const CONTINUES_EXPRESSION = /^[([`+\-/*<]/;
const CONTINUES_EXPORT_LIST = /^(?:from\b|[([`+\-/*<])/;
const CONTINUES_FIELD = /^(?:in(?:stanceof)?\b|[([`+\-/*<])/;
const CONTINUES_MODIFIER = /^[^}]/;

// Matches the text that would continue a statement or a field without a semicolon, even from the next line:
//   a = b ⏎ (c)()    export { a } ⏎ from(list)    class A { size = 1 ⏎ in() {} }    class B { static ⏎ run() {} }
export function continuationOf(node: Node): RegExp {
  if (node.type === "ExportNamedDeclaration" && !node.declaration) return CONTINUES_EXPORT_LIST;
  if (node.type !== "PropertyDefinition") return CONTINUES_EXPRESSION;
  const isModifier = !node.value && node.key.type === "Identifier" && /^(?:get|set|static)$/.test(node.key.name);
  return isModifier ? CONTINUES_MODIFIER : CONTINUES_FIELD;
}
