// Finds and loads the files that scripts/bundle.js makes.
import { createRequire } from "node:module";
import { fileURLToPath } from "node:url";

/** The path is right from within such a file too. */
export function bundled(file: string): string {
  return fileURLToPath(new URL(`../bundle/${file}`, import.meta.url));
}

/** Gives the exports of a CommonJS file of the bundle. */
export function loadBundled(file: string): unknown {
  return createRequire(import.meta.url)(bundled(file));
}
