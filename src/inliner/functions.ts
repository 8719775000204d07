// Decides what becomes of a function or class that has a name.
import type { Binding } from "../analysis/binding.js";
import { callOf, canReachItself, onlyCalls } from "../analysis/calls.js";
import { isAnnotated, isConstant, type Definition } from "../analysis/definitions.js";
import { hasEffect, OBSERVABLE } from "../analysis/effects.js";
import { holdsNeededUse } from "../analysis/purity.js";
import {
  contains,
  isFunction,
  propertyName,
  type FunctionNode,
  type Identifier,
  type Node,
  type NodeOf,
} from "../syntax/tree.js";
import type { Context } from "./context.js";
import { planCopies, type Copies } from "./copies.js";
import { paysToMoveToCall } from "./cost.js";
import { isCalledWithMarker, isKeptCall, isMarked, isMarkedCall } from "./markers.js";
import { planMove, type Move } from "./moves.js";
import { planOpening, type Opening } from "./opening.js";
import { isRefusal, type ReasonCode } from "./reasons.js";
import { spellsExports } from "./spelling.js";

export type FunctionPlan =
  | { kind: "remove" }
  | { kind: "drop-properties"; assignments: NodeOf<"AssignmentExpression">[] }
  | { kind: "open"; opening: Opening }
  | { kind: "move"; move: Move }
  | { kind: "copy"; copies: Copies };

/** `code` is the function or class that the definition gives. */
export function planFunction(definition: Definition, code: Node, context: Context): FunctionPlan | ReasonCode {
  const { binding } = definition;
  const marked = isMarked(definition, context);
  const hasMarkedCall = isCalledWithMarker(binding, context);
  // Another script may use a global function, but a marker vouches that none replaces it.
  if (binding.pin && !(binding.pin === "script-global" && (marked || hasMarkedCall)))
    return binding.isExported && !marked ? "exported" : binding.pin;
  if (binding.writes.length > 0) return "reassigned";
  if (isAnnotated(definition, "noinline") && !hasMarkedCall) return "noinline";
  if (spellsExports(binding, context.facts)) return "commonjs-exports";

  const mustStay = binding.isExported || binding.pin !== undefined || (marked && !context.remove);
  const [use, second] = outsideUses(binding, code);
  if (!mustStay && !use && (marked || !context.markedOnly)) {
    if (!binding.wasCopied && holdsNeededUse(definition.declaration))
      return context.facts.isTyped ? "types" : "commonjs-exports";
    return isFunction(code) || !hasEffect(code, OBSERVABLE) ? { kind: "remove" } : "class-effects";
  }
  if (!binding.pin && !isConstant(binding)) return "reassigned";
  if (use && !second && !mustStay) return planOnlyUse(definition, code, use, marked, context);
  const staying = binding.isExported ? "exported" : (binding.pin ?? "multiple-uses");
  if (!isFunction(code)) return staying;
  const assignments =
    mustStay || context.markedOnly || context.facts.isTyped ? [] : unreadProperties(binding, code, context);
  if (assignments.length > 0) return { kind: "drop-properties", assignments };
  const copies = planCopies(definition, code, { marked, hasMarkedCall, mustStay }, context) ?? staying;
  return isRefusal(copies) ? copies : { kind: "copy", copies };
}

/** The first two uses that are not inside the code itself. */
function outsideUses(binding: Binding, code: Node): Identifier[] {
  const uses: Identifier[] = [];
  for (const use of binding.reads) if (!contains(code, use) && uses.push(use) === 2) break;
  return uses;
}

/** A call that cannot be opened for one of these reasons never will be, so the function moves to it whole. */
const CAUSES_TO_MOVE = new Set<ReasonCode>(["async", "generator", "arguments", "spread", "this", "recursive"]);

function planOnlyUse(
  definition: Definition,
  code: Node,
  use: Identifier,
  marked: boolean,
  context: Context,
): FunctionPlan | ReasonCode {
  const call = isFunction(code) ? callOf(use) : undefined;
  const isForced = marked || (call !== undefined && isMarkedCall(call.node));
  if (context.markedOnly && !isForced) return "not-smaller";
  if (!use.isSet && !isForced) return "before-definition";
  if (isKeptCall(call?.node ?? use.parent ?? use) && (call || use.parent?.type === "NewExpression")) return "noinline";
  let refusal: ReasonCode | undefined;
  if (call && isFunction(code)) {
    const opening = definition.binding.reads.length > 1 ? "recursive" : planOpening(code, call, isForced, context);
    if (!isRefusal(opening)) return { kind: "open", opening };
    refusal = opening;
    if (isForced || refusal === "pure" || (!CAUSES_TO_MOVE.has(refusal) && !paysToMoveToCall(context))) return refusal;
  }
  if (marked && context.markedOnly && isFunction(code)) return "used-as-value";
  const move = planMove(definition, use, isForced, context);
  return isRefusal(move) ? (refusal ?? move) : { kind: "move", move };
}

/** Setting these throws, or changes what a call does. */
const SPECIAL_PROPERTIES = new Set(["name", "length", "caller", "arguments", "__proto__", "call", "apply"]);

/** The assignments to properties of a function that is otherwise only called, so that nothing can read them. */
function unreadProperties(binding: Binding, fn: FunctionNode, { facts }: Context): NodeOf<"AssignmentExpression">[] {
  const assignments: NodeOf<"AssignmentExpression">[] = [];
  for (const use of binding.reads) {
    if (onlyCalls(use)) continue;
    const member = use.parent;
    const assignment = member?.parent;
    if (member?.type !== "MemberExpression" || member.object !== use || !use.isSet) return [];
    if (assignment?.type !== "AssignmentExpression" || assignment.left !== member || assignment.operator !== "=")
      return [];
    if (SPECIAL_PROPERTIES.has(propertyName(member) ?? "name")) return [];
    assignments.push(assignment);
  }
  // Calling a generator reads its `prototype`, and these kinds inherit a `constructor` that cannot be set.
  return assignments.length > 0 && (fn.async || fn.generator || canReachItself(fn, facts)) ? [] : assignments;
}
