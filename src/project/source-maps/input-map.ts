// Finds the source map that came with an input file.
import path from "node:path";
import { unescape } from "node:querystring";
import { pathToFileURL } from "node:url";
import { readText } from "../files/encoding.js";
import { statOf } from "../files/paths.js";

export interface InputMap {
  /** The file that holds it, unless it is inline or remote. */
  file?: string;
  /** What its `sources` are relative to. */
  url: string;
  /** Returns its JSON, or throws the reason why not. */
  read: () => string;
}

/** `url` comes from the file's `sourceMappingURL` comment. Without one, a map may still lie beside the file. */
export function findInputMap(source: string, url: string | undefined): InputMap | undefined {
  if (!url) return statOf(`${source}.map`)?.isFile() ? mapInFile(`${source}.map`) : undefined;
  const sourceUrl = pathToFileURL(source).href;
  if (url.startsWith("data:")) return { url: sourceUrl, read: () => readDataUrl(url) };
  const file = unescape(url.replace(/[?#].*/, ""));
  // A build may name the map beside it by the address from which both will be served.
  const sibling = path.join(path.dirname(source), path.posix.basename(file));
  if (/^(?:\w+:)?\//.test(url) && statOf(sibling)?.isFile()) return mapInFile(sibling);
  if (/^(\w+:)?\/\//.test(url)) return { url: sourceUrl, read: () => fail("it is not a local file") };
  return mapInFile(path.resolve(path.dirname(source), file));
}

function mapInFile(file: string): InputMap {
  const read = (): string => (statOf(file)?.isFile() ? readText(file) : fail(`${path.basename(file)} is missing`));
  return { file, url: pathToFileURL(file).href, read };
}

function readDataUrl(url: string): string {
  const comma = url.indexOf(",");
  const data = url.slice(comma + 1);
  return url.slice(0, comma).endsWith(";base64") ? Buffer.from(data, "base64").toString() : unescape(data);
}

function fail(reason: string): never {
  throw new Error(reason);
}
