// What two texts would mean if they came to touch.
import type { Node } from "../syntax/tree/nodes.js";

const WORD = /[\w$\\\u0080-\uffff]/;
/** The last four arise in TypeScript and JSX, as from `size!` and `== 0`. */
const JOINING_PAIRS = new Set(["++", "--", "//", "/*", "<!", "!-", "!=", ">=", ">>", "<<"]);

/** Whether a text that ends in the character `last` needs a space before `next`. */
export function wouldJoin(last: string, next: string): boolean {
  const first = next.charAt(0);
  if (last.trim() === "" || first.trim() === "") return false;
  // A word can follow these within one token:  /a/in    1.in    \u{61}in
  if (WORD.test(first)) return WORD.test(last) || ("/.}".includes(last) && /^in(?:stanceof)?\b/.test(next));
  return JOINING_PAIRS.has(last + first);
}

/** Enough of a text for the tests here. */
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
