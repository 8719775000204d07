// TypeDoc has an `@inline` tag for types. Once the type is erased, only an empty line tells that tag from a marker on
// the next declaration, and Rolldown drops empty lines. So the names that follow such tags are collected from each
// module, and in the chunk an `@inline` before one of them does not count as a marker.
import { isAboutType, isLeftBehind, type SpacedComment } from "../../syntax/text/inline-tag.js";
import type { SourceText } from "../../syntax/text/source-text.js";
import type { Node } from "../../syntax/tree/nodes.js";
import { withoutSuffix } from "./noinline.js";

const TAG_TO_END_OF_COMMENT = /@inline[^]*?(?:\*\/|$)/g;
const TRIVIA = /(?:\s+|\/\/.*|\/\*[^]*?\*\/)*/y;
const FIRST_NAME = /(?:(?:export|default|async|function|class|const|let|var)\b[\s*]+)*([\p{ID_Continue}$]*)/uy;

interface TaggedComment extends SpacedComment {
  /** Where the next token starts. */
  token: number;
}

/** The comments that may hold the tag, as far as can be told without parsing. */
function taggedCommentsIn(code: string): TaggedComment[] {
  return [...code.matchAll(TAG_TO_END_OF_COMMENT)].map(({ index, 0: rest }) => {
    const end = (TRIVIA.lastIndex = index + rest.length);
    const trivia = TRIVIA.exec(code)?.[0] ?? "";
    return { text: code.slice(Math.max(code.lastIndexOf("/*", end - 3), 0), end), trivia, token: end + trivia.length };
  });
}

export function mayHoldMarkingTag(code: string): boolean {
  return !taggedCommentsIn(code).every(isAboutType);
}

export function namesAfterTypeTags(module: string): string[] {
  return taggedCommentsIn(module)
    .filter(isLeftBehind)
    .map(({ token }) => nameAt(module, token));
}

/** Whether a node's `inline` annotation comes only from an `@inline` tag, and its name is among `names`. */
export function followsTypeTag(node: Node, chunk: SourceText, names: readonly string[]): boolean {
  const { start } = node.outer ?? node;
  const token = chunk.skipTrivia(start);
  const comments = chunk.text.slice(start, token);
  return comments.includes("@inline") && !comments.includes("__INLINE__") && names.includes(nameAt(chunk.text, token));
}

/** The name that is declared or called at an offset, without the suffix that a bundler may have added. */
function nameAt(code: string, token: number): string {
  FIRST_NAME.lastIndex = token;
  return withoutSuffix(FIRST_NAME.exec(code)?.[1] ?? "");
}
