// Decides where a task runs. The outcome is the same everywhere, so that only the time depends on this choice.
import type { Tinypool } from "tinypool";
import { causeOf } from "../../project/diagnostic.js";
import { availableWorkers, prefersProcess, startProcess, startThreads } from "../../project/threads/pool.js";
import { MANIFEST } from "../../project/version.js";
import { failed, type Task, type TaskOutcome } from "./types.js";

/** What scripts/bundle.js makes of run.ts. */
const TASK_RUNNER = new URL("dist/bundle/plugin-tasks.js", MANIFEST).href;
/** With less code, the work is done sooner on the main thread than a worker can start and do it. */
const BYTES_WORTH_A_WORKER = 150_000;
/** A larger text may exhaust the heap. That ends a thread with an error, but a process with a crash report. */
const BYTES_SAFE_IN_PROCESS = 3_000_000;
const MAX_THREADS = 4;

// All builds share these, so that later ones find the inliner loaded and optimised.
let threads: Promise<Tinypool> | undefined;
let childProcess: Promise<Tinypool> | undefined;

/** Never rejects. `totalBytes` is the size of all the code whose tasks are dispatched together with this one. */
export async function dispatch(task: Task, totalBytes = task.code.length): Promise<TaskOutcome> {
  let outcome: TaskOutcome | undefined;
  if (totalBytes < BYTES_WORTH_A_WORKER && !threads && !childProcess) {
    outcome = ((await import(TASK_RUNNER)) as typeof import("./run.js")).runTask(task);
  } else if (task.code.length < BYTES_SAFE_IN_PROCESS && prefersProcess()) {
    outcome = await runIn((childProcess ??= startProcess(TASK_RUNNER)), task);
  }
  // Any other failure may come from a small stack, or from a process that was killed, so a thread has the last word.
  if (outcome && (!outcome.failure || outcome.failure.code === "syntax")) return outcome;
  return runIn((threads ??= startThreads(TASK_RUNNER, 1, Math.min(availableWorkers(), MAX_THREADS))), task);
}

async function runIn(pool: Promise<Tinypool>, task: Task): Promise<TaskOutcome> {
  try {
    return (await (await pool).run(task, { name: "runTask" })) as TaskOutcome;
  } catch (error) {
    return failed("thread-died", `its thread died (${causeOf(error)})`);
  }
}
