// One worker thread. tinypool is not used, since it never settles the task of a thread that ends without an error.
import { Worker } from "node:worker_threads";
import { causeOf } from "../../project/diagnostic.js";
import { failed, type Outcome, type Task } from "../tasks/types.js";

/** Made by scripts/bundle-cli.js, as one file loads faster than the modules that it holds. */
const WORKER = new URL("../../bundle/plugin-worker.js", import.meta.url);

/** Of young generations from 12 to 384 MB, this was the quickest on Node 20. A tree survives, however large that is. */
const RESOURCE_LIMITS = { stackSizeMb: 64, maxYoungGenerationSizeMb: 24 };

export class Thread {
  isBusy = false;
  hasEnded = false;
  readonly #worker: Worker;
  #settle: ((outcome: Outcome) => void) | undefined;

  constructor() {
    // Some flags of the process, such as --input-type, would keep the thread from starting.
    this.#worker = new Worker(WORKER, { execArgv: [], resourceLimits: RESOURCE_LIMITS })
      .on("message", (outcome: Outcome) => this.#finish(outcome))
      .on("error", (error) => this.#end(causeOf(error)))
      .on("exit", (status) => this.#end(`exit code ${status}`));
    this.#worker.unref();
  }

  /** Takes one task at a time. Never rejects. */
  run(task: Task): Promise<Outcome> {
    this.isBusy = true;
    this.#worker.postMessage(task);
    return new Promise((resolve) => (this.#settle = resolve));
  }

  set keepsProcessAlive(isNeeded: boolean) {
    if (isNeeded) this.#worker.ref();
    else this.#worker.unref();
  }

  stop(): void {
    this.hasEnded = true;
    void this.#worker.terminate();
  }

  #end(cause: string): void {
    this.stop();
    this.#finish(threadFailure(cause));
  }

  #finish(outcome: Outcome): void {
    this.isBusy = false;
    this.#settle?.(outcome);
    this.#settle = undefined;
  }
}

export function threadFailure(cause: string): Outcome {
  return failed("thread-died", `its thread died (${cause})`);
}
