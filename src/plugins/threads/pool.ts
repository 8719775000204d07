// Decides which thread runs which task. Small tasks run on the main thread, unless a worker is there anyway.
import os from "node:os";
import { causeOf } from "../../project/diagnostic.js";
import { loadInliner } from "../tasks/load.js";
import type { Task, TaskOutcome } from "../tasks/types.js";
import { PAYS_TO_HOST_WORKER } from "./hosted-worker.js";
import { Thread, threadFailure } from "./thread.js";

/**
 * From here on, bundling and minifying take long enough to do the inliner's loading and work beside them. A hosted worker
 * also works faster than the build's own thread would, and has made up for its start at about 20 kB.
 */
export const BYTES_WORTH_A_THREAD = PAYS_TO_HOST_WORKER ? 25_000 : 150_000;
/** A further thread loads and warms up its own copy of the inliner, so it wins only with this much to itself. */
const BYTES_WORTH_ANOTHER_THREAD = 500_000;
const MAX_THREADS = 4;
/** By then V8 has optimised what it is going to. */
const WARM_UP_BYTES = 1_000_000;
/** Long enough for the next build of a watcher to find the threads warm. Then their memory is given back. */
const IDLE_MS = 60_000;

interface Job {
  task: Task;
  resolve: (outcome: TaskOutcome) => void;
}

class Pool {
  #threads: Thread[] = [];
  /** The largest is last, and goes first. */
  readonly #queue: Job[] = [];
  /** How many jobs are queued or running. */
  #unfinished = 0;
  /** The shortest is last, and goes first: a cold thread is slow, and the first chunk may have to wait for a sample. */
  readonly #samples: string[] = [];
  #warmedBytes = 0;
  #idleTimer: NodeJS.Timeout | undefined;

  get isWarm(): boolean {
    return this.#warmedBytes >= WARM_UP_BYTES;
  }

  /** Starts a thread for work that is on its way. */
  prepare(): void {
    try {
      if (this.#live().length === 0) this.#start();
    } catch {
      // The task that needs the thread will tell.
    }
    this.#dispatch();
  }

  /** Has an idle thread rewrite some JavaScript for nothing, so that V8 has optimised the inliner when it counts. */
  warmUpWith(sample: string): void {
    this.#warmedBytes += sample.length;
    this.#samples.splice(this.#samples.findLastIndex(({ length }) => length > sample.length) + 1, 0, sample);
    if (this.#samples.length === 1) this.#dispatch();
  }

  /** Never rejects. `bytes` is the size of all the work that the task is part of. */
  async run(task: Task, bytes = task.code.length): Promise<TaskOutcome> {
    if (this.#live().length === 0 && bytes < BYTES_WORTH_A_THREAD) {
      const outcome = loadInliner().runTask(task);
      // A worker has a far larger stack, so that it gets one more try.
      if (outcome.failure?.code !== "too-deep") return outcome;
    }
    if (task.options.isChunk) this.#samples.length = 0;
    return new Promise((resolve) => {
      const place = this.#queue.findLastIndex((job) => job.task.code.length < task.code.length) + 1;
      this.#queue.splice(place, 0, { task, resolve });
      this.#unfinished++;
      // Tasks come in batches, and the largest of a batch should go first.
      queueMicrotask(() => this.#dispatch());
    });
  }

  #start(): Thread {
    const thread = new Thread(() => this.#dispatch());
    this.#threads.push(thread);
    return thread;
  }

  #live(): Thread[] {
    return (this.#threads = this.#threads.filter((thread) => !thread.hasEnded));
  }

  #dispatch(): void {
    for (let job = this.#queue.at(-1); job; job = this.#queue.at(-1)) {
      const idle = this.#live().find((thread) => !thread.isBusy);
      if (!idle && !this.#wantsAnotherThread()) break;
      this.#queue.pop();
      void this.#runJob(job, idle);
    }
    // A quick bundler has its chunks ready before the thread has loaded, and they must not find a sample in their way.
    const idle = this.#live().find((thread) => thread.isLoaded && !thread.isBusy);
    const code = idle && this.#samples.pop();
    if (code) void idle.run({ code, options: { filename: "sample.js" }, constraints: {} }).then(() => this.#dispatch());

    for (const thread of this.#threads) thread.keepsProcessAlive = this.#unfinished > 0;
    clearTimeout(this.#idleTimer);
    if (this.#unfinished === 0) this.#idleTimer = setTimeout(() => this.#stop(), IDLE_MS).unref();
  }

  #wantsAnotherThread(): boolean {
    const count = this.#threads.length;
    if (count === 0) return true;
    // One that is only warming up will be free in a moment.
    const isWarmingUp = this.#unfinished - this.#queue.length < count;
    if (isWarmingUp || count >= Math.min(os.availableParallelism(), MAX_THREADS)) return false;
    return this.#queue.reduce((sum, { task }) => sum + task.code.length, 0) >= count * BYTES_WORTH_ANOTHER_THREAD;
  }

  async #runJob({ task, resolve }: Job, thread: Thread | undefined): Promise<void> {
    try {
      resolve(await (thread ?? this.#start()).run(task));
    } catch (error) {
      resolve(threadFailure(causeOf(error)));
    }
    this.#unfinished--;
    queueMicrotask(() => this.#dispatch());
  }

  #stop(): void {
    for (const thread of this.#threads) thread.stop();
    this.#samples.length = 0;
    this.#warmedBytes = 0;
  }
}

/** One for the process, so that all its builds and copies of the plugin share the warm threads. */
export const pool = new Pool();
