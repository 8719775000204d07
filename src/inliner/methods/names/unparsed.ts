// What the text spells that is no part of the tree: types, decorators, enums, namespaces and the tags of elements.
import type { Facts } from "../../../analysis/facts.js";
import type { Node, Span } from "../../../syntax/tree/nodes.js";
import { wordsIn, type Spellings } from "./spellings.js";

/** Counts each word of a node's text, but for its comments, its expressions in braces and the names of `methods`. */
export function spellUnparsedText(
  node: Node,
  { keys }: Spellings,
  { source }: Facts,
  methods: Iterable<{ key: Span }> = [],
): void {
  const parts = node.type === "JSXElement" ? node.parts.map((part) => part.slot ?? part) : [];
  const gaps = [...parts, ...[...methods].map(({ key }) => key), ...(parts.length > 0 ? [] : source.commentsIn(node))];
  let from = node.start;
  for (const { start, end } of [...gaps.sort((a, b) => a.start - b.start), { start: node.end, end: node.end }]) {
    if (start > from) for (const word of wordsIn(source.text.slice(from, start))) keys.push(word);
    from = Math.max(from, end);
  }
}
