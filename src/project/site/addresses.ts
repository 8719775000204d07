// Which files a URL in a page may refer to. The folder that the site is served from is not known.
import path from "node:path";
import { unescape } from "node:querystring";
import { append } from "../../syntax/collections.js";
import { foldersUpFrom, isWithin, relativePath } from "../files/paths.js";

export function isRemote(url: string): boolean {
  return /^(?:\w+:)?\/\//.test(url);
}

/** The decoded path of a URL, with forward slashes. A relative URL is resolved against the file that holds it. */
export function addressOf(url: string, holder: string): string {
  const address = unescape(url.replace(/[?#].*/s, ""));
  if (/^(?:\w+:)?\//.test(address)) return address;
  return path.resolve(path.dirname(holder), address).replaceAll(path.sep, "/");
}

// Whether a URL ends in the whole path of a file, counted from the folder that holds both the file and the page.
// In index.html, "/base/dist/main.js" does so for dist/main.js, and "/src/main.js" does not.
export function hasWholePathOf(file: string, url: string, page: string): boolean {
  const site = [...foldersUpFrom(path.dirname(page))].find((folder) => isWithin(folder, file));
  return site !== undefined && addressOf(url, page).endsWith(`/${relativePath(site, file)}`);
}

/** Finds files by how their paths end, in a time that does not depend on their number. */
export class SuffixIndex<File> {
  readonly #bySuffix = new Map<string, File[]>();

  constructor(files: Iterable<File>, pathOf: (file: File) => string) {
    for (const file of files) {
      for (const suffix of suffixesOf(pathOf(file).split(path.sep))) append(this.#bySuffix, suffix, file);
    }
  }

  /** The files whose paths share the most final segments with an address. The same files come as the same array. */
  closestTo(address: string): readonly File[] {
    const longest = suffixesOf(address.split("/")).find((suffix) => this.#bySuffix.has(suffix));
    return this.#bySuffix.get(longest ?? "") ?? [];
  }
}

/** Each tail of a path, longest first. */
function suffixesOf(segments: string[]): string[] {
  return segments.map((_, index) => segments.slice(index).join("/"));
}
