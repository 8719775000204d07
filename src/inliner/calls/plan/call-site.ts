// Checks whether a function's body means the same at a call site, in whichever form it is inlined, and binds the
// arguments.
import { mayReadCallee } from "../../../analysis/arguments.js";
import { enclosingFunctionOf, type Binding } from "../../../analysis/binding.js";
import { bodyOf } from "../../../analysis/body.js";
import { canReachItself, type Call } from "../../../analysis/calls.js";
import { flowOf, statementsOf, type Flow } from "../../../analysis/control-flow.js";
import {
  isDiscarded,
  onlyNeededForResult,
  readsDroppedWith,
  throwsOnlyIfUsed,
} from "../../../analysis/discarded-reads.js";
import { isAnnotatedPure, sideEffectsOf } from "../../../analysis/purity.js";
import { isAtScriptTop, referencesCommonJs } from "../../../analysis/source-type.js";
import { hasToolDirective, modeOf } from "../../../analysis/strictness.js";
import { contains, isFunction, type FunctionNode, type Node } from "../../../syntax/tree/nodes.js";
import type { Context } from "../../context.js";
import { whyNotInlinedAt, whyNotMoved, whyNotMovedTo, whyNotReplaced } from "../../gate.js";
import { isKeptCall } from "../../markers.js";
import { whyNotPortable } from "../../portability.js";
import { isRefusal, type ReasonCode } from "../../reasons.js";
import type { CallTypes } from "../../typescript/rules.js";
import { planArguments, type ArgumentPlan } from "./arguments.js";
import { matchInputs, type MatchedInputs } from "./inputs.js";

/** A call site with a plan for each argument, before the form of the inlined body is chosen. */
export interface BoundCall {
  fn: FunctionNode;
  call: Call["node"];
  matched: MatchedInputs;
  argumentPlans: ArgumentPlan[];
  /** The callee's variables that move into the caller, with the parameters that are not substituted. */
  locals: Binding[];
  /** How many new variables are needed for `this` and for arguments that have no parameter. */
  extraLocals: number;
  /** The body as a tree of branches. Absent where a `return` needs a jump, as inside a loop. */
  flow: Flow | undefined;
  types: CallTypes;
}

/** A call site that has passed the checks, before its arguments are planned. */
export type MatchedCall = Pick<BoundCall, "fn" | "call" | "matched" | "types">;

export function matchCallSite(
  fn: FunctionNode,
  call: Call,
  isForced: boolean,
  context: Context,
): MatchedCall | ReasonCode {
  if (isKeptCall(call.node)) return "noinline";
  const overridesPure = isForced && isFunction(enclosingFunctionOf(call.node));
  if (isAnnotatedPure(call.node) && !overridesPure && !givesDroppableValue(fn)) return "pure";
  const refusal =
    whyNotInlinable(fn, context) ??
    whyNotAt(fn, call.node, context) ??
    whyNotInlinedAt(call, fn, context, isForced) ??
    whyNotMoved(fn, context, isForced) ??
    whyNotMovedTo(call.node, fn, context, isForced) ??
    whyNotMoved(call.node, context, isForced);
  if (refusal) return refusal;
  const matched = matchInputs(fn, call);
  if (isRefusal(matched)) return matched;
  const types = context.types.typeCall(fn, call, matched);
  return types ? { fn, call: call.node, matched, types } : "types";
}

export function bindArguments({ fn, call, matched, types }: MatchedCall, context: Context): BoundCall | ReasonCode {
  const argumentPlans = planArguments(fn, matched, context);
  if (discardsEarlyRead(fn, call, argumentPlans)) return "before-definition";
  const replaced = new Set(argumentPlans.map((each) => each.strategy !== "temporary" && each.parameter?.binding));
  const locals = bodyOf(fn).locals.filter((local) => local.kind !== "self" && !replaced.has(local));
  const reader = readerOfLocals(locals, argumentPlans, context);
  if (reader) return reader;
  const extraLocals = argumentPlans.filter((each) => each.strategy === "temporary" && !each.parameter).length;
  return { fn, call, matched, argumentPlans, locals, extraLocals, types, flow: flowOf(statementsOf(fn)) };
}

// Both calls throw, but not once they are inlined and a minifier has dropped the `list;` that is left:
//   function last() { log(1); return list; }  last();    function ignore(value) { log(2); }  ignore(list);  let list;
function discardsEarlyRead(fn: FunctionNode, call: Node, argumentPlans: ArgumentPlan[]): boolean {
  const discarded = isDiscarded(call) ? onlyNeededForResult(fn) : [];
  const dropped = readsDroppedWith(discarded);
  const isLost = (use: Node) => dropped.has(use) || isDiscarded(use);
  return (
    discarded.some(throwsOnlyIfUsed) ||
    argumentPlans.some(
      ({ value, uses, strategy }) =>
        (strategy === "drop" || (uses.length > 0 && uses.every(isLost))) && throwsOnlyIfUsed(value),
    )
  );
}

// A bundler drops an annotated call whose result is unused, but not the statements that it stood for:
//   export const table = /* @__PURE__ */ (() => { const rows = new Map(); rows.set(1, 2); return rows; })();
function givesDroppableValue(fn: FunctionNode): boolean {
  const [only, more] = statementsOf(fn);
  if (more || fn.params.some((parameter) => parameter.type !== "Identifier")) return false;
  return !only || (only.type === "ReturnStatement" && (!only.argument || sideEffectsOf(only.argument).length === 0));
}

/** Why a function cannot be inlined at any call site. */
function whyNotInlinable(fn: FunctionNode, { facts }: Context): ReasonCode | undefined {
  if (fn.async) return "async";
  if (fn.generator) return "generator";
  if (hasToolDirective(fn)) return facts.dynamicNodes.get(fn) ?? "directive";
  if (canReachItself(fn)) return mayReadCallee(fn) ? "arguments" : "recursive";
  const body = bodyOf(fn);
  if (body.hasUsing) return "using";
  if (fn.type !== "ArrowFunctionExpression" && body.usesSuperOrNewTarget) return "this";
  for (const local of body.locals) if (local.hiddenUse) return local.hiddenUse;
  return undefined;
}

/** Why the body would mean something else at this call site. */
function whyNotAt(fn: FunctionNode, call: Node, context: Context): ReasonCode | undefined {
  if (contains(fn, call)) return "recursive";
  // A write that fails is ignored by sloppy code, and throws in strict code:
  //   function rename(frozen) { frozen.name = "new"; }  class Box { run() { rename(settings); } }
  if (modeOf(fn) !== modeOf(call) && bodyOf(fn).dependsOnMode) return "strictness";
  if (isAtScriptTop(call, context.facts) && referencesCommonJs(bodyOf(fn).free)) return "new-global";
  return whyNotPortable(fn, call, context);
}

// A local named `exports` could not be renamed in the caller. And a bundler follows `require` into a variable, though
// not into a parameter:
//   function lazy(load) { return load("fsevents"); }  lazy(require);
function readerOfLocals(locals: Binding[], argumentPlans: ArgumentPlan[], context: Context): ReasonCode | undefined {
  if (locals.some(({ nameReader }) => nameReader === "commonjs-exports")) return "commonjs-exports";
  const isFollowed = ({ strategy, uses, value }: ArgumentPlan) =>
    strategy === "temporary" && uses.some((use) => whyNotReplaced(use, value, context) === "bundler");
  return argumentPlans.some(isFollowed) ? "bundler" : undefined;
}

export function hasLocals({ locals, extraLocals }: BoundCall): boolean {
  return locals.length + extraLocals > 0;
}

/** Whether a closure in the body captures a variable that moves into the caller. */
export function capturesAny(bound: BoundCall): boolean {
  const { captured } = bodyOf(bound.fn);
  return bound.locals.some((local) => captured.has(local)) || capturesExtraLocal(bound);
}

export function capturesExtraLocal({ fn, argumentPlans }: BoundCall): boolean {
  return argumentPlans.some((plan) => isCapturedByAlias(plan, fn));
}

// `arguments[0]` becomes a read of the parameter, so a closure that uses it captures that:
//   function add(name) { all.push(() => arguments[0]); }  for (const each of names) add(each);
export function capturedLocalsOf({ fn, argumentPlans }: BoundCall): ReadonlySet<Binding> {
  const { captured } = bodyOf(fn);
  const aliased = argumentPlans.flatMap((plan) => (isCapturedByAlias(plan, fn) && plan.parameter?.binding) || []);
  return aliased.length > 0 ? new Set([...captured, ...aliased]) : captured;
}

function isCapturedByAlias({ strategy, aliases }: ArgumentPlan, fn: FunctionNode): boolean {
  return strategy === "temporary" && aliases.some((use) => enclosingFunctionOf(use) !== fn);
}
