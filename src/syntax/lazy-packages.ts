// Packages that are loaded on first use, so that no run or build waits for one that it does not need.
import { createRequire } from "node:module";
import type * as Acorn from "acorn";
import type Picomatch from "picomatch";

const load = createRequire(import.meta.url);

export const picomatch = () => load("picomatch") as typeof Picomatch;
/** A plugin parses the values of `define` in the build's own thread, which may have no other use for a parser. */
export const acorn = () => load("acorn") as typeof Acorn;
