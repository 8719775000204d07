// In watch mode, most chunks are as they were in the build before.
import { createHash } from "node:crypto";
import { isRegExp } from "node:util/types";
import type { Task } from "../tasks/types.js";
import type { ChunkOutcome } from "./chunk.js";

/** By the rest of a task, and then by its code. */
type Outcomes = Map<string, Map<string, ChunkOutcome>>;

/** Holds the outcomes of this build and the one before. Nothing is hashed, as a first build would wait for that in vain. */
export class OutcomeCache {
  #current: Outcomes = new Map();
  #earlier: Outcomes = new Map();

  startBuild(): void {
    if (this.#current.size > 0) [this.#earlier, this.#current] = [this.#current, new Map()];
  }

  /** `settings` are all else that `work` depends on. A failure is not kept. */
  async get({ code, ...task }: Task, settings: unknown, work: () => Promise<ChunkOutcome>): Promise<ChunkOutcome> {
    const key = textOf([task, settings]);
    const outcome = this.#earlier.get(key)?.get(code) ?? (await work());
    const byCode = this.#current.get(key) ?? new Map<string, ChunkOutcome>();
    if (!outcome.failure) this.#current.set(key, byCode.set(code, outcome));
    return outcome;
  }
}

export function hashOf(value: unknown): string {
  return createHash("sha256").update(textOf(value)).digest("hex").slice(0, 16);
}

function textOf(value: unknown): string {
  return JSON.stringify(value, (_, each: unknown) => (isRegExp(each) ? String(each) : each));
}
