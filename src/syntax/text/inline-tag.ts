// Tells our `@inline` marker from TypeDoc's tag of the same name, which is for types. A compiler that erases a type
// leaves its comment behind, above an empty line. Taken for a marker, it would force the next declaration past other
// effects:
//   /** @inline */ type Size = number;  const first = next();  log("then");  use(first);

const EMPTY_LINE = /\n[ \t]*\r?\n/;
const DEFINES_TYPE = /@(?:typedef|callback)\b/;

/** A comment that holds `@inline`. `trivia` is the white space and comments between it and the next token. */
export interface SpacedComment {
  text: string;
  trivia: string;
}

/** Whether the tag is TypeDoc's: it stands in a JSDoc type definition, or above an empty line. */
export function isAboutType({ text, trivia }: SpacedComment): boolean {
  return DEFINES_TYPE.test(text) || EMPTY_LINE.test(trivia);
}

/** Whether the tag's type has been erased, so that only the empty line tells the comment from a marker. */
export function isLeftBehind({ text, trivia }: SpacedComment): boolean {
  return !DEFINES_TYPE.test(text) && EMPTY_LINE.test(trivia);
}
