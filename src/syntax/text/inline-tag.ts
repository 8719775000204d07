// TypeDoc has an `@inline` for types. A compiler that erases a type leaves its comment behind, above an empty line, where
// it would force the next declaration past other effects:
//   /** @inline */ type Size = number;  const first = next();  log("then");  use(first);
import type { Span } from "../tree/nodes.js";

const TRIVIA = /(?:\s+|\/\/.*|\/\*[^]*?\*\/)*/y;
const EMPTY_LINE = /\n[ \t]*\r?\n/;
const DEFINES_TYPE = /@(?:typedef|callback)\b/;
const TAG_TO_END_OF_COMMENT = /@inline[^]*?(?:\*\/|$)/g;
const FIRST_NAME = /(?:(?:export|default|async|function|class|const|let|var)\b[\s*]+)*([\p{ID_Continue}$]*)/uy;

function tokenAfter(text: string, offset: number): number {
  TRIVIA.lastIndex = offset;
  TRIVIA.test(text);
  return TRIVIA.lastIndex;
}

export function isAboutType(text: string, comment: Span): boolean {
  return DEFINES_TYPE.test(text.slice(comment.start, comment.end)) || isLeftBehind(text, comment);
}

/** Only an empty line keeps it from being a marker. */
export function isLeftBehind(text: string, { start, end }: Span): boolean {
  const comment = text.slice(start, end);
  if (!comment.includes("@inline") || DEFINES_TYPE.test(comment)) return false;
  return EMPTY_LINE.test(text.slice(end, tokenAfter(text, end)));
}

/** The comments that may hold the tag, as far as can be told without parsing. */
export function commentsWithInlineTag(text: string): Span[] {
  return [...text.matchAll(TAG_TO_END_OF_COMMENT)].map(({ index, 0: rest }) => {
    const end = index + rest.length;
    return { start: Math.max(text.lastIndexOf("/*", end - 3), 0), end };
  });
}

/** The name that is declared or called behind a comment. */
export function nameAfter(text: string, { end }: Span): string {
  FIRST_NAME.lastIndex = tokenAfter(text, end);
  return FIRST_NAME.exec(text)?.[1] ?? "";
}
