// In watch mode, most chunks are as they were in the build before.
import type { Task, TaskOutcome } from "../tasks/types.js";
import { serialize } from "./hash.js";

/**
 * By the JSON of a task without its code, and then by its code. The code is not hashed, which a first build would wait
 * for in vain.
 */
type Outcomes = Map<string, Map<string, TaskOutcome>>;

/**
 * The outcomes for one output of a bundler, from this build and the one before. An outcome also depends on the
 * bundler's settings, so outputs with different settings must not share a cache.
 */
export class OutcomeCache {
  #current: Outcomes = new Map();
  #earlier: Outcomes = new Map();

  startBuild(): void {
    [this.#earlier, this.#current] = [this.#current, new Map()];
  }

  /** Calls `work` unless the build before had the same task. A failure is not kept. */
  async get<Outcome extends TaskOutcome>(
    { code, ...task }: Task & { edits?: unknown },
    work: () => Promise<Outcome>,
  ): Promise<Outcome> {
    const key = serialize(task);
    const outcome = (this.#earlier.get(key)?.get(code) as Outcome | undefined) ?? (await work());
    const byCode = this.#current.get(key) ?? new Map<string, TaskOutcome>();
    if (!outcome.failure) this.#current.set(key, byCode.set(code, outcome));
    return outcome;
  }
}
