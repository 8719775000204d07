import { promisify } from "node:util";
import type { Compression, Size, Sizes } from "../types.js";

/**
 * The size of some bytes, or of a text in UTF-8, at the highest level of a compression, as a server that precompresses
 * would send them. Gzip is pako's, because the size that `node:zlib` gives depends on how Node was built.
 */
export async function sizeOf(data: Uint8Array | string, compression: Compression): Promise<Size> {
  const bytes = typeof data === "string" ? Buffer.from(data) : data;
  const raw = bytes.length;
  if (compression === "none") return { raw, compressed: raw };
  const compressed =
    compression === "gzip"
      ? (await import("pako")).gzip(bytes, { level: 9 })
      : await promisify((await import("node:zlib")).brotliCompress)(bytes);
  return { raw, compressed: compressed.length };
}

/**
 * The size by which one output is chosen over another. It is the same on every Node, so that the choice is too.
 * Gzip stands in for brotli, whose encoder comes with Node and changes with it.
 */
export function portableSizeOf(bytes: Uint8Array, compression: Compression): Promise<Size> {
  return sizeOf(bytes, compression === "brotli" ? "gzip" : compression);
}

export function sumOf(sizes: readonly Size[]): Size {
  const add = (a: Size, b: Size): Size => ({ raw: a.raw + b.raw, compressed: a.compressed + b.compressed });
  return sizes.reduce(add, { raw: 0, compressed: 0 });
}

/** The sums before and after, of the files that were measured. */
export function totalOf(files: readonly ({ sizes?: Sizes | undefined } | undefined)[]): Sizes {
  const sumFor = (when: keyof Sizes) => sumOf(files.flatMap((file) => file?.sizes?.[when] ?? []));
  return { before: sumFor("before"), after: sumFor("after") };
}
