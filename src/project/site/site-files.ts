// The files that a write may leave out of date, each with the twins that are made from it.
import fs from "node:fs";
import path from "node:path";
import { getOrInsert } from "../../syntax/collections.js";
import { unlessThrown } from "../diagnostic.js";
import { isWithin, realPathOf, statOf } from "../files/paths.js";
import type { Transaction } from "../files/transaction.js";
import type { Inputs } from "../input/inputs.js";
import { MAX_FILE_BYTES } from "../input/read-code.js";
import { filesIn, isPageOrList } from "./nearby-files.js";
import { asTwin, type TwinFormat } from "./twins.js";

export interface Dependent {
  /** The real path at which it is read. */
  source: string;
  destination: string;
  /** Whether the run may write it. */
  isInput: boolean;
  /** Set for a twin. A leftover is one that lies in the output folder, and is not among the inputs. */
  twinOf?: { original: Dependent; format: TwinFormat; isLeftover: boolean };
}

const MEDIA = /\.(?:a?png|jpe?g|gif|webp|avif|ico|woff2?|[ot]tf|mp[34]|webm|mov|wav|ogg|pdf|zip|wasm)$/i;
/** These caches hold digests in order to notice that a file has changed, so they must go out of date. */
const TOOL_CACHE = /\.(?:tsbuildinfo|(?:es|style)lintcache)$/i;

export function findDependents(inputs: Inputs, transaction: Transaction): Dependent[] {
  const isInPlace = inputs.target.kind === "in-place";
  const files = new Map<string, Dependent>();
  const add = (source: string, destination: string, isInput: boolean): Dependent =>
    getOrInsert(files, destination, () => ({ source, destination, isInput }));
  const placements = new Map([...inputs.code, ...inputs.others].map((each) => [each.destination, each]));
  for (const { input, destination, linkTo } of placements.values()) if (!linkTo) add(input.realPath, destination, true);
  // A source map is written with its code, also where only the code was named.
  for (const destination of transaction.destinations()) {
    if (!placements.has(destination)) add(destination, destination, true);
  }
  const around = isInPlace ? inputs.nearbyFiles() : [];
  const folders = new Set([...files.keys(), ...around.map((file) => file.path)].map((file) => path.dirname(file)));
  for (const { realPath } of around) add(realPath, realPath, false);

  const resolve = (name: string) => (isInPlace ? realPathOf(name) : (placements.get(name)?.linkTo ?? name));
  const onDisk = [...folders].flatMap((folder) => filesIn(folder, 1).map((file) => file.path));
  for (const name of new Set([...placements.keys(), ...onDisk])) {
    const twin = asTwin(name);
    const original = twin && files.get(resolve(twin.original));
    if (!original?.isInput) continue;
    const target = resolve(name);
    const file = add(target, target, false);
    if (file === original) continue;
    file.twinOf = { original, format: twin?.format ?? {}, isLeftover: !isInPlace && !placements.has(name) };
    file.isInput ||= target === name || inputs.bases.some(({ folder }) => isWithin(folder, target));
  }
  return [...files.values()];
}

/** The bytes of a file that may hold digests. For a page that is there only in compressed form, they are expanded. */
export function readIfText(file: string): Buffer | undefined {
  const stats = MEDIA.test(file) || TOOL_CACHE.test(file) ? undefined : statOf(file);
  if (!stats?.isFile() || stats.size > MAX_FILE_BYTES) return undefined;
  const twin = asTwin(file);
  if (!twin) return unlessThrown(() => fs.readFileSync(file));
  if (statOf(twin.original) || !isPageOrList(twin.original)) return undefined;
  return unlessThrown(() => twin.format.expand?.(fs.readFileSync(file), { maxOutputLength: MAX_FILE_BYTES }));
}
