// One worker thread. tinypool is not used, since it never settles the task of a thread that ends without an error.
import { causeOf } from "../../project/diagnostic.js";
import { failed, type Task, type TaskOutcome } from "../tasks/types.js";
import { HostedWorker, PAYS_TO_HOST_WORKER } from "./hosted-worker.js";
import { startWorker, type WorkerLike } from "./start.js";

/** V8 never lets go of a module whose syntax it has checked, so in watch mode a thread makes way for a new one. */
const MAX_BYTES_PER_THREAD = 40_000_000;

export class Thread {
  isLoaded = false;
  isBusy = false;
  hasEnded = false;
  readonly #worker: WorkerLike = PAYS_TO_HOST_WORKER ? new HostedWorker() : startWorker();
  #settle: ((outcome: TaskOutcome) => void) | undefined;
  #bytes = 0;

  constructor(onLoaded: () => void) {
    this.#worker.on("message", (outcome: TaskOutcome | null) => {
      if (outcome && this.#bytes > MAX_BYTES_PER_THREAD) this.stop();
      if (outcome) return this.#finish(outcome);
      this.isLoaded = true;
      onLoaded();
    });
    this.#worker.on("error", (error: unknown) => this.#end(causeOf(error)));
    this.#worker.on("exit", (status: unknown) => this.#end(`exit code ${status}`));
    this.#worker.unref();
  }

  /** Takes one task at a time. Never rejects. */
  run(task: Task): Promise<TaskOutcome> {
    this.isBusy = true;
    this.#bytes += task.code.length;
    this.#worker.postMessage(task);
    return new Promise((resolve) => (this.#settle = resolve));
  }

  set keepsProcessAlive(isNeeded: boolean) {
    if (isNeeded) this.#worker.ref();
    else this.#worker.unref();
  }

  stop(): void {
    this.hasEnded = true;
    this.#worker.terminate();
  }

  #end(cause: string): void {
    this.stop();
    this.#finish(threadFailure(cause));
  }

  #finish(outcome: TaskOutcome): void {
    this.isBusy = false;
    this.#settle?.(outcome);
    this.#settle = undefined;
  }
}

export function threadFailure(cause: string): TaskOutcome {
  return failed("thread-died", `its thread died (${cause})`);
}
