// Decides whether and how a call is replaced by the body of its function.
import { hostOf, type Binding } from "../analysis/binding.js";
import { bodyOf } from "../analysis/body.js";
import { canReachItself, type Call } from "../analysis/calls.js";
import { isInLoop } from "../analysis/definitions.js";
import { canComplete, flowOf, statementsOf, type Flow } from "../analysis/flow.js";
import { isAssignedBeforeUse } from "../analysis/initialization.js";
import { isAnnotatedPure, residueOf } from "../analysis/purity.js";
import { directivesOf, modeOf } from "../analysis/strictness.js";
import {
  isNamed,
  childToward,
  contains,
  isFunction,
  nearestStatement,
  parentOf,
  statementAround,
  type FunctionNode,
  type Node,
} from "../syntax/tree.js";
import type { Context } from "./context.js";
import { isPlainlyTooLarge, whyNotWorthOpening } from "./cost.js";
import { deliveryOf, mustClearResult, needsLabel, returnsInFinally, targetOf, type Delivery } from "./delivery.js";
import { isExpressible } from "./expressible.js";
import { isAtScriptTop, planHousing, type Housing } from "./housing.js";
import { matchInputs, type Inputs } from "./inputs.js";
import { planLift, positionOf, type Lift } from "./lifting.js";
import { isKeptCall } from "./markers.js";
import { planPassing, type Passing } from "./passing.js";
import { whyNotPortable } from "./portability.js";
import { isRefusal, type ReasonCode } from "./reasons.js";
import { mentionsCommonJs, spellsExports } from "./spelling.js";
import { mayEndUnreachable, planTyping, type Typing } from "./types/opening.js";

/** A call with its arguments matched and placed, before a form is chosen. */
export interface Meeting {
  fn: FunctionNode;
  call: Call["node"];
  matched: Inputs;
  passings: Passing[];
  /** The variables of the function that come along. */
  locals: Binding[];
  /** How many more are needed, for `this` and arguments without a parameter. */
  extraLocals: number;
  flow: Flow | undefined;
  /** Present in TypeScript. */
  typing: Typing | undefined;
}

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

export function meet(fn: FunctionNode, call: Call, isForced: boolean, context: Context): Meeting | ReasonCode {
  if (isKeptCall(call.node)) return "noinline";
  if (isAnnotatedPure(call.node) && !givesDroppableValue(fn) && (!isForced || !isFunction(hostOf(call.node))))
    return "pure";
  const refusal = whyNotOpenable(fn, context) ?? whyNotAt(fn, call.node, context);
  if (refusal) return refusal;
  const matched = matchInputs(fn, call);
  if (isRefusal(matched)) return matched;
  const typing = context.facts.isTyped ? planTyping(fn, call, matched, context.facts) : undefined;
  if (context.facts.isTyped && !typing) return "types";
  const passings = planPassing(fn, matched, context);
  const replaced = new Set(passings.map((each) => (each.manner === "temporary" ? undefined : each.parameter?.binding)));
  const locals = bodyOf(fn).locals.filter((local) => local.kind !== "self" && !replaced.has(local));
  if (losesExportsSpelling(locals, passings, context)) return "commonjs-exports";
  const extraLocals = passings.filter((each) => each.manner === "temporary" && !each.parameter).length;
  return { fn, call: call.node, matched, passings, locals, extraLocals, typing, flow: flowOf(statementsOf(fn)) };
}

// A bundler drops an annotated call whose result is unused, but not the statements that it stood for:
//   export const table = /* @__PURE__ */ (() => { const rows = new Map(); rows.set(1, 2); return rows; })();
function givesDroppableValue(fn: FunctionNode): boolean {
  const [only, more] = statementsOf(fn);
  if (more || fn.params.some((parameter) => parameter.type !== "Identifier")) return false;
  return !only || (only.type === "ReturnStatement" && (!only.argument || residueOf(only.argument).length === 0));
}

/** What rules a function out wherever it is called. */
function whyNotOpenable(fn: FunctionNode, { facts }: Context): ReasonCode | undefined {
  if (fn.async) return "async";
  if (fn.generator) return "generator";
  if (directivesOf(fn).some((directive) => directive !== "use strict"))
    return facts.dynamicNodes.get(fn) ?? "directive";
  if (canReachItself(fn, facts)) return "recursive";
  const body = bodyOf(fn);
  if (body.hasUsing) return "using";
  if (fn.type !== "ArrowFunctionExpression" && body.usesSuperOrNewTarget) return "this";
  for (const local of body.locals) if (local.pin) return local.pin;
  return undefined;
}

function whyNotAt(fn: FunctionNode, call: Node, context: Context): ReasonCode | undefined {
  if (fn !== call && contains(fn, call)) return "recursive";
  // A write that fails is ignored by sloppy code, and throws in strict code:
  //   function rename(frozen) { frozen.name = "new"; }  class Box { run() { rename(settings); } }
  if (modeOf(fn) !== modeOf(call) && bodyOf(fn).dependsOnMode) return "strictness";
  if (isAtScriptTop(call, context.facts) && mentionsCommonJs(bodyOf(fn).free)) return "new-global";
  return whyNotPortable(fn, call, context);
}

function losesExportsSpelling(locals: Binding[], passings: Passing[], { facts }: Context): boolean {
  const isRespelled = ({ parameter, value, manner }: Passing) =>
    parameter?.binding &&
    spellsExports(parameter.binding, facts) &&
    manner !== "drop" &&
    !isNamed(value, parameter.name);
  return locals.some((local) => spellsExports(local, facts)) || passings.some(isRespelled);
}

export function hasLocals({ locals, extraLocals }: Meeting): boolean {
  return locals.length + extraLocals > 0;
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

function capturesAny(meeting: Meeting): boolean {
  const { captured } = bodyOf(meeting.fn);
  return meeting.locals.some((local) => captured.has(local)) || capturesExtraLocal(meeting);
}

function capturesExtraLocal({ fn, passings }: Meeting): boolean {
  return passings.some(({ manner, aliases }) => manner === "temporary" && aliases.some((use) => hostOf(use) !== fn));
}

// An early read and a write to a `const` throw, which they would not with a variable declared up front.
// A variable that gives a function its name could no longer be renamed once it is assigned to.
function worksAsPlainVariable({ kind, hasEarlyUse, writes, bearsName }: Binding): boolean {
  if (bearsName) return false;
  if (kind === "var" || kind === "parameter") return true;
  return !hasEarlyUse && (kind === "let" || (kind === "const" && writes.length === 0));
}

// The assignment moves into the body, where a name that cannot be changed may hide its variable:
//   function make() { if (flag) { class Item {} return 1; } return 2; }  Item = make();
function hidesTarget(locals: readonly Binding[], call: Node): boolean {
  return locals.some(
    (local) =>
      local.mayHaveFixedName &&
      local.name === targetOf(call)?.name &&
      local.scope.type === "BlockStatement" &&
      !isFunction(parentOf(local.scope)),
  );
}

function asBlock(meeting: Meeting, lift: Lift | undefined, context: Context): BlockOpening | ReasonCode {
  const { fn, call, flow, locals, extraLocals } = meeting;
  if (!lift) return "call-position";
  const isNested = lift.steps.some(({ kind }) => kind === "branch" || kind === "add-body") || !flow;
  const housing = planHousing(fn, locals, call, isNested || statementAround(call) !== nearestStatement(call), context);
  if (isRefusal(housing)) return housing;
  const isPublic = isAtScriptTop(call, context.facts);
  if (extraLocals > 0 && (isPublic || capturesExtraLocal(meeting))) {
    if (context.facts.hasLet) Object.assign(housing, { hasOwnBlock: true, usesLet: true, hoistsFunctions: false });
    else if (isPublic || isInLoop(call)) return isPublic ? "new-global" : "captured-in-loop";
  }
  // A saved operand is no longer typed by where it stands, and a `var` cannot be declared again with another type.
  if (meeting.typing && (lift.variables > 0 || housing.reset.length > 0)) return "types";
  const delivery = deliveryOf(flow, call, housing.hasOwnBlock, context.facts);
  if (delivery === "assign" && hidesTarget(locals, call)) return "name-clash";
  if (isPublic && (lift.variables > 0 || delivery === "result")) return "new-global";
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
