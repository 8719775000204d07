// The base of the forward and backward searches: a worklist, a limit, and an answer that says whether it is complete.
import { addNew, getOrInsert } from "../../syntax/collections.js";
import type { Node } from "../../syntax/tree/nodes.js";
import type { Binding } from "../binding.js";

/**
 * The result of a search. Only a complete result proves that something is absent, so the findings are called `all` if
 * it is complete and `some` if not, and no caller can confuse the two.
 */
export type Answer<Found> = { isComplete: true; all: Found } | { isComplete: false; some: Found };

/** The findings of a complete search, or else `undefined`. */
export function allOf<Found>(answer: Answer<Found>): Found | undefined {
  return answer.isComplete ? answer.all : undefined;
}

/** The findings, complete or not. Use it only to act on what was found, never on what is absent. */
export function someOf<Found>(answer: Answer<Found>): Found {
  return answer.isComplete ? answer.all : answer.some;
}

export function answerWith<Found>(found: Found, isComplete: boolean): Answer<Found> {
  return isComplete ? { isComplete, all: found } : { isComplete, some: found };
}

/** What may have a value: an expression, a pattern or a variable. */
export type Holder = Node | Binding;

/** A worklist search that visits each holder once per `State`, which a subclass passes from holder to holder. */
export abstract class Search<Found, State = undefined> {
  protected abstract readonly found: Found;
  /** How many holders may be visited besides the starting ones. Beyond that, the answer is incomplete. */
  protected readonly limit: number = Infinity;
  /** How many holders may be visited once the answer is incomplete. Most callers have no use for a partial answer. */
  protected readonly limitOnceIncomplete: number = 0;
  readonly #pending: [Holder, State][] = [];
  readonly #seen = new Map<unknown, Set<Holder>>();
  #taken = 0;
  #isComplete = true;

  /** Follows the value of a holder by one step. Returns `false` if it loses track of the value. */
  protected abstract step(holder: Holder, state: State): boolean;

  /** Searches from `starts`. A later run adds to the findings of the earlier ones. */
  run(starts: Iterable<Holder>, state: State): Answer<Found> {
    for (const start of starts) if (this.#isNew(start, state) && !this.#take(start, state)) return this.#answer();
    for (let next = this.#pending[this.#taken]; next; next = this.#pending[this.#taken]) {
      if (this.#taken++ === this.limit) this.#isComplete = false;
      if (this.#taken > this.limit || !this.#take(...next)) break;
    }
    return this.#answer();
  }

  /** Queues a holder. Always returns `true`, so that `step` can return its result. */
  protected follow(holder: Holder | null | undefined, state: State): true {
    if (holder && this.#isNew(holder, state)) this.#pending.push([holder, state]);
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

  /** Visits a holder, and returns whether the search goes on. */
  #take(holder: Holder, state: State): boolean {
    if (!this.step(holder, state)) this.#isComplete = false;
    return this.#isComplete || this.#taken < this.limitOnceIncomplete;
  }

  #isNew(holder: Holder, state: State): boolean {
    const seen = getOrInsert(this.#seen, this.keyOf(state), () => new Set());
    return addNew(seen, holder);
  }

  #answer(): Answer<Found> {
    return answerWith(this.found, this.#isComplete);
  }
}
