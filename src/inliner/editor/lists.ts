// Finds the text that is removed with an item of a comma list: its own comma, or for the last item the comma before it.
import type { SourceText } from "../../syntax/text/source-text.js";
import { parentOf, slotOf, type Node, type Span } from "../../syntax/tree/nodes.js";
import { childKeys, fieldsOf } from "../../syntax/tree/walk.js";

/** The array of children in which an item stands. */
export function listOf(item: Node): (Node | null)[] {
  const parent = parentOf(item);
  for (const key of childKeys(parent)) {
    const value = fieldsOf(parent)[key];
    if (Array.isArray(value) && value.includes(item)) return value;
  }
  throw new Error(`A ${item.type} is in no list of its ${parent.type}`);
}

/** The span of an item with the comma behind it. For the last item, the span of the comma before it follows. */
export function spansOfItem(list: readonly (Node | null)[], index: number, source: SourceText): [Span, Span?] {
  const item = list[index] as Node;
  const { start, end } = extentOf(item, source);
  const comma = commaAfter(item, source);
  const isGone = (hole: Span) => hole.start === comma?.start;
  if (comma && (index < list.length - 1 || !item.parent?.holes?.findLast(isGone))) return [{ start, end: comma.end }];
  const previous = list[index - 1];
  const isOutsideBraces = previous?.type === "ImportDefaultSpecifier";
  return [{ start, end }, previous && !isOutsideBraces ? commaAfter(previous, source) : undefined];
}

export function commaAfter(item: Node, source: SourceText): Span | undefined {
  const start = source.skipTrivia(extentOf(item, source).end);
  return source.text[start] === "," ? { start, end: start + 1 } : undefined;
}

/** The slot of an item with its TypeScript `?` and type, which lie outside the node of a parameter. */
function extentOf(item: Node, source: SourceText): Span {
  const { start, end } = slotOf(item);
  return { start, end: item.declaredType?.end ?? (item.isOptional ? source.skipTrivia(end) + 1 : end) };
}
