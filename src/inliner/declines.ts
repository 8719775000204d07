// Remembers what the rewrites have declined, so that it can be retried. The worklist retries a binding only when its
// own declaration or uses change. But other code can block a rewrite too: statements that run in between, a name that
// would be shadowed, the size of the caller. So when the worklist is empty, a _review_ retries each declined binding or
// function near which such code has changed.
import { Binding, enclosingFunctionOf } from "../analysis/binding.js";
import { childToward, isCallee, type FunctionNode, type Node } from "../syntax/tree/nodes.js";
import type { ReasonCode } from "./reasons.js";

type Declined = Binding | FunctionNode;

/** A review retries all of so few declines. That is quick, and in a small file any edit can change a call's cost. */
const FEW_DECLINES = 100;

export class Declines {
  readonly #reasons = new Map<Declined, ReasonCode>();
  /** The code about which a new fact has been proved since the last review, although it has not been edited. */
  readonly #withNewFacts = new Set<Node>();
  /** For each binding, the number of the latest edit when the rewrites were last asked about it. */
  readonly #askedAt = new Map<Binding, number>();
  /** The number of the latest edit at the time of the last review. */
  #reviewedUpTo = 0;

  reasonFor(subject: Declined): ReasonCode | undefined {
    return this.#reasons.get(subject);
  }

  noteAsked(binding: Binding, clock: number): void {
    this.#askedAt.set(binding, clock);
  }

  askedAt(binding: Binding): number {
    return this.#askedAt.get(binding) ?? -1;
  }

  noteOutcome(subject: Declined, reason: ReasonCode | undefined): void {
    if (reason) this.#reasons.set(subject, reason);
    else this.#reasons.delete(subject);
  }

  noteNewFactIn(code: Node): void {
    this.#withNewFacts.add(code);
  }

  /** Gives what should be retried, or nothing if the program has not changed since the last review. */
  review(program: Node, clock: number): Declined[] | undefined {
    if (!this.#hasChanged(program, this.#reviewedUpTo)) return undefined;
    const all = [...this.#reasons.keys()];
    const due = all.length <= FEW_DECLINES ? all : all.filter((each) => this.#mayBeUnblocked(each));
    this.#withNewFacts.clear();
    this.#reviewedUpTo = clock;
    return due;
  }

  #mayBeUnblocked(subject: Declined): boolean {
    if (!(subject instanceof Binding)) return this.#hasChanged(enclosingFunctionOf(subject), this.#reviewedUpTo);
    const reason = this.reasonFor(subject);
    // The size of a large caller is only recounted for a review, so edits since the last review count even if they
    // preceded the last try.
    const since = reason === "large-caller" ? this.#reviewedUpTo : this.askedAt(subject);
    return codeThatMayBlock(subject, reason).some((code) => this.#hasChanged(code, since));
  }

  #hasChanged(code: Node, since: number): boolean {
    return (code.editedAt ?? 0) > since || this.#withNewFacts.has(code);
  }
}

/**
 * The code whose change may lift a refusal. As a rule that is the binding's scope. But the top level of a large file
 * has always changed, so for the common refusals of a name that is used once, the answer is narrowed.
 */
function codeThatMayBlock({ scope, reads, declarations }: Binding, reason: ReasonCode | undefined): Node[] {
  const [use, second] = reads;
  const declaration = declarations[0]?.parent;
  if (!use || second || !declaration) return [scope];
  const caller = enclosingFunctionOf(use);
  if (reason === "not-smaller" && isCallee(use)) return [declaration, caller];
  // Where the use is inside a closure, the statements between it and the declaration have no bearing on these two
  // refusals.
  const isApart = (reason === "class-effects" || reason === "lifetime") && caller !== enclosingFunctionOf(declaration);
  return isApart ? [declaration, childToward(scope, use) ?? scope] : [scope];
}
