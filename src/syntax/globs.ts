import { createRequire } from "node:module";
import type Picomatch from "picomatch";

/** Loaded on first use. Most runs match no glob, and should not wait for it at start-up. */
export function picomatch(): typeof Picomatch {
  return createRequire(import.meta.url)("picomatch") as typeof Picomatch;
}
