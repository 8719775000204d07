import { promisify } from "node:util";
import type { Compression, Size } from "../types.js";

/** The size of some bytes at the highest level of a compression, as a server that precompresses would send them. */
export async function sizeOf(bytes: Uint8Array, compression: Compression): Promise<Size> {
  const raw = bytes.length;
  if (compression === "none") return { raw, compressed: raw };
  const zlib = await import("node:zlib");
  const compressed = await (compression === "gzip"
    ? promisify(zlib.gzip)(bytes, { level: 9 })
    : promisify(zlib.brotliCompress)(bytes));
  return { raw, compressed: compressed.length };
}

export function sumOf(sizes: readonly Size[]): Size {
  const add = (a: Size, b: Size): Size => ({ raw: a.raw + b.raw, compressed: a.compressed + b.compressed });
  return sizes.reduce(add, { raw: 0, compressed: 0 });
}
