// Starts a worker thread in this process.
import type { EventEmitter } from "node:events";
import { Worker } from "node:worker_threads";
import { bundled } from "../../project/bundled.js";

/** Of young generations from 12 to 384 MB, this was the quickest on Node 20. A tree survives, however large that is. */
const RESOURCE_LIMITS = { stackSizeMb: 64, maxYoungGenerationSizeMb: 24 };

/**
 * These let V8 check the syntax of a module. They replace the flags of the process, of which some, such as --input-type,
 * would keep the thread from starting.
 */
export const THREAD_FLAGS = ["--experimental-vm-modules", "--no-warnings"];

/** What is used of a `Worker`. */
export interface WorkerLike extends EventEmitter {
  postMessage(message: object): void;
  ref(): void;
  unref(): void;
  terminate(): unknown;
}

export function startWorker(): Worker {
  return new Worker(bundled("plugin-worker.cjs"), { execArgv: THREAD_FLAGS, resourceLimits: RESOURCE_LIMITS });
}
