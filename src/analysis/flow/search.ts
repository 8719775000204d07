// What the searches for uses and for origins share: a worklist, a limit, and an answer that says whether it is complete.
import type { Node } from "../../syntax/tree/nodes.js";
import type { Binding } from "../binding.js";

/**
 * What a search has found. That something is absent follows only from a complete answer, so the findings have one name
 * where they are all and another where there may be more.
 */
export type Answer<Found> = { isComplete: true; all: Found } | { isComplete: false; some: Found };

/** The findings, unless there may be more. */
export function allOf<Found>(answer: Answer<Found>): Found | undefined {
  return answer.isComplete ? answer.all : undefined;
}

/** The findings, of which there may be more. It serves a client that acts on what is there, not on what is absent. */
export function someOf<Found>(answer: Answer<Found>): Found {
  return answer.isComplete ? answer.all : answer.some;
}

export function answerWith<Found>(found: Found, isComplete: boolean): Answer<Found> {
  return isComplete ? { isComplete, all: found } : { isComplete, some: found };
}

/** What may have a value: an expression, a pattern or a variable. */
export type Holder = Node | Binding;

/**
 * Visits each holder once for each `State`, which is what a client carries along from one holder to the next.
 */
export abstract class Search<Found, State = undefined> {
  protected abstract readonly found: Found;
  /** After so many holders beyond the starts, the answer is incomplete. */
  protected readonly limit: number = Infinity;
  /** Once it is incomplete, the search goes on up to so many. Most clients need all or nothing. */
  protected readonly limitOnceIncomplete: number = 0;
  readonly #pending: [Holder, State][] = [];
  readonly #seen = new Map<unknown, Set<Holder>>();
  #taken = 0;
  #isComplete = true;

  /** Whether it has stopped with holders left to visit. */
  get isCutShort(): boolean {
    return this.#taken < this.#pending.length;
  }

  /** Follows a holder one step on. Gives `false` where the value goes, or comes from, where it cannot be followed. */
  protected abstract step(holder: Holder, state: State): boolean;

  /** A later run adds to the findings of the earlier ones. */
  protected run(starts: Iterable<Holder>, state: State): Answer<Found> {
    for (const start of starts) if (this.#isNew(start, state) && !this.#take(start, state)) return this.#answer();
    for (let next = this.#pending[this.#taken]; next; next = this.#pending[this.#taken]) {
      if (this.#taken++ === this.limit) this.#isComplete = false;
      if (this.#taken > this.limit || !this.#take(...next)) break;
    }
    return this.#answer();
  }

  /** Always gives `true`, so that a step can end with it. */
  protected follow(holder: Holder | null | undefined, state: State): true {
    if (!holder || !this.#isNew(holder, state)) return true;
    this.#pending.push([holder, state]);
    return true;
  }

  protected followAll(holders: Iterable<Holder | null | undefined>, state: State): true {
    for (const holder of holders) this.follow(holder, state);
    return true;
  }

  /** States with the same key count as one. */
  protected keyOf(state: State): unknown {
    return state;
  }

  /** Says whether the search goes on. */
  #take(holder: Holder, state: State): boolean {
    if (!this.step(holder, state)) this.#isComplete = false;
    return this.#isComplete || this.#taken < this.limitOnceIncomplete;
  }

  #isNew(holder: Holder, state: State): boolean {
    const key = this.keyOf(state);
    let seen = this.#seen.get(key);
    if (!seen) this.#seen.set(key, (seen = new Set()));
    return seen.size < seen.add(holder).size;
  }

  #answer(): Answer<Found> {
    return answerWith(this.found, this.#isComplete);
  }
}
