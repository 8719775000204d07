// Finds and loads the files that scripts/bundle.js makes.
import { createRequire } from "node:module";
import { fileURLToPath } from "node:url";

/** The path of a file in dist/bundle. It is right also when this code runs from within the bundle. */
export function bundled(file: string): string {
  return fileURLToPath(new URL(`../bundle/${file}`, import.meta.url));
}

/** Returns the exports of a CommonJS file of the bundle. */
export function loadBundled(file: string): unknown {
  return createRequire(import.meta.url)(bundled(file));
}
