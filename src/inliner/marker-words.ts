import type { InlineOptions } from "../types.js";

type MarkerOptions = Pick<InlineOptions, "prefix" | "comment" | "label">;

/** Whether a text spells a marker anywhere, leaving out `@inline`, which may be about a type. It takes no parse. */
export function holdsMarkerWord(text: string, { prefix, comment, label }: MarkerOptions): boolean {
  return ["__INLINE__", prefix, comment, label].some((word) => word && text.includes(word));
}
