// Rolldown drops the empty line that tells the `@inline` of a type from a marker. So the names behind such tags are noted
// module by module, and the tags before them are spelled otherwise while the chunk is rewritten.
import { isAboutType, isLeftBehind, type SpacedComment } from "../../syntax/text/inline-tag.js";
import type { SourceText } from "../../syntax/text/source-text.js";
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

/** Where each tag ends that stands before one of the names. */
export function endsOfTypeTags(chunk: SourceText, names: readonly string[]): number[] {
  return chunk.comments.flatMap((comment) => {
    const tags = [...chunk.slice(comment).matchAll(/@inline(?![\w-])/g)];
    const isNoted = tags.length > 0 && names.includes(nameAt(chunk.text, chunk.skipTrivia(comment.end)));
    return isNoted ? tags.map(({ index, 0: tag }) => comment.start + index + tag.length) : [];
  });
}

/** The name that is declared or called there, as it was in its module. */
function nameAt(code: string, token: number): string {
  FIRST_NAME.lastIndex = token;
  return withoutSuffix(FIRST_NAME.exec(code)?.[1] ?? "");
}
