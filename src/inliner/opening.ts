// Decides in which form a call is replaced by the body of its function.
import { hostOf, type Binding } from "../analysis/binding.js";
import { type Call } from "../analysis/calls.js";
import { isInLoop } from "../analysis/definitions.js";
import { canComplete } from "../analysis/flow.js";
import { isAssignedBeforeUse } from "../analysis/initialization.js";
import { isAtScriptTop } from "../analysis/source-type.js";
import {
  childToward,
  isFunction,
  nearestStatement,
  statementAround,
  type FunctionNode,
  type Node,
} from "../syntax/tree.js";
import type { Context } from "./context.js";
import { isPlainlyTooLarge, whyNotWorthOpening } from "./cost.js";
import { deliveryOf, hidesTarget, mustClearResult, needsLabel, returnsInFinally, type Delivery } from "./delivery.js";
import { isExpressible } from "./expressible.js";
import { planHousing, type Housing } from "./housing.js";
import { planLift, positionOf, type Lift } from "./lifting.js";
import { capturesAny, hasLocals, meet, type Meeting } from "./meeting.js";
import { isRefusal, type ReasonCode } from "./reasons.js";
import { mayEndUnreachable } from "./types/opening.js";

/** The body stands at the call as one expression. Any variables are declared before the statement. */
export interface ExpressionOpening extends Meeting {
  form: "expression";
  reset: Binding[];
}

export interface BlockOpening extends Meeting {
  form: "block";
  lift: Lift;
  housing: Housing;
  delivery: Delivery;
  hasLabel: boolean;
}

export type Opening = ExpressionOpening | BlockOpening;

/** `isForced` by a marker, cost plays no part. */
export function planOpening(fn: FunctionNode, call: Call, isForced: boolean, context: Context): Opening | ReasonCode {
  if (!isForced && isPlainlyTooLarge(fn, call.node, context) && !fn.async && !fn.generator) return "not-smaller";
  const meeting = meet(fn, call, isForced, context);
  if (isRefusal(meeting)) return meeting;
  const lift = planLift(call.node, context.facts);
  const forms = [() => asBlock(meeting, lift, context), () => asExpression(meeting, context)];
  if (readsBetterAsExpression(meeting, lift)) forms.reverse();
  let refusal: ReasonCode | undefined;
  for (const form of forms) {
    const opening = form();
    const objection = isRefusal(opening) ? opening : isForced ? undefined : whyNotWorthOpening(opening, context);
    if (!objection) return opening;
    if (refusal === undefined || refusal === "call-position" || !isRefusal(opening)) refusal = objection;
  }
  return refusal ?? "call-position";
}

/** Statements are better than commas, but not worth taking the caller's statement apart for. */
function readsBetterAsExpression(meeting: Meeting, lift: Lift | undefined): boolean {
  const { flow, passings, call } = meeting;
  if (!flow || hasLocals(meeting)) return false;
  if (!lift || lift.steps.length > 0) return true;
  const needsCommas = flow.steps.length > 0 || passings.some((each) => each.manner === "drop" && each.effects.mustRun);
  return positionOf(call) === "value"
    ? !needsCommas
    : !needsCommas && flow.end?.type === "ReturnStatement" && positionOf(call) === "return";
}

export function asExpression(meeting: Meeting, context: Context): ExpressionOpening | ReasonCode {
  const { fn, call, flow, locals, matched } = meeting;
  const onlyAppliesDefaults = matched.unpackings.every(({ target }) => target.type === "Identifier");
  if (!flow || !onlyAppliesDefaults || !isExpressible(flow, true)) return "call-position";
  if (!hasLocals(meeting)) return extended(meeting, { form: "expression", reset: [] });
  if (meeting.typing) return "call-position";
  if (!hasRoomForDeclaration(call) || capturesAny(meeting) || !locals.every(worksAsPlainVariable))
    return "call-position";
  if (isAtScriptTop(call, context.facts)) return "new-global";
  const mayBeStale = (local: Binding) => local.kind === "var" && local.scope === fn.body && !isAssignedBeforeUse(local);
  return extended(meeting, { form: "expression", reset: isInLoop(call) ? locals.filter(mayBeStale) : [] });
}

/** Not in a parameter's default value, nor in a class field, where each run needs variables of its own. */
function hasRoomForDeclaration(call: Node): boolean {
  const host = hostOf(call);
  if (!isFunction(host)) return host.type !== "PropertyDefinition";
  return childToward(host, call) === host.body;
}

// An early read and a write to a `const` throw, which they would not with a variable declared up front.
// A variable that gives a function its name could no longer be renamed once it is assigned to.
function worksAsPlainVariable({ kind, hasEarlyUse, writes, bearsName }: Binding): boolean {
  if (bearsName) return false;
  if (kind === "var" || kind === "parameter") return true;
  return !hasEarlyUse && (kind === "let" || (kind === "const" && writes.length === 0));
}

function asBlock(meeting: Meeting, lift: Lift | undefined, context: Context): BlockOpening | ReasonCode {
  const { fn, call, flow, locals } = meeting;
  if (!lift) return "call-position";
  const isNested = lift.steps.some(({ kind }) => kind === "branch" || kind === "add-body") || !flow;
  const housing = planHousing(meeting, isNested || statementAround(call) !== nearestStatement(call), context);
  if (isRefusal(housing)) return housing;
  // A saved operand is no longer typed by where it stands, and a `var` cannot be declared again with another type.
  if (meeting.typing && (lift.variables > 0 || housing.reset.length > 0)) return "types";
  const delivery = deliveryOf(flow, call, housing.hasOwnBlock, context.facts);
  if (delivery === "assign" && hidesTarget(locals, call)) return "name-clash";
  if ((lift.variables > 0 || delivery === "result") && isAtScriptTop(call, context.facts)) return "new-global";
  const addsEnding =
    delivery === "result" ? mustClearResult(fn, context.facts) : delivery === "tail" && canComplete(fn.body);
  if (addsEnding && meeting.typing && mayEndUnreachable(fn, meeting.typing)) return "types";
  if (delivery === "result" && returnsInFinally(fn)) return "finally";
  const hasLabel = !flow && needsLabel(fn, delivery, context.facts);
  return extended(meeting, { form: "block", lift, housing, delivery, hasLabel });
}

/** With a spread, V8 would give each result a shape of its own, and be slow to read it. */
function extended<Details extends Pick<Opening, "form">>(meeting: Meeting, details: Details): Meeting & Details {
  return Object.assign({}, meeting, details);
}
