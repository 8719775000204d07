// The options `include` and `exclude`.
import type { ChunkPatterns, PluginOptions } from "../../options.js";
import { picomatch } from "../../syntax/lazy-packages.js";
import type { Chunk } from "./chunk.js";

export function isIncluded(chunk: Chunk, { include, exclude }: PluginOptions): boolean {
  return (include === undefined || matches(chunk, include)) && (exclude === undefined || !matches(chunk, exclude));
}

function matches({ filename, name }: Chunk, patterns: ChunkPatterns): boolean {
  const names = name === undefined ? [filename] : [filename, name];
  return [patterns].flat().some((pattern) => {
    if (typeof pattern !== "string") return names.some((each) => each.search(pattern) >= 0);
    const isMatch = picomatch()(pattern, { dot: true, basename: !pattern.includes("/") });
    return names.some((each) => isMatch(each));
  });
}
