import type { InlineOptions } from "../types.js";

type MarkerOptions = Pick<InlineOptions, "prefix" | "comment" | "label">;

/**
 * Whether a text contains a marker anywhere, found without parsing. `@inline` does not count, since it may be about a
 * type.
 */
export function holdsMarkerWord(text: string, { prefix, comment, label }: MarkerOptions): boolean {
  return ["__INLINE__", prefix, comment, label].some((word) => word && text.includes(word));
}
