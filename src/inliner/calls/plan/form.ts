// Decides whether a call is replaced by its function's body as an expression or as statements.
import { enclosingFunctionOf, type Binding } from "../../../analysis/binding.js";
import type { Call } from "../../../analysis/calls.js";
import { canComplete } from "../../../analysis/control-flow.js";
import { isInLoop } from "../../../analysis/definitions.js";
import { isAssignedBeforeUse } from "../../../analysis/flow/initialization.js";
import { isAtScriptTop } from "../../../analysis/source-type.js";
import { childToward, isFunction, nearestStatement, statementAround } from "../../../syntax/tree/nodes.js";
import type { FunctionNode, Node } from "../../../syntax/tree/nodes.js";
import type { Context } from "../../context.js";
import { isRefusal, type ReasonCode } from "../../reasons.js";
import { bindArguments, capturesAny, hasLocals, matchCallSite, type BoundCall } from "./call-site.js";
import { hasTooManyLocals, isPlainlyTooLarge, whyNotWorthInlining } from "./cost.js";
import { isExpressible } from "./expressible.js";
import type { BlockInlining, ExpressionInlining, Inlining } from "./inlining.js";
import { changesLifetime } from "./lifetimes.js";
import { planLift, valueUseOf, whyNotLifted, type Lift } from "./lifting.js";
import { mayBeAssignedLate, planLocalPlacement } from "./local-placement.js";
import { mustClearResult, needsLabel, resultStrategyOf, returnsInFinally, shadowsTarget } from "./result.js";

/** Plans the first form that is safe and pays. Where a marker has asked for it (`isForced`), cost plays no part. */
export function planInlining(fn: FunctionNode, call: Call, isForced: boolean, context: Context): Inlining | ReasonCode {
  if (!isForced && isPlainlyTooLarge(fn, call.node, context) && !fn.async && !fn.generator) return "not-smaller";
  const site = matchCallSite(fn, call, isForced, context);
  if (isRefusal(site)) return site;
  if (!isForced && hasTooManyLocals(fn, call.node, context)) return "not-smaller";
  const bound = bindArguments(site, context);
  if (isRefusal(bound)) return bound;
  const lift = planLift(call.node, fn, context.facts);
  const forms = [
    () => (lift && whyNotLifted(lift, context, isForced)) ?? asBlock(bound, lift, context),
    () => asExpression(bound, context),
  ];
  if (readsBetterAsExpression(bound, lift)) forms.reverse();
  let refusal: ReasonCode | undefined;
  for (const form of forms) {
    const inlining = form();
    const objection = isRefusal(inlining) ? inlining : objectionTo(inlining, isForced, context);
    if (!objection) return inlining;
    if (refusal === undefined || refusal === "call-position" || (!isRefusal(inlining) && refusal !== "lifetime"))
      refusal = objection;
  }
  return refusal ?? "call-position";
}

function objectionTo(inlining: Inlining, isForced: boolean, context: Context): ReasonCode | undefined {
  const cost = isForced ? undefined : whyNotWorthInlining(inlining, context);
  return cost ?? (changesLifetime(inlining, context) ? "lifetime" : undefined);
}

/**
 * Whether to try the expression first. Statements read better than commas, unless the caller's statement must be split
 * for them.
 */
function readsBetterAsExpression(bound: BoundCall, lift: Lift | undefined): boolean {
  const { flow, argumentPlans, call } = bound;
  if (!flow || hasLocals(bound)) return false;
  if (!lift || lift.steps.length > 0) return true;
  const needsCommas =
    flow.steps.length > 0 || argumentPlans.some((each) => each.strategy === "drop" && each.effects.mustRun);
  const use = valueUseOf(call);
  return !needsCommas && (use === "value" || (use === "return" && flow.end?.type === "ReturnStatement"));
}

export function asExpression(bound: BoundCall, context: Context): ExpressionInlining | ReasonCode {
  const { fn, call, flow, locals, matched } = bound;
  const onlyAppliesDefaults = matched.unpackings.every(({ target }) => target.type === "Identifier");
  if (!flow || !onlyAppliesDefaults || !isExpressible(flow, true)) return "call-position";
  if (!hasLocals(bound)) return { ...bound, form: "expression", reset: [] };
  if (!bound.types.allowsLateValues) return "call-position";
  if (!hasRoomForDeclaration(call) || capturesAny(bound) || !locals.every(worksAsPlainVariable)) return "call-position";
  if (isAtScriptTop(call, context.facts)) return "new-global";
  const mayBeStale = (local: Binding) => local.kind === "var" && local.scope === fn.body && !isAssignedBeforeUse(local);
  return { ...bound, form: "expression", reset: isInLoop(call) ? locals.filter(mayBeStale) : [] };
}

/** Whether variables can be declared before a call. They cannot in a parameter's default value or in a class field. */
function hasRoomForDeclaration(call: Node): boolean {
  const caller = enclosingFunctionOf(call);
  if (!isFunction(caller)) return caller.type !== "PropertyDefinition";
  return childToward(caller, call) === caller.body;
}

// Whether a local can be declared up front and assigned in the expression. A variable that names a function could no
// longer be renamed. And a name that a tool reads may clash with another, which only the plan for statements checks:
//   /* @noinline */ function job() { /* @__INLINE__ */ const twice = (n) => n + n; return twice(twice(size())); }
function worksAsPlainVariable(local: Binding): boolean {
  return !local.namesFunction && !local.nameReader && (local.kind === "parameter" || mayBeAssignedLate(local));
}

function asBlock(bound: BoundCall, lift: Lift | undefined, context: Context): BlockInlining | ReasonCode {
  const { fn, call, flow, locals } = bound;
  if (!lift) return "call-position";
  const isNested = lift.steps.some(({ kind }) => kind === "branch" || kind === "add-body") || !flow;
  const placement = planLocalPlacement(bound, isNested || statementAround(call) !== nearestStatement(call), context);
  if (isRefusal(placement)) return placement;
  if (!bound.types.allowsLateValues && (lift.variables > 0 || placement.reset.length > 0)) return "types";
  const resultStrategy = resultStrategyOf(flow, call, placement.hasOwnBlock, bound.types);
  if (resultStrategy === "assign" && shadowsTarget(locals, call)) return "name-clash";
  if ((lift.variables > 0 || resultStrategy === "result") && isAtScriptTop(call, context.facts)) return "new-global";
  const addsEnding =
    resultStrategy === "result"
      ? mustClearResult(fn, context.facts)
      : resultStrategy === "tail" && canComplete(fn.body);
  if (addsEnding && !bound.types.allowsEnding()) return "types";
  if (resultStrategy === "result" && returnsInFinally(fn)) return "finally";
  const hasLabel = !flow && needsLabel(fn, resultStrategy, context.facts);
  return { ...bound, form: "block", lift, placement, resultStrategy, hasLabel };
}
