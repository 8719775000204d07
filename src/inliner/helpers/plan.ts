// Decides what the call of a compiler's helper can become.
import { enclosingFunctionOf } from "../../analysis/binding.js";
import { bodyOf } from "../../analysis/body.js";
import { definitionOf, type Definition } from "../../analysis/definitions.js";
import { hasRun } from "../../analysis/flow/timeline.js";
import * as build from "../../syntax/tree/build.js";
import { isAnonymous, isFunction, keyName, parentOf } from "../../syntax/tree/nodes.js";
import type { Expression, Node, NodeOf } from "../../syntax/tree/nodes.js";
import type { Context } from "../context.js";
import { whyNotMoved, whyNotRebuilt, whyNotRemoved, whyNotReplaced } from "../gate.js";
import { isKeptCall } from "../markers.js";
import { isShadowedAt } from "../names.js";
import type { Recogniser } from "../shapes/recogniser.js";
import { isPropertyKey } from "./keys.js";
import { hasUnobservedName, setsName } from "./names.js";
import type { CompilerHelper } from "./templates.js";

type Call = NodeOf<"CallExpression">;

export interface HelperReplacement {
  /** The call, or an assignment of its result that is needless too. */
  old: Node;
  value: Expression;
}

export function isHelperCall(call: Call, helpers: Recogniser<CompilerHelper>): boolean {
  if (call.arguments.length === 0 || isKeptCall(call)) return false;
  return setsName(call, helpers) || (mayGivePlainValue(call) && helpers.calledBy(call) !== undefined);
}

/** Rules out most calls at a glance. A key is only converted by another helper, and `_typeof` replaces itself. */
function mayGivePlainValue({ callee, arguments: args, parent }: Call): boolean {
  if (args.length === 3) return args[0]?.type === "ObjectExpression" || args[0]?.type === "CallExpression";
  const write = callee.type === "Identifier" ? callee.binding?.writes[0] : undefined;
  // Without its call of itself, `_typeof` would lose its shape.
  const isReplaced = write !== undefined && enclosingFunctionOf(write) !== enclosingFunctionOf(callee);
  return (
    args.length === 1 && (isReplaced || (parent?.type === "AssignmentExpression" && args[0]?.type === "Identifier"))
  );
}

export function planHelperCall(
  call: Call,
  helpers: Recogniser<CompilerHelper>,
  context: Context,
): HelperReplacement | undefined {
  const value = plainValueOf(call, helpers, context);
  if (!value) return undefined;
  const args: Node[] = call.arguments;
  const staying = args.includes(value) ? [value] : args;
  const old = isAssignedTo(value, call) ? parentOf(call) : call;
  const refusal =
    whyNotReplaced(old, value, context) ??
    whyNotRebuilt(old, staying, context) ??
    whyNotRemoved(old, context, staying) ??
    whyNotMoved(call, context);
  return refusal ? undefined : { old, value };
}

/** The helper of a call, if it sets names and is declared at the top level. Each file of a library has a copy of it. */
export function nameSetterOf(
  call: Call,
  helpers: Recogniser<CompilerHelper>,
  { facts }: Context,
): Definition | undefined {
  const binding = call.callee.type === "Identifier" ? call.callee.binding : undefined;
  const isCopy = binding?.scope === facts.program && helpers.calledBy(call)?.kind === "set-name";
  return isCopy && binding.writes.length === 0 ? definitionOf(binding) : undefined;
}

// The copy may save its built-in later than it is declared itself:
//   var __name = (fn, name) => __defProp(…);  __name2(open, "open");  var __defProp = Object.defineProperty;
/** Whether a call may go to another copy of its helper. */
export function canCall({ binding, declaration }: Definition, call: Call, context: Context): boolean {
  if (whyNotReplaced(call.callee, undefined, context) || isShadowedAt(call, [binding], context)) return false;
  return [binding, ...bodyOf(declaration).free].every((needed) => {
    const step = needed.kind === "function" ? undefined : definitionOf(needed)?.declaration;
    return !step || hasRun(step, call, context.facts);
  });
}

/** `key = toKey(key)`, for a parameter. */
function isAssignedTo(variable: Node, { parent }: Call): boolean {
  if (variable.type !== "Identifier" || variable.binding?.kind !== "parameter") return false;
  return (
    parent?.type === "AssignmentExpression" &&
    parent.operator === "=" &&
    parent.left.type === "Identifier" &&
    parent.left.binding === variable.binding
  );
}

function plainValueOf(call: Call, helpers: Recogniser<CompilerHelper>, { facts }: Context): Expression | undefined {
  const [first, second, third, surplus] = call.arguments as Expression[];
  // The annotation of a function stands before its text, and would be left behind.
  if (!first || surplus || call.arguments.some((each) => isFunction(each) && each.annotations)) return undefined;
  if (setsName(call, helpers)) return hasUnobservedName(first, helpers, facts) ? first : undefined;
  switch (helpers.calledBy(call)?.kind) {
    case "type-of":
      return second || !facts.hasLet || mayBeUndeclared(first) ? undefined : build.unary("typeof", first, call.start);
    case "to-key":
      return !second && isPropertyKey(first, helpers) ? first : undefined;
    case "define": {
      const isKnown = first.type === "ObjectExpression" && second && third && facts.hasLet;
      return isKnown && isPropertyKey(second, helpers) ? withProperty(first, second, third) : undefined;
    }
    default:
      return undefined;
  }
}

// Only the helper throws:
//   _typeof(missing)
function mayBeUndeclared(operand: Node): boolean {
  return (
    operand.type === "Identifier" && (operand.binding?.kind === "global" || operand.binding?.hiddenUse !== undefined)
  );
}

function withProperty(object: NodeOf<"ObjectExpression">, key: Expression, value: Expression): Expression | undefined {
  if (!object.properties.every(isPlainProperty)) return undefined;
  const text = key.type === "Literal" ? key.value : undefined;
  // A function would take its name from the key, and `__proto__` would set the prototype unless it is computed.
  const unnamed = isAnonymous(value) ? build.sequence([build.literal(0, value.start)], value) : value;
  const property = build.property(key, unnamed, text === undefined || text === "__proto__");
  return build.object([...object.properties, property], object.start);
}

// The helper asks the prototype whether it has the key, which a proxy can see:
//   _defineProperty({ __proto__: proxy }, "size", 1)
function isPlainProperty(property: NodeOf<"Property" | "SpreadElement">): boolean {
  return property.type === "SpreadElement" || property.computed || keyName(property.key, false) !== "__proto__";
}
