// What an entry weighs together with all that it imports statically.
import { sumOf } from "./measure.js";
import type { Sizes } from "../types.js";

/** `importsOf` gives the static imports of a file, and `sizesOf` nothing for one that is not measured. */
export function firstLoadOf<File>(
  entry: File,
  importsOf: (file: File) => Iterable<File>,
  sizesOf: (file: File) => Sizes | undefined,
): Sizes {
  const sizes = loadedWith(entry, importsOf).flatMap((file) => sizesOf(file) ?? []);
  return { before: sumOf(sizes.map(({ before }) => before)), after: sumOf(sizes.map(({ after }) => after)) };
}

/** An entry, and all that it imports directly or not. */
export function loadedWith<File>(entry: File, importsOf: (file: File) => Iterable<File>): File[] {
  const loaded = new Set([entry]);
  for (const file of loaded) for (const imported of importsOf(file)) loaded.add(imported);
  return [...loaded];
}
