// What the text spells that is no part of the tree: types, decorators, enums, namespaces and the tags of elements.
import type { Facts } from "../../../analysis/facts.js";
import type { Node, Span } from "../../../syntax/tree/nodes.js";
import { compoundsIn, wordsIn, type NameMentions } from "./mentions.js";

//   <button @click="door['on' + event]()">    <button @click="door[`${step}Hook`]()">
const PREFIX = /(?<![\w$])[\w$]{2,}?(?=["'`]\s*\+|\$\{)/g;
const SUFFIX = /(?:\+\s*["'`]|\})([A-Za-z_][\w$]+)/g;

/** Counts the names that code which is not parsed may build or respell. */
export function spellUnparsedParts(text: string, { terms, prefixes, suffixes }: NameMentions): void {
  for (const term of compoundsIn(text)) terms.push(term);
  for (const [prefix] of text.matchAll(PREFIX)) prefixes.push(prefix);
  for (const [, suffix = ""] of text.matchAll(SUFFIX)) suffixes.push(suffix);
}

/** Counts each word of a node's text, but for its comments, its expressions in braces and the names of `methods`. */
export function spellUnparsedText(
  node: Node,
  into: NameMentions,
  { source }: Facts,
  methods: Iterable<{ key: Span }> = [],
): void {
  const parts = node.type === "JSXElement" ? node.parts.map((part) => part.slot ?? part) : [];
  const gaps = [...parts, ...[...methods].map(({ key }) => key), ...(parts.length > 0 ? [] : source.commentsIn(node))];
  let from = node.start;
  for (const { start, end } of [...gaps.sort((a, b) => a.start - b.start), { start: node.end, end: node.end }]) {
    const text = source.text.slice(from, start);
    for (const word of wordsIn(text)) into.keys.push(word);
    if (node.type !== "Program") spellUnparsedParts(text, into);
    from = Math.max(from, end);
  }
}
