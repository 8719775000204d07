// Asks each rewrite in turn about one node or one name, and logs why a function stays.
import { callOf, onlyCalls } from "../analysis/calls.js";
import type { Definition } from "../analysis/definitions.js";
import { isComponent } from "../analysis/dialect.js";
import type { FunctionNode, Node } from "../syntax/tree/nodes.js";
import { candidateOf, whyStaying } from "./candidate.js";
import { subjectOf, subjectOfImmediate } from "./log.js";
import { isCalledWithMarker, isKeptCall, isMarked, isMarkedCall } from "./markers.js";
import { isRefusal, type ReasonCode } from "./reasons.js";
import type { Outcome, Rewrite, RewriteContext } from "./rewrite.js";

type Visitor = (node: Node, context: RewriteContext) => Node[] | undefined;

export class Dispatcher {
  readonly #visitors = new Map<string, Visitor[]>();

  constructor(
    private readonly rewrites: readonly Rewrite[],
    private readonly context: RewriteContext,
  ) {
    for (const [type, visitor] of rewrites.flatMap(({ enter = {} }) => Object.entries(enter))) {
      this.#visitors.set(type, [...(this.#visitors.get(type) ?? []), visitor as Visitor]);
    }
  }

  start(): void {
    for (const rewrite of this.rewrites) rewrite.start?.(this.context);
  }

  finish(): void {
    for (const rewrite of this.rewrites) rewrite.finish?.(this.context);
  }

  enter(node: Node): Node[] | undefined {
    const visitors = this.#visitors.get(node.type);
    if (!visitors) return undefined;
    for (const visitor of visitors) {
      const replacements = visitor(node, this.context);
      if (replacements) return replacements;
    }
    return undefined;
  }

  exit(node: Node): void {
    for (const rewrite of this.rewrites) if (node.parent || node.type === "Program") rewrite.exit?.(node, this.context);
  }

  /** Says whether a rewrite has declined, and so may do otherwise once the code around has changed. */
  immediate(fn: FunctionNode): boolean {
    const call = callOf(fn);
    if (!call) return false;
    const outcome = this.#firstToApply((rewrite) => rewrite.immediate?.(fn, call, this.context));
    if (outcome === true || outcome === undefined) return false;
    this.context.log.refuse(fn, subjectOfImmediate(fn), outcome, isMarkedCall(call.node) || isMarkedCall(fn));
    return true;
  }

  /** The same for a name. */
  definition(definition: Definition): boolean {
    if (this.#firstToApply((rewrite) => rewrite.variable?.(definition.binding, this.context))) return false;
    const candidate = candidateOf(definition, this.context);
    if (!candidate) return false;
    if (isRefusal(candidate)) {
      this.#refuse(definition, candidate);
      return false;
    }
    const outcome = this.#firstToApply((rewrite, refusal) => rewrite.definition?.(candidate, this.context, refusal));
    if (outcome === true) return false;
    if (candidate.code) this.#refuse(definition, outcome ?? whyStaying(candidate));
    return outcome !== undefined;
  }

  #firstToApply(ask: (rewrite: Rewrite, refusal: ReasonCode | undefined) => Outcome): Outcome {
    let refusal: ReasonCode | undefined;
    for (const rewrite of this.rewrites) {
      const outcome = ask(rewrite, refusal);
      if (outcome === true) return true;
      refusal ??= outcome;
    }
    return refusal;
  }

  #refuse(definition: Definition, outcome: ReasonCode): void {
    const { context } = this;
    const { binding, value } = definition;
    // No annotation would help a component, so that is the reason to give.
    const refusal = outcome === "types" && value && isComponent(value) ? "component" : outcome;
    const isAskedFor = isMarked(definition, context);
    const isOnlyValue =
      isAskedFor && refusal === "multiple-uses" && binding.reads.length > 0 && !binding.reads.some(onlyCalls);
    const marked =
      isOnlyValue || (isAskedFor && binding.reads.some(isOpenableCall)) || isCalledWithMarker(binding, context);
    if (marked || !context.markedOnly)
      context.log.refuse(binding, subjectOf(definition), isOnlyValue ? "used-as-value" : refusal, marked);
  }
}

function isOpenableCall(use: Node): boolean {
  const call = callOf(use);
  return call !== undefined && !isKeptCall(call.node);
}
