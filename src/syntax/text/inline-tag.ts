// TypeDoc has an `@inline` for types. A compiler that erases a type leaves its comment behind, above an empty line, where
// it would force the next declaration past other effects:
//   /** @inline */ type Size = number;  const first = next();  log("then");  use(first);
import type { Span } from "../tree/nodes.js";

const EMPTY_LINE = /[ \t]*\r?\n[ \t]*\r?\n/y;
const DEFINES_TYPE = /@(?:typedef|callback)\b/;
const TAG_TO_END_OF_COMMENT = /@inline[^]*?(?:\*\/|$)/g;

export function isAboutType(text: string, { start, end }: Span): boolean {
  EMPTY_LINE.lastIndex = end;
  return EMPTY_LINE.test(text) || DEFINES_TYPE.test(text.slice(start, end));
}

/** Tells without parsing whether an `@inline` may mark anything. */
export function mayHoldInlineTag(text: string): boolean {
  if (!text.includes("@inline")) return false;
  const rests = [...text.matchAll(TAG_TO_END_OF_COMMENT)];
  return rests.some(({ index, 0: rest }) => !isAboutType(text, { start: index, end: index + rest.length }));
}
