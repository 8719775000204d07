// A candidate is a variable, function or class with a single definition. This file gathers what every rewrite needs to
// know about one, and the reasons that rule out all rewrites.
import type { Binding } from "../analysis/binding.js";
import { callOf, type Call } from "../analysis/calls.js";
import { isAnnotated, isConstant, type Definition } from "../analysis/definitions.js";
import { contains, isClass, isFunction, parentOf } from "../syntax/tree/nodes.js";
import type { ClassNode, FunctionNode, Identifier, Node } from "../syntax/tree/nodes.js";
import type { Context } from "./context.js";
import { whyNotEdited } from "./gate.js";
import { isCalledWithMarker, isKeptCall, isMarked, isMarkedCall } from "./markers.js";
import type { ReasonCode } from "./reasons.js";

export interface Candidate extends Definition {
  /** The value, where that is a function or a class. */
  code: FunctionNode | ClassNode | undefined;
  isMarked: boolean;
  hasMarkedCall: boolean;
  /** Its declaration must stay, even if all its uses are replaced. */
  mustStay: boolean;
  /** Only its own code references it, and its declaration may be removed. */
  isUnused: boolean;
  /** Its single use, if the declaration may be removed once that use is replaced. */
  onlyUse: Identifier | undefined;
}

/**
 * The candidate, or why there is none. Only a function or class gets a reason code; any other variable gets
 * `undefined`.
 */
export function candidateOf(definition: Definition, context: Context): Candidate | ReasonCode | undefined {
  const { binding, declaration, value } = definition;
  const code = codeOf(definition);
  const marked = isMarked(definition, context);
  const hasMarkedCall = code !== undefined && isCalledWithMarker(binding, context);
  if (!code && !isEligibleVariable(definition, marked, context)) return undefined;
  const refusal = code && whyNotEligible(definition, code, marked, hasMarkedCall, context);
  if (refusal) return refusal;

  const mustStay = binding.isExported || binding.hiddenUse !== undefined || (marked && !context.remove);
  const [use, second] = code ? outsideUses(binding, code) : binding.reads;
  const isUnused = !mustStay && !use && (marked || !context.markedOnly);
  if (code && !isUnused && !binding.hiddenUse && !isConstant(binding)) return "reassigned";
  const onlyUse = second || mustStay ? undefined : use;
  const candidate = { binding, declaration, value, code, isMarked: marked, hasMarkedCall, mustStay, isUnused, onlyUse };
  return (code && onlyUse && whyNotAtOnlyUse(candidate, onlyUse, context)) ?? candidate;
}

export function codeOf({ value }: Definition): Candidate["code"] {
  return value && (isFunction(value) || isClass(value)) ? value : undefined;
}

function isEligibleVariable(definition: Definition, marked: boolean, context: Context): boolean {
  const { binding, declaration } = definition;
  if (binding.hiddenUse || binding.writes.length > 0 || isAnnotated(definition, "noinline")) return false;
  return (marked || !context.markedOnly) && !whyNotEdited(declaration, context, marked);
}

/** Why no rewrite may touch a function or class. */
function whyNotEligible(
  definition: Definition,
  code: Node,
  marked: boolean,
  hasMarkedCall: boolean,
  context: Context,
): ReasonCode | undefined {
  const { binding } = definition;
  // Another script may replace a global function, but a marker promises that none does.
  if (binding.hiddenUse && !(binding.hiddenUse === "script-global" && (marked || hasMarkedCall)))
    return binding.isExported && !marked ? "exported" : binding.hiddenUse;
  // A function that assigns to its own name is still unused if only its own code references it.
  const isOnlyReferencedInside = () =>
    !binding.isExported && !binding.hiddenUse && binding.uses.every((use) => contains(code, use));
  if (binding.writes.length > 0 && !(isFunction(code) && isOnlyReferencedInside())) return "reassigned";
  if (isAnnotated(definition, "noinline") && !hasMarkedCall) return "noinline";
  return whyNotEdited(binding.reads.length > 0 ? code : parentOf(code), context, marked || hasMarkedCall);
}

/** The first two uses that are not inside the code itself. */
function outsideUses(binding: Binding, code: Node): Identifier[] {
  const uses: Identifier[] = [];
  for (const use of binding.reads) if (!contains(code, use) && uses.push(use) === 2) break;
  return uses;
}

function whyNotAtOnlyUse(candidate: Candidate, use: Identifier, context: Context): ReasonCode | undefined {
  const call = onlyCallOf(candidate);
  if (!isForced(candidate)) {
    if (context.markedOnly) return "not-smaller";
    if (!use.isInitialized) return "before-definition";
  }
  const isCalled = call !== undefined || use.parent?.type === "NewExpression";
  return isCalled && isKeptCall(call?.node ?? use.parent ?? use) ? "noinline" : undefined;
}

export function onlyCallOf({ code, onlyUse }: Candidate): Call | undefined {
  return code && onlyUse && isFunction(code) ? callOf(onlyUse) : undefined;
}

/** Whether a marker, on the declaration or on its only call, asks for inlining whatever the cost. */
export function isForced(candidate: Candidate): boolean {
  const call = onlyCallOf(candidate);
  return candidate.isMarked || (call !== undefined && isMarkedCall(call.node));
}

/** The reason to report for a function or class to which no rewrite applies. */
export function whyKept({ binding }: Candidate): ReasonCode {
  return binding.isExported ? "exported" : (binding.hiddenUse ?? "multiple-uses");
}
