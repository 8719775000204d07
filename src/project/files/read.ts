// Reads what may be missing, unreadable or damaged, where that means no more than that there is nothing in it.
import fs from "node:fs";
import path from "node:path";
import { unlessThrown } from "../diagnostic.js";
import { isObject, type JsonObject } from "../json.js";
import { readText } from "./encoding.js";

export function readTextOrEmpty(file: string): string {
  return unlessThrown(() => readText(file)) ?? "";
}

/** In the order of their names. */
export function entriesOf(folder: string): fs.Dirent[] {
  return fs.readdirSync(folder, { withFileTypes: true }).sort((a, b) => (a.name < b.name ? -1 : 1));
}

/** The package.json in a folder. */
export function manifestIn(folder: string): JsonObject {
  const json = unlessThrown((): unknown => JSON.parse(readText(path.join(folder, "package.json"))));
  return isObject(json) ? json : {};
}
