// Reads what may be missing, unreadable or damaged, where that means no more than that there is nothing in it.
import path from "node:path";
import { unlessThrown } from "../diagnostic.js";
import { isObject, type JsonObject } from "../json.js";
import { readText } from "./encoding.js";

export function readTextOrEmpty(file: string): string {
  return unlessThrown(() => readText(file)) ?? "";
}

/** The package.json in a folder. */
export function manifestIn(folder: string): JsonObject {
  const json = unlessThrown((): unknown => JSON.parse(readText(path.join(folder, "package.json"))));
  return isObject(json) ? json : {};
}

/** A folder of output may have a package.json too, which holds only a `type`. */
export function isPackageRoot(folder: string): boolean {
  return /"(?:name|scripts|workspaces|devDependencies)"/.test(readTextOrEmpty(path.join(folder, "package.json")));
}
