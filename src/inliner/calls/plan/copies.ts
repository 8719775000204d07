// Decides at which call sites a function with several calls is inlined as a copy: because it is marked, or because it
// is tiny.
import { bindingOf, type Binding } from "../../../analysis/binding.js";
import { bodyOf } from "../../../analysis/body.js";
import { namedFunctionOf } from "../../../analysis/call-sites.js";
import { callOf, isOnlyCalled, type Call } from "../../../analysis/calls.js";
import { MAX_COPIED_SIZE } from "../../../syntax/limits.js";
import { isLoop, type FunctionNode, type Identifier } from "../../../syntax/tree/nodes.js";
import type { Candidate } from "../../candidate.js";
import type { Context } from "../../context.js";
import { isKeptCall, isMarked, isMarkedCall } from "../../markers.js";
import { isRefusal, type ReasonCode } from "../../reasons.js";
import { bindArguments, hasLocals, matchCallSite } from "./call-site.js";
import { growthOfCalls, hasTooManyCalls, isTiny, paysToCopyEverywhere } from "./cost.js";
import { asExpression, planInlining } from "./form.js";
import type { Inlining } from "./inlining.js";
import { changesLifetime } from "./lifetimes.js";

export interface Copies {
  fn: FunctionNode;
  /**
   * The callees of the chosen calls. Inlining one can change what is possible at the next, so each is planned again in
   * its turn.
   */
  uses: Identifier[];
  isForced: boolean;
}

/** Gives nothing where no marker asks for copies and they would not be smaller. */
export function planCopies(
  { binding, isMarked, hasMarkedCall, mustStay }: Candidate,
  fn: FunctionNode,
  context: Context,
): Copies | ReasonCode | undefined {
  if (isMarked || hasMarkedCall) return planMarkedCopies(binding, fn, isMarked, context);
  return context.markedOnly ? undefined : planTinyCopies(binding, fn, mustStay, context);
}

/** Chooses all calls if the copies together are smaller than the function, or else the calls that get shorter. */
function planTinyCopies(binding: Binding, fn: FunctionNode, mustStay: boolean, context: Context): Copies | undefined {
  if (!mayBePlainExpression(fn) || !isTiny(fn)) return undefined;
  const growthOf = growthOfCalls(fn);
  if (hasTooManyCalls(fn, binding.reads.length, growthOf, context)) return undefined;
  const uses = binding.reads.map((use) => {
    const call = use.isInitialized ? trustedCallOf(use, binding) : undefined;
    return { use, call, growth: call ? growthOf(call) : Infinity };
  });
  const growths = uses.map(({ growth }) => growth);
  const mayGo = !mustStay && paysToCopyEverywhere(fn, growths, context);
  const shrinking = uses.filter(({ growth }) => growth < 0);
  if ((!mayGo && shrinking.length === 0) || whyNotCopyable(binding, fn, context)) return undefined;
  const inlines = ({ call }: (typeof uses)[number]) => call && !isRefusal(planCopy(fn, call, false, context));
  const chosen = mayGo && uses.every(inlines) ? uses : shrinking.filter(inlines);
  return chosen.length > 0 ? { fn, uses: chosen.map(({ use }) => use), isForced: false } : undefined;
}

/** A quick test before `planCopy`: a body with variables or loops cannot become a plain expression. */
function mayBePlainExpression({ body }: FunctionNode): boolean {
  return (
    body.type !== "BlockStatement" || !body.body.some((each) => each.type === "VariableDeclaration" || isLoop(each))
  );
}

function planMarkedCopies(
  binding: Binding,
  fn: FunctionNode,
  marked: boolean,
  context: Context,
): Copies | ReasonCode | undefined {
  const calls = binding.reads.filter((use) => {
    const call = callOf(use)?.node;
    return call && (marked ? !isKeptCall(call) : isMarkedCall(call));
  });
  if (calls.length === 0) return undefined;
  let refusal = whyNotCopyable(binding, fn, context);
  if (refusal) return refusal;
  const uses = calls.filter((use) => {
    const call = trustedCallOf(use, binding);
    const inlining = call ? planCopy(fn, call, true, context) : "used-as-value";
    if (isRefusal(inlining)) refusal ??= inlining;
    return !isRefusal(inlining);
  });
  return uses.length > 0 ? { fn, uses, isForced: true } : refusal;
}

/** Plans the copy at one call site. Without a marker, only an expression with no variables is worth copying. */
export function planCopy(fn: FunctionNode, call: Call, isForced: boolean, context: Context): Inlining | ReasonCode {
  if (isForced) return planInlining(fn, call, true, context);
  const site = matchCallSite(fn, call, false, context);
  const bound = isRefusal(site) ? site : bindArguments(site, context);
  if (isRefusal(bound)) return bound;
  const inlining = hasLocals(bound) ? "not-smaller" : asExpression(bound, context);
  return !isRefusal(inlining) && changesLifetime(inlining, context) ? "lifetime" : inlining;
}

// Whoever holds the function can give it a `call` of its own, or pass it itself without end:
//   patch(greet); greet.call(null);    const loop = (f) => f(f); loop(loop);
function trustedCallOf(use: Identifier, binding: Binding): Call | undefined {
  const call = callOf(use);
  if (!call || call.args?.some((argument) => bindingOf(argument) === binding)) return undefined;
  if (call.node.callee === use) return call;
  return isOnlyCalled(binding) ? call : undefined;
}

function whyNotCopyable(binding: Binding, fn: FunctionNode, context: Context): ReasonCode | undefined {
  const body = bodyOf(fn);
  // One template always gives its tag the same array:
  //   const strings = () => tag`a`;  strings() === strings();
  if (body.hasTaggedTemplate) return "template-identity";
  if (!context.types.mayCopy(fn)) return "types";
  if (body.size > MAX_COPIED_SIZE) return "too-large";
  return leadsBackTo(binding, fn, context) ? "recursive" : undefined;
}

const MAX_FUNCTIONS_FOLLOWED = 200;

/** Whether copying the function, and then the marked functions that the copy calls, would never end. */
function leadsBackTo(binding: Binding, fn: FunctionNode, context: Context): boolean {
  const reached = new Set([fn]);
  for (const each of reached) {
    const { free } = bodyOf(each);
    if (free.includes(binding)) return true;
    for (const other of reached.size < MAX_FUNCTIONS_FOLLOWED ? free : []) {
      const definition = namedFunctionOf(other);
      if (definition && isMarked(definition, context)) reached.add(definition.value);
    }
  }
  return false;
}
