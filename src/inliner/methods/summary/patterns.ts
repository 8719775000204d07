// The patterns of `keepMethods`.
import { picomatch } from "../../../syntax/lazy-packages.js";

export type Matcher = (method: string, owner: string | undefined) => boolean;

/** A minifier's names are no longer than this. */
const MAX_MINIFIED_LENGTH = 3;

/** In a chunk, `Cart.*` also means a class that may have been called `Cart` in its module. */
export function matcherOf(patterns: readonly string[], isChunk: boolean): Matcher {
  if (patterns.length === 0) return () => false;
  const matches = picomatch()([...patterns], { dot: true });
  const matchesInAnyClass = picomatch()(patterns.map((each) => each.slice(each.indexOf(".") + 1) || each));
  return (method, owner = "") => {
    if (isChunk && owner.length <= MAX_MINIFIED_LENGTH) return matchesInAnyClass(method);
    return matches(method) || (isChunk ? formerNamesOf(owner) : [owner]).some((each) => matches(`${each}.${method}`));
  };
}

/** Bundlers tell namesakes apart as `Cart$1`, `Cart2`, `_Cart` or `shop_Cart`. */
export function formerNamesOf(name: string): string[] {
  return [name, name.replace(/\$?\d+$/, "")].flatMap((each) => [each, each.slice(each.lastIndexOf("_") + 1)]);
}
