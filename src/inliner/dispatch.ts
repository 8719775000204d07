// Calls the hooks of the rewrites, in the order of their list, until one of them edits the tree. If none does, it logs
// why the function stays.
import type { Binding } from "../analysis/binding.js";
import { callOf, onlyCalls } from "../analysis/calls.js";
import type { Definition } from "../analysis/definitions.js";
import { isComponent } from "../analysis/dialect.js";
import { append } from "../syntax/collections.js";
import type { FunctionNode, Node } from "../syntax/tree/nodes.js";
import { candidateOf, whyKept } from "./candidate.js";
import { subjectOf, subjectOfImmediate } from "./log.js";
import { isCalledWithMarker, isKeptCall, isMarked, isMarkedCall } from "./markers.js";
import { isRefusal, type ReasonCode } from "./reasons.js";
import type { Rewrite, RewriteContext } from "./rewrite.js";

type Visitor = (node: Node, context: RewriteContext) => Node[] | undefined;

export class Dispatcher {
  readonly #visitors = new Map<string, Visitor[]>();

  constructor(
    private readonly rewrites: readonly Rewrite[],
    private readonly context: RewriteContext,
  ) {
    for (const [type, visitor] of rewrites.flatMap(({ enter = {} }) => Object.entries(enter))) {
      append(this.#visitors, type, visitor as Visitor);
    }
  }

  start(): void {
    for (const rewrite of this.rewrites) rewrite.start?.(this.context);
  }

  finish(changed: readonly Binding[]): void {
    for (const rewrite of this.rewrites) rewrite.finish?.(this.context, changed);
  }

  end(): void {
    for (const rewrite of this.rewrites) rewrite.end?.(this.context);
  }

  enter(node: Node): Node[] | undefined {
    for (const visitor of this.#visitors.get(node.type) ?? []) {
      const replacements = visitor(node, this.context);
      if (replacements) return replacements;
    }
    return undefined;
  }

  exit(node: Node): void {
    for (const rewrite of this.rewrites) if (node.parent || node.type === "Program") rewrite.exit?.(node, this.context);
  }

  /**
   * Tries the rewrites on a function that is invoked where it is written. Gives the reason if one has declined, in
   * which case it is worth trying again after the code around it has changed.
   */
  immediate(fn: FunctionNode): ReasonCode | undefined {
    const call = callOf(fn);
    if (!call) return undefined;
    let refusal: ReasonCode | undefined;
    for (const rewrite of this.rewrites) {
      const outcome = rewrite.immediate?.(fn, call, this.context);
      if (outcome === true) return undefined;
      refusal ??= outcome;
    }
    if (refusal)
      this.context.log.refuse(fn, subjectOfImmediate(fn), refusal, isMarkedCall(call.node) || isMarkedCall(fn));
    return refusal;
  }

  /** Tries the rewrites on a declared name. Gives the reason if one has declined. */
  definition(definition: Definition): ReasonCode | undefined {
    const { context } = this;
    for (const rewrite of this.rewrites) if (rewrite.variable?.(definition.binding, context)) return undefined;
    const candidate = candidateOf(definition, context);
    if (!candidate) return undefined;
    if (isRefusal(candidate)) return void this.#refuse(definition, candidate);
    let refusal: ReasonCode | undefined;
    for (const rewrite of this.rewrites) {
      const outcome = rewrite.definition?.(candidate, context, refusal);
      if (outcome === true) return undefined;
      refusal ??= outcome;
    }
    if (candidate.code) this.#refuse(definition, refusal ?? whyKept(candidate));
    return refusal;
  }

  #refuse(definition: Definition, outcome: ReasonCode): void {
    const { context } = this;
    const { binding, value } = definition;
    // A type annotation would not let a JSX component be inlined, so `types` would be a misleading reason.
    const refusal = outcome === "types" && value && isComponent(value) ? "component" : outcome;
    const isAskedFor = isMarked(definition, context);
    const isOnlyValue =
      isAskedFor && refusal === "multiple-uses" && binding.reads.length > 0 && !binding.reads.some(onlyCalls);
    const marked =
      isOnlyValue || (isAskedFor && binding.reads.some(isInlinableCall)) || isCalledWithMarker(binding, context);
    if (marked || !context.markedOnly)
      context.log.refuse(binding, subjectOf(definition), isOnlyValue ? "used-as-value" : refusal, marked);
  }
}

function isInlinableCall(use: Node): boolean {
  const call = callOf(use);
  return call !== undefined && !isKeptCall(call.node);
}
