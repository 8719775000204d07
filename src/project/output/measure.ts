import { promisify } from "node:util";
import type { Compression, Size } from "../types.js";

/**
 * The size of some bytes at the highest level of a compression, as a server that precompresses would send them.
 * Gzip is pako's, because the size that `node:zlib` gives depends on which zlib Node was linked with.
 */
export async function sizeOf(bytes: Uint8Array, compression: Compression): Promise<Size> {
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
