// The first load of each entry among files that were not bundled here, from the imports in their text.
import path from "node:path";
import { BUNDLER_RULES, fileFinder } from "../../modules/graph/file-finder.js";
import { loadsOf } from "../../modules/summary/loads.js";
import { roundOptionsOf } from "../../pipeline/round-options.js";
import { read } from "../../pipeline/round.js";
import { reachableFrom } from "../../syntax/collections.js";
import { realPathOf } from "../files/paths.js";
import { readCode } from "../input/read-code.js";
import type { FileResult } from "../types.js";
import { totalOf } from "./measure.js";

/**
 * Sets the `firstLoad` of the `named` entries, or else of each file that no other loads. It reads the inputs, so none
 * may have been replaced yet.
 */
export function addFirstLoads(files: readonly FileResult[], named: readonly string[], cwd: string): void {
  const realPath = (file: string) => realPathOf(path.resolve(cwd, file));
  const byPath = new Map(files.map((file) => [realPath(file.path), file]));
  const find = fileFinder(BUNDLER_RULES);
  const loads = new Map(
    [...byPath].map(([file, { status }]) => {
      const found = status === "skipped" || files.length === 1 ? [] : loadsIn(file);
      return [file, found.map(({ specifier, how }) => ({ how, target: find(path.dirname(file), specifier) ?? "" }))];
    }),
  );
  const staticImportsOf = (file: string) =>
    (loads.get(file) ?? []).flatMap(({ how, target }) => (how === "later" || how === "lazy" ? [] : target));
  const lazy = new Set([...loads.values()].flat().flatMap(({ how, target }) => (how === "later" ? target : [])));
  // A bundler's lazy chunks import what they share with the entry from the entry's own chunk.
  const imported = new Set([...byPath.keys()].filter((file) => !lazy.has(file)).flatMap(staticImportsOf));
  const roots = [...byPath.keys()].filter((file) => !lazy.has(file) && !imported.has(file));
  for (const entry of named.length > 0 ? named.map(realPath) : roots.length > 0 ? roots : byPath.keys()) {
    const result = byPath.get(entry);
    if (result)
      result.firstLoad = totalOf([...reachableFrom([entry], staticImportsOf)].map((file) => byPath.get(file)));
  }
}

function loadsIn(filename: string) {
  return loadsOf(read(readCode(filename).code, roundOptionsOf({ filename })).facts).loads;
}
