// Decides which thread works on which file.
import type { Tinypool } from "tinypool";
import { errorCodeOf, fileError, type Diagnostic } from "../diagnostic.js";
import { availableWorkers, startThreads } from "./pool.js";

/** Work on one file. A thread finds `run` by its name, so worker.ts must export it under that name. */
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
  /** How long the work takes for each byte, as a multiple of the time of a plain rewrite. */
  costPerByte: number;
  /** Whether the main thread should stay free during long work, to show progress. */
  staysResponsive: boolean;
}

/**
 * Each thread has to load and optimise its own copy of the inliner, so it saves time only if it gets this many bytes of
 * code.
 */
const BYTES_WORTH_A_THREAD = 3_000_000;
/** A file of this size takes about a second, so the main thread should be free to show progress. */
const BYTES_WORTH_PROGRESS = 400_000;
/** A file above this may exhaust a small heap. That ends a worker with an error, but the main thread with a crash. */
const BYTES_SAFE_ON_MAIN_THREAD = 100_000;
/** The bytes of heap that a byte of the densest code needs. Most code needs a tenth of that. */
const HEAP_PER_BYTE = 300;
const MAX_DEFAULT_THREADS = 8;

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
    const byDefault = Math.floor(Math.min(worthwhile, availableWorkers(), MAX_DEFAULT_THREADS));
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
      // Code that is too deep for the main thread is tried again in a worker, which has a far larger stack.
      if (outcome.error?.code !== "too-deep") return outcome;
    }
    const pool = await (this.#pool ??= startThreads(new URL("./worker.js", import.meta.url).href, this.#threads));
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
