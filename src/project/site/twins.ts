// A twin is a file that is derived from another and named after it: app.js.gz, or the signature app.js.sig.
import path from "node:path";
import zlib from "node:zlib";

type Codec = (bytes: Uint8Array, options?: { maxOutputLength: number }) => Buffer;

export interface TwinFormat {
  /** Absent where the twin cannot be made again. */
  compress?: Codec | undefined;
  expand?: Codec | undefined;
}

const GZIP: TwinFormat = { compress: (bytes) => zlib.gzipSync(bytes, { level: 9 }), expand: zlib.gunzipSync };
const BROTLI: TwinFormat = { compress: zlib.brotliCompressSync, expand: zlib.brotliDecompressSync };
const DEFLATE: TwinFormat = { compress: (bytes) => zlib.deflateSync(bytes, { level: 9 }), expand: zlib.inflateSync };
/** Node has zstd since 22.15. */
const { zstdCompressSync, zstdDecompressSync } = zlib as Partial<Record<`zstd${"C" | "Dec"}ompressSync`, Codec>>;
const ZSTD: TwinFormat = { compress: zstdCompressSync, expand: zstdDecompressSync };

const FORMATS: Record<string, TwinFormat> = {
  ...{ ".gz": GZIP, ".gzip": GZIP, ".br": BROTLI, ".brotli": BROTLI, ".deflate": DEFLATE, ".zz": DEFLATE },
  ...{ ".zst": ZSTD, ".zstd": ZSTD, ".xz": {}, ".bz2": {}, ".sig": {}, ".asc": {}, ".minisig": {} },
};

/** For a path that is named like a twin, its format and the path of its original. */
export function asTwin(file: string): { format: TwinFormat; original: string } | undefined {
  const extension = path.extname(file);
  const format = FORMATS[extension];
  return format && { format, original: file.slice(0, -extension.length) };
}
