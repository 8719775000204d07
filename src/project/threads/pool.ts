// The workers of the command line and of the plugins. They run the functions that a module exports, and while they are
// idle they do not keep the process alive.
import os from "node:os";
import path from "node:path";
import type { Options, Tinypool } from "tinypool";
import { V8_FLAGS } from "./v8-flags.js";

/** Enough for the most deeply nested input that is accepted. A main thread has less than 1 MB. */
const STACK_MB = 64;
/** Long enough for a watcher's next build to find its workers still running. */
const IDLE_MS = 60_000;
/** V8 keeps a second core half busy for each worker, compiling and collecting garbage. */
const CORES_PER_WORKER = 2;

/** How many workers this machine can keep busy. */
export function availableWorkers(): number {
  return Math.max(1, Math.floor(os.availableParallelism() / CORES_PER_WORKER));
}

/** Starts worker threads for the module `filename`. */
export function startThreads(filename: string, minThreads: number, maxThreads = minThreads): Promise<Tinypool> {
  return start({
    ...{ filename, minThreads, maxThreads, resourceLimits: { stackSizeMb: STACK_MB } },
    // A thread inherits Node's flags, and with this one it refuses to start from a file.
    ...(process.execArgv.some((flag) => flag.startsWith("--input-type")) && { execArgv: [] }),
  });
}

/** Whether `startProcess` may be used, and takes less time than a thread. */
export function prefersProcess(): boolean {
  // In Electron or a packaged program, a new process would start the application again.
  const isNode = /^node(?:js)?(?:\.exe)?$/i.test(path.basename(process.execPath));
  // A new process would not be held to the permissions of this one, and might wait for a debugger.
  const isRestricted = Object.hasOwn(process, "permission") || process.env["NODE_OPTIONS"]?.includes("--inspect");
  return availableWorkers() === 1 && isNode && !isRestricted;
}

/**
 * Starts one worker in a process of its own, where V8 can be given flags. Its stack is as small as any main thread's.
 */
export function startProcess(filename: string): Promise<Tinypool> {
  return start({
    ...{ filename, minThreads: 1, maxThreads: 1, runtime: "child_process", serialization: "advanced" },
    // V8's four background threads would compete with the worker for the few cores.
    execArgv: [...V8_FLAGS, "--v8-pool-size=1"],
    // Reading extra certificates can double the time that Node takes to start, and the worker connects to nothing.
    env: { ...(process.env as Record<string, string>), NODE_EXTRA_CA_CERTS: "" },
  });
}

async function start(options: Options): Promise<Tinypool> {
  const { Tinypool } = await import("tinypool");
  // Under Deno, a thread that waits with `Atomics.wait` never gets its task.
  const pool = new Tinypool({ ...options, idleTimeout: IDLE_MS, useAtomics: false });
  // A worker has failed while it had no task. If none has taken its place, the tasks in the queue would wait for ever.
  return pool.on("error", () => void (pool.threads.length === 0 && pool.cancelPendingTasks()));
}
