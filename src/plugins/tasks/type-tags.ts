// Rolldown drops the empty line that tells the `@inline` of a type from a marker. So the names behind such tags are noted
// module by module, and the tags before them are spelled otherwise while the chunk is rewritten.
import { commentsWithInlineTag, isLeftBehind, nameAfter } from "../../syntax/text/inline-tag.js";
import type { Span } from "../../syntax/tree/nodes.js";
import { withoutSuffix } from "./noinline.js";

export function namesAfterTypeTags(module: string): string[] {
  return commentsWithInlineTag(module)
    .filter((comment) => isLeftBehind(module, comment))
    .map((comment) => withoutSuffix(nameAfter(module, comment)));
}

/** Where each tag ends that stands before one of the names. */
export function endsOfTypeTags(chunk: string, comments: readonly Span[], names: readonly string[]): number[] {
  return comments.flatMap((comment) => {
    const tags = [...chunk.slice(comment.start, comment.end).matchAll(/@inline(?![\w-])/g)];
    const isNoted = tags.length > 0 && names.includes(withoutSuffix(nameAfter(chunk, comment)));
    return isNoted ? tags.map(({ index, 0: tag }) => comment.start + index + tag.length) : [];
  });
}
