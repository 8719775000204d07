// What is known of how V8 runs the inliner. It may only be acted on in a process that runs nothing else.
import { createRequire } from "node:module";
import os from "node:os";
import type * as V8 from "node:v8";

/** Node gives V8 this many threads for optimising code and collecting garbage, whatever the number of cores. */
export const V8_THREADS = 4;

/**
 * The inliner keeps all those threads busy with optimising. Where they outnumber the cores, the thread that does the work
 * spends up to a third of its time waiting for one.
 */
export function hasFewCores(): boolean {
  return os.availableParallelism() < V8_THREADS;
}

/**
 * The inliner is many small functions over many shapes of node. Left alone, V8 spends as long on optimising those into
 * one another as they take to run, and gains nothing by it. The other flags get code out of the interpreter and through
 * the optimiser sooner, and the young generation to its full size at once. Measured on Node 20, so later versions are left
 * as they are.
 */
const V8_FLAGS = process.versions.node.startsWith("20.")
  ? [
      "--max-inlined-bytecode-size-cumulative=100",
      "--always-sparkplug",
      "--no-turbo-loop-peeling",
      "--semi-space-growth-factor=16",
    ]
  : [];

/** Comes after the loading: with other flags, V8 refuses all stored bytecode, Node's own too. */
export function tuneV8(): void {
  if (V8_FLAGS.length > 0)
    (createRequire(import.meta.url)("node:v8") as typeof V8).setFlagsFromString(V8_FLAGS.join(" "));
}
