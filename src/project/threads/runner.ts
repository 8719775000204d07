// Decides which thread works on which file.
import os from "node:os";
import type { Tinypool } from "tinypool";
import { errorCodeOf, fileError, type Diagnostic } from "../diagnostic.js";

/** Work on one file. To reach a thread, it must be exported from worker.ts under its own name. */
export interface Job<Task, Outcome> {
  run: (task: Task) => Promise<Outcome>;
  /** The outcome for a task whose thread died. */
  fail: (task: Task, error: Diagnostic) => Outcome;
}

interface FileTask {
  name: string;
  size: number;
}

export interface RunnerOptions {
  /** The most threads to use. */
  jobs?: number | undefined;
  /** How many times as long as a plain rewrite a byte takes. */
  costPerByte: number;
  /** Whether the main thread should stay free during long work, to show progress. */
  staysResponsive: boolean;
}

/** A thread loads and warms up its own copy of the inliner, so it wins only with this many bytes to itself. */
const BYTES_WORTH_A_THREAD = 3_000_000;
/** About a second of work. */
const BYTES_WORTH_PROGRESS = 400_000;
/** A file above this may exhaust a small heap. That ends a worker with an error, but the main thread with a crash. */
const BYTES_SAFE_ON_MAIN_THREAD = 100_000;
/** What the densest code needs. Most takes a tenth of it. */
const HEAP_PER_BYTE = 300;
/** V8 keeps a second core half busy for each thread, compiling and collecting garbage. */
const CORES_PER_THREAD = 2;
const MAX_DEFAULT_THREADS = 8;
const WORKER_STACK_MB = 64;

export class Runner {
  readonly #threads: number;
  #pool: Promise<Tinypool> | undefined;

  constructor(
    tasks: readonly FileTask[],
    private readonly options: RunnerOptions,
  ) {
    const costs = tasks.map(({ size }) => size * options.costPerByte);
    const total = costs.reduce((sum, cost) => sum + cost, 0);
    const largest = costs.reduce((most, cost) => Math.max(most, cost), 0);
    // One file is never split, so only what lies beside the largest can be done at the same time.
    const worthwhile = Math.min(total / BYTES_WORTH_A_THREAD, 1 + (total - largest) / BYTES_WORTH_A_THREAD);
    const byDefault = Math.floor(
      Math.min(worthwhile, os.availableParallelism() / CORES_PER_THREAD, MAX_DEFAULT_THREADS),
    );
    this.#threads = Math.max(1, Math.min(options.jobs ?? byDefault, tasks.length));
  }

  /** Hands each outcome over as soon as it is there, so that none has to be held. The order is not that of `tasks`. */
  async each<Task extends FileTask, Outcome extends { error?: Diagnostic }>(
    job: Job<Task, Outcome>,
    tasks: readonly Task[],
    accept: (task: Task, outcome: Outcome) => void,
  ): Promise<void> {
    const queue = tasks.toSorted((a, b) => a.size - b.size);
    const drain = async (): Promise<void> => {
      for (let task = queue.pop(); task; task = queue.pop()) accept(task, await this.#run(job, task));
    };
    // With two tasks under way for each thread, none idles while its last outcome is being accepted.
    const lanes = this.#threads > 1 ? 2 * this.#threads : 1;
    try {
      await Promise.all(Array.from({ length: lanes }, drain));
    } finally {
      queue.length = 0;
    }
  }

  async close(): Promise<void> {
    await (await this.#pool)?.destroy();
  }

  async #run<Task extends FileTask, Outcome extends { error?: Diagnostic }>(
    job: Job<Task, Outcome>,
    task: Task,
  ): Promise<Outcome> {
    if (!(await this.#needsWorker(task))) {
      const outcome = await job.run(task);
      // A worker has a far larger stack, so that it gets one more try.
      if (outcome.error?.code !== "too-deep") return outcome;
    }
    const pool = await (this.#pool ??= startPool(this.#threads));
    try {
      return (await pool.run(task, { name: job.run.name })) as Outcome;
    } catch (error) {
      if (errorCodeOf(error) !== "ERR_WORKER_OUT_OF_MEMORY") throw error;
      const hint = "Give Node more with NODE_OPTIONS=--max-old-space-size=8192, or skip the file with --ignore.";
      return job.fail(
        task,
        fileError(task.name, "too-large", "This file is too large for the memory that Node has.", hint),
      );
    }
  }

  async #needsWorker({ size }: FileTask): Promise<boolean> {
    const { costPerByte, staysResponsive } = this.options;
    if (this.#threads > 1 || (staysResponsive && size * costPerByte > BYTES_WORTH_PROGRESS)) return true;
    if (size <= BYTES_SAFE_ON_MAIN_THREAD) return false;
    const { getHeapStatistics } = await import("node:v8");
    return size * HEAP_PER_BYTE > getHeapStatistics().heap_size_limit;
  }
}

async function startPool(threads: number): Promise<Tinypool> {
  const { Tinypool } = await import("tinypool");
  return new Tinypool({
    filename: new URL("./worker.js", import.meta.url).href,
    minThreads: threads,
    maxThreads: threads,
    resourceLimits: { stackSizeMb: WORKER_STACK_MB },
  });
}
