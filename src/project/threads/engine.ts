// What is known of how V8 runs the inliner. It may only be acted on in a process that runs nothing else.
import { createRequire } from "node:module";
import os from "node:os";
import type * as V8 from "node:v8";

/** Node gives V8 this many threads for optimising code and collecting garbage, whatever the number of cores. */
const V8_THREADS = 4;

/**
 * The inliner keeps all those threads busy with optimising. Where they outnumber the cores, the thread that does the work
 * spends up to a third of its time waiting for one.
 */
export function hasFewCores(): boolean {
  return os.availableParallelism() < V8_THREADS;
}

/** Measured on Node 20, so later versions are left as they are. */
const V8_FLAGS = process.versions.node.startsWith("20.")
  ? [
      // The inliner is many small functions. Optimising them into one another takes as long as they take to run.
      "--max-inlined-bytecode-size-cumulative=100",
      // It meets new shapes of node and list all the time. Code that counts on the old ones is thrown away.
      "--max-valid-polymorphic-map-count=2",
      "--no-turbo-inline-array-builtins",
      "--no-allocation-site-pretenuring",
      // These get code out of the interpreter and through the optimiser sooner.
      "--always-sparkplug",
      "--no-reset-ticks-on-ic-update",
      "--no-turbo-loop-peeling",
      // The young generation has its full size at once.
      "--semi-space-growth-factor=16",
    ]
  : [];

/** Comes after the loading: with other flags, V8 refuses all stored bytecode, Node's own too. */
export function tuneV8(): void {
  if (V8_FLAGS.length > 0)
    (createRequire(import.meta.url)("node:v8") as typeof V8).setFlagsFromString(V8_FLAGS.join(" "));
}
