// What the rewrites have declined. A rewrite can be held back by code that is neither its subject nor its use: what runs
// in between, a name that would be hidden, the size of the caller. So each is tried once more if such code has changed.
import { Binding, enclosingFunctionOf } from "../analysis/binding.js";
import { childToward, isCallee, type FunctionNode, type Node } from "../syntax/tree/nodes.js";
import type { ReasonCode } from "./reasons.js";

export type Declined = Binding | FunctionNode;

/** So few are all reviewed. That takes no time worth saving, and in a small file an edit anywhere changes what a call costs. */
const FEW_DECLINES = 100;

export class Declines {
  readonly #reasons = new Map<Declined, ReasonCode>();
  /** The code of which more has come to be known since the last review. */
  readonly #informed = new Set<Node>();
  /** For each binding, the number of the latest edit when the rewrites were last asked about it. */
  readonly #askedAt = new Map<Binding, number>();
  /** The latest edit at the last review. */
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

  noteKnowledgeOf(code: Node): void {
    this.#informed.add(code);
  }

  /** Gives those that may have been freed, or nothing if the program is as it was at the last review. */
  review(program: Node, clock: number): Declined[] | undefined {
    if (!this.#hasChanged(program, this.#reviewedUpTo)) return undefined;
    const all = [...this.#reasons.keys()];
    const due = all.length <= FEW_DECLINES ? all : all.filter((each) => this.#mayHaveBeenFreed(each));
    this.#informed.clear();
    this.#reviewedUpTo = clock;
    return due;
  }

  #mayHaveBeenFreed(subject: Declined): boolean {
    if (!(subject instanceof Binding)) return this.#hasChanged(enclosingFunctionOf(subject), this.#reviewedUpTo);
    const reason = this.reasonFor(subject);
    // The size of a large caller is only counted anew for a review.
    const since = reason === "large-caller" ? this.#reviewedUpTo : this.askedAt(subject);
    return codeThatDecides(subject, reason).some((code) => this.#hasChanged(code, since));
  }

  #hasChanged(code: Node, since: number): boolean {
    return (code.editedAt ?? 0) > since || this.#informed.has(code);
  }
}

/** Mostly that is the whole scope, which at the top of a large file has always changed. */
function codeThatDecides({ scope, reads, declarations }: Binding, reason: ReasonCode | undefined): Node[] {
  const [use, second] = reads;
  const declaration = declarations[0]?.parent;
  if (!use || second || !declaration) return [scope];
  const caller = enclosingFunctionOf(use);
  if (reason === "not-smaller" && isCallee(use)) return [declaration, caller];
  // No order holds between a declaration and a use in a closure, and both have the context of the scope itself.
  const isApart = (reason === "class-effects" || reason === "lifetime") && caller !== enclosingFunctionOf(declaration);
  return isApart ? [declaration, childToward(scope, use) ?? scope] : [scope];
}
