// Calls the hooks of the rewrites, in the order of their list, until one of them edits the tree. If none does, it logs
// why the function stays.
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
import type { Enter } from "./worklist.js";

/** The reason, if a rewrite has declined. It is then worth trying again after the code around has changed. */
type Decline = ReasonCode | undefined;

type Visitor = (node: Node, context: RewriteContext) => Node[] | undefined;

/** Joins the `enter` hooks into one function, which gives the replacements of a node if a hook has replaced it. */
export function joinEnterHooks(rewrites: readonly Rewrite[], context: RewriteContext): Enter {
  const visitors = new Map<string, Visitor[]>();
  for (const [type, visitor] of rewrites.flatMap(({ enter = {} }) => Object.entries(enter)))
    append(visitors, type, visitor as Visitor);
  return (node) => {
    for (const visitor of visitors.get(node.type) ?? []) {
      const replacements = visitor(node, context);
      if (replacements) return replacements;
    }
    return undefined;
  };
}

/** Tries the rewrites on a function that is invoked where it is written. */
export function tryImmediate(fn: FunctionNode, rewrites: readonly Rewrite[], context: RewriteContext): Decline {
  const call = callOf(fn);
  if (!call) return undefined;
  let refusal: Decline;
  for (const rewrite of rewrites) {
    const outcome = rewrite.immediate?.(fn, call, context);
    if (outcome === true) return undefined;
    refusal ??= outcome;
  }
  if (refusal) context.log.refuse(fn, subjectOfImmediate(fn), refusal, isMarkedCall(call.node) || isMarkedCall(fn));
  return refusal;
}

/** Tries the rewrites on a declared name. */
export function tryDefinition(definition: Definition, rewrites: readonly Rewrite[], context: RewriteContext): Decline {
  for (const rewrite of rewrites) if (rewrite.variable?.(definition.binding, context)) return undefined;
  const candidate = candidateOf(definition, context);
  if (!candidate) return undefined;
  if (isRefusal(candidate)) return void logRefusal(definition, candidate, context);
  let refusal: Decline;
  for (const rewrite of rewrites) {
    const outcome = rewrite.definition?.(candidate, context, refusal);
    if (outcome === true) return undefined;
    refusal ??= outcome;
  }
  if (candidate.code) logRefusal(definition, refusal ?? whyKept(candidate), context);
  return refusal;
}

function logRefusal(definition: Definition, outcome: ReasonCode, context: RewriteContext): void {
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

function isInlinableCall(use: Node): boolean {
  const call = callOf(use);
  return call !== undefined && !isKeptCall(call.node);
}
