// The scripts of an HTML page, and the files that their addresses mean.
import path from "node:path";
import { unescape } from "node:querystring";
import { foldersUpFrom, isWithin, relativePath } from "../files/paths.js";

export interface Script {
  src: string | undefined;
  integrity: string | undefined;
  isModule: boolean;
  /** What stands between its tags, as a browser reads it. */
  text: string;
}

const COMMENT_OR_SCRIPT = /<!--[^]*?-->|<script\b((?:[^>"']|"[^"]*"|'[^']*')*)>([^]*?)<\/script/gi;
const ATTRIBUTE = /([^\s=]+)\s*=\s*(?:"([^"]*)"|'([^']*)'|(\S*))/g;

export function isPage(file: string): boolean {
  return /\.html?$/i.test(file);
}

export function scriptsIn(html: string): Script[] {
  return [...html.matchAll(COMMENT_OR_SCRIPT)].flatMap(([, tag, text = ""]) => {
    if (tag === undefined) return [];
    const attributes = new Map(
      [...tag.matchAll(ATTRIBUTE)].map((each) => [each[1]?.toLowerCase(), each[2] ?? each[3] ?? each[4]]),
    );
    const [src, integrity, type] = ["src", "integrity", "type"].map((name) => attributes.get(name));
    return { src, integrity, isModule: type?.toLowerCase() === "module", text: text.replace(/\r\n?/g, "\n") };
  });
}

export function isRemote(url: string): boolean {
  return /^(?:\w+:)?\/\//.test(url);
}

/** A relative address as a path on disk, and any other as it is. Both are decoded, and have forward slashes. */
export function addressOf(url: string, page: string): string {
  const address = unescape(url.replace(/[?#].*/s, ""));
  if (/^(?:\w+:)?\//.test(address)) return address;
  return path.resolve(path.dirname(page), address).replaceAll(path.sep, "/");
}

/** Whether an address ends in the whole path of a file, from the folder that holds both that and the page. */
export function spellsOut(url: string, page: string, file: string): boolean {
  const site = [...foldersUpFrom(path.dirname(page))].find((folder) => isWithin(folder, file));
  return site !== undefined && addressOf(url, page).endsWith(`/${relativePath(site, file)}`);
}
