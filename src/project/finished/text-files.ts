// The files of a build that may vouch for others, and the compressed twins that stand in for them.
import fs from "node:fs";
import path from "node:path";
import zlib from "node:zlib";
import { readText } from "../files/encoding.js";
import { foldersUpFrom, isWithin, statOf } from "../files/paths.js";
import { type Base, findFiles } from "../input/find.js";
import { MAX_FILE_BYTES } from "../input/read-code.js";

type Coder = (bytes: Uint8Array) => Buffer;

const GZIP = { compress: (bytes: Uint8Array) => zlib.gzipSync(bytes, { level: 9 }), expand: zlib.gunzipSync };
const BROTLI = { compress: zlib.brotliCompressSync, expand: zlib.brotliDecompressSync };
const DEFLATE = { compress: (bytes: Uint8Array) => zlib.deflateSync(bytes, { level: 9 }), expand: zlib.inflateSync };
/** Since Node 22.15. */
const { zstdCompressSync, zstdDecompressSync } = zlib as Partial<Record<`zstd${"C" | "Dec"}ompressSync`, Coder>>;
const ZSTD = { compress: zstdCompressSync, expand: zstdDecompressSync };

/** By what follows the name of the file that it is made from. One without `compress` cannot be made again. */
export const TWINS: Record<string, { compress?: Coder | undefined; expand?: Coder | undefined }> = {
  ...{ ".gz": GZIP, ".gzip": GZIP, ".br": BROTLI, ".brotli": BROTLI, ".deflate": DEFLATE, ".zz": DEFLATE },
  ...{ ".zst": ZSTD, ".zstd": ZSTD, ".xz": {}, ".bz2": {}, ".sig": {}, ".asc": {}, ".minisig": {} },
};

const MEDIA = /\.(?:a?png|jpe?g|gif|webp|avif|ico|woff2?|[ot]tf|mp[34]|webm|mov|wav|ogg|pdf|zip|wasm)$/i;
const PAGE_OR_LIST = /\.(?:html?|json|[cm]?js|md5|sha\d+)$/i;
/** As from out/_next/static/chunks to out. */
const FOLDERS_ABOVE = 3;

/** The bytes of a file that holds text, or that of a twin whose original is not there. */
export function readIfText(file: string): Buffer | undefined {
  const stats = statOf(file);
  if (!stats?.isFile() || stats.size > MAX_FILE_BYTES || MEDIA.test(file)) return undefined;
  const twin = TWINS[path.extname(file)];
  try {
    if (!twin) return fs.readFileSync(file);
    return statOf(withoutExtension(file)) ? undefined : twin.expand?.(fs.readFileSync(file));
  } catch {
    return undefined;
  }
}

export function withoutExtension(file: string): string {
  return file.slice(0, file.length - path.extname(file).length);
}

/** All in the folders that are walked, and the pages and lists above and beside each base, as far as the project's root. */
export function filesAround(bases: readonly Base[], cwd: string): string[] {
  const isProject = (folder: string) =>
    isWithin(folder, cwd) && ["package.json", ".git"].some((name) => statOf(path.join(folder, name)));
  const near = new Set<string>();
  for (const base of bases) {
    for (const folder of [...foldersUpFrom(base.folder)].slice(0, FOLDERS_ABOVE + 1)) {
      near.add(folder);
      if (isProject(folder)) break;
    }
  }
  const walked = bases.flatMap(({ folder, isWalked }) => (isWalked ? folder : []));
  const filesIn = (folders: string[]) => findFiles(folders, { cwd, ignore: [] }).files.map(({ realPath }) => realPath);
  const builds = new Set(bases.flatMap(({ folder }) => buildAround(folder, cwd) ?? []));
  const beside = filesIn([...builds]).filter((file) => PAGE_OR_LIST.test(file));
  return [...new Set([...filesIn(walked), ...beside, ...[...near].flatMap(pagesAndListsIn)])];
}

// The server's part of a build lies beside the browser's, and may vouch for it:
//   .next/static/chunks/main.js    .next/server/subresource-integrity-manifest.json
/** The outermost folder just above `base` that lies inside the working directory and inside the same package. */
function buildAround(base: string, cwd: string): string | undefined {
  const folders = [...foldersUpFrom(base)].slice(0, FOLDERS_ABOVE + 1);
  const end = folders.findIndex((folder) => folder === cwd || !isWithin(cwd, folder) || isPackageRoot(folder));
  return folders.slice(1, end < 0 ? undefined : end).at(-1);
}

/** A folder of output may have a package.json too, which holds only a `type`. */
function isPackageRoot(folder: string): boolean {
  const manifest = path.join(folder, "package.json");
  return statOf(manifest)?.isFile() === true && /"(?:name|scripts)"/.test(readText(manifest));
}

function pagesAndListsIn(folder: string): string[] {
  try {
    return fs.readdirSync(folder).flatMap((name) => (PAGE_OR_LIST.test(name) ? path.join(folder, name) : []));
  } catch {
    return [];
  }
}
