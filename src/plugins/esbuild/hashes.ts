// esbuild takes the hash in a file's name before the rewrite, from that file and those that it imports. Where the
// rewrite depends on more than these, the file gets a new hash, or one name could stand for two contents:
//   chunk-AAAAAAAA.js loses `refund`; a later lazy-BBBBBBBB.js calls it; the browser still has chunk-AAAAAAAA.js
import { createHash } from "node:crypto";
import type { BuildOptions } from "esbuild";
import { componentsOf } from "../../modules/graph/components.js";
import { isUnparsedFile } from "../../project/input/unparsed.js";
import { reachableFrom } from "../../syntax/collections.js";
import { isCodeFile } from "../../syntax/language.js";
import type { BuildOutput } from "./output.js";
import { entriesAmong } from "./program.js";

const ALPHABET = "ABCDEFGHIJKLMNOPQRSTUVWXYZ234567";
const HASH_LENGTH = 8;

/** What the rewrite of each chunk has depended on, besides the chunk and the plugin's options. */
interface Dependencies {
  /** All files of the output, also those that the chunk does not import. */
  otherFiles: boolean;
  /** Something that is in no file of the output, such as a comment that esbuild has dropped. */
  unhashedInput: boolean;
}

/** `chunks` are the absolute paths of the rewritten files. Gives a function from an old path to the new one. */
export function renewHashes(
  output: BuildOutput,
  chunks: string[],
  options: BuildOptions,
  dependencies: Dependencies,
): (text: string) => string {
  if (!dependencies.otherFiles && !dependencies.unhashedInput) return String;
  const hashes = newHashes(output, chunks, options, dependencies);
  if (hashes.size === 0) return String;
  // A new hash is as long as the old, so source maps still fit.
  const pattern = new RegExp([...hashes.keys()].join("|"), "g");
  const edit = (text: string) => text.replace(pattern, (old) => hashes.get(old) ?? old);
  const companions = new Set(chunks.flatMap((file) => [file, `${file}.map`, `${file}.LEGAL.txt`]));
  const files = output.paths.filter((file) => companions.has(file));
  output.rename(files, edit);
  return edit;
}

function newHashes(
  output: BuildOutput,
  chunks: string[],
  options: BuildOptions,
  dependencies: Dependencies,
): Map<string, string> {
  const { listing } = output;
  const { entryNames = "[dir]/[name]", chunkNames = "[name]-[hash]" } = options;
  const nameOf = (file: string) => output.nameOf(file);
  const sources = [...chunks, ...output.paths.filter((file) => isUnparsedFile(file) || isCodeFile(file))].map(nameOf);
  const entries = new Set(entriesAmong(listing, options));
  const files = new Map(chunks.map((file) => [nameOf(file), file]));
  const importsOf = (name: string) => listing[name]?.imports.map(({ path: imported }) => imported) ?? [];
  // Files that import each other share a digest, which covers all that they import, directly or not.
  const components = componentsOf(files.keys(), importsOf);
  const digests = new Map<string, string>();
  for (const component of components) {
    const texts = component.flatMap((name) => (files.has(name) ? output.read(files.get(name) as string) : []));
    const imported = new Set(component.flatMap(importsOf).map((name) => digests.get(name) ?? ""));
    const digest = hashOf([...texts, ...imported].sort());
    for (const name of component) digests.set(name, digest);
  }
  // The old hash holds for a chunk that imports all other files. Only those of the last component can.
  const last = components.at(-1) ?? [];
  const reached = reachableFrom(last, importsOf);
  const covered = new Set(!dependencies.unhashedInput && sources.every((name) => reached.has(name)) ? last : []);
  const hashes = new Map<string, string>();
  for (const name of files.keys()) {
    const old = hashIn(name, entries.has(name) ? entryNames : chunkNames);
    if (old !== undefined && !covered.has(name)) hashes.set(old, hashOf([old, digests.get(name) as string]));
  }
  return hashes;
}

function hashIn(name: string, template: string): string | undefined {
  if (!template.includes("[hash]")) return undefined;
  const pattern = template
    .replace(/^\.\//, "")
    .replace(/[.*+?^${}()|\\]/g, "\\$&")
    .replace(/\[dir\]\/|\[(?:dir|name|ext)\]/g, ".*")
    .replaceAll("[hash]", `([A-Z2-7]{${HASH_LENGTH}})`);
  return new RegExp(`${pattern}\\.[^/]+$`).exec(name)?.[1];
}

function hashOf(texts: string[]): string {
  const digest = texts.reduce((hash, text) => hash.update(text).update("\0"), createHash("sha256")).digest();
  return [...digest.subarray(0, HASH_LENGTH)].map((byte) => ALPHABET[byte % ALPHABET.length]).join("");
}
