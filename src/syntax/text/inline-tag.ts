// TypeDoc has an `@inline` for types. A compiler that erases a type leaves its comment behind, above an empty line, where
// it would force the next declaration past other effects:
//   /** @inline */ type Size = number;  const first = next();  log("then");  use(first);

const EMPTY_LINE = /\n[ \t]*\r?\n/;
const DEFINES_TYPE = /@(?:typedef|callback)\b/;

/** A comment that holds the tag, with the white space and comments between it and the next token. */
export interface SpacedComment {
  text: string;
  trivia: string;
}

export function isAboutType({ text, trivia }: SpacedComment): boolean {
  return DEFINES_TYPE.test(text) || EMPTY_LINE.test(trivia);
}

/** Only an empty line keeps it from being a marker. */
export function isLeftBehind({ text, trivia }: SpacedComment): boolean {
  return !DEFINES_TYPE.test(text) && EMPTY_LINE.test(trivia);
}
