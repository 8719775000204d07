// Decides what the call of a compiler's helper can become.
import { bindingOf, enclosingFunctionOf } from "../../analysis/binding.js";
import { bodyOf } from "../../analysis/body.js";
import { definitionOf, type Definition } from "../../analysis/definitions.js";
import { hasRun } from "../../analysis/flow/timeline.js";
import * as build from "../../syntax/tree/build.js";
import { isAnonymous, isFunction, keyName, parentOf, plainStoreOf } from "../../syntax/tree/nodes.js";
import type { CallNode, Expression, Node, NodeOf } from "../../syntax/tree/nodes.js";
import type { Context } from "../context.js";
import { whyNotMoved, whyNotRemoved, whyNotReplaced, wouldLoseHint } from "../gate.js";
import { isKeptCall } from "../markers.js";
import { isShadowedAt } from "../names.js";
import type { Recogniser } from "../shapes/recogniser.js";
import { hasUnobservedName, setsName } from "./names.js";
import { isPropertyKey } from "./property-keys.js";
import type { CompilerHelper } from "./templates.js";

export interface HelperReplacement {
  /** The call, or an assignment of its result that is needless too. */
  old: Node;
  value: Expression;
}

export function isHelperCall(call: CallNode, helpers: Recogniser<CompilerHelper>): boolean {
  if (call.arguments.length === 0 || isKeptCall(call)) return false;
  return setsName(call, helpers) || (mayGivePlainValue(call) && helpers.calledBy(call) !== undefined);
}

/**
 * A quick test for the form of a call that may have a plain value: `_defineProperty({…}, key, value)`,
 * `key = toKey(key)`, or a call of a function that assigns to its own name, as `_typeof` does.
 */
function mayGivePlainValue({ callee, arguments: args, parent }: CallNode): boolean {
  if (args.length === 3) return args[0]?.type === "ObjectExpression" || args[0]?.type === "CallExpression";
  const write = bindingOf(callee)?.writes[0];
  // The call of `_typeof` in its own body stays, or the helper would no longer be recognised.
  const isReplaced = write !== undefined && enclosingFunctionOf(write) !== enclosingFunctionOf(callee);
  return (
    args.length === 1 && (isReplaced || (parent?.type === "AssignmentExpression" && args[0]?.type === "Identifier"))
  );
}

export function planHelperCall(
  call: CallNode,
  helpers: Recogniser<CompilerHelper>,
  context: Context,
): HelperReplacement | undefined {
  const value = plainValueOf(call, helpers, context);
  if (!value) return undefined;
  const args: Node[] = call.arguments;
  const staying = args.includes(value) ? [value] : args;
  const old = isAssignedTo(value, call) ? parentOf(call) : call;
  const refusal =
    whyNotReplaced(old, value, context) ?? whyNotRemoved(old, context, staying) ?? whyNotMoved(call, context);
  return refusal || wouldLoseHint(old, context, staying) ? undefined : { old, value };
}

/** The helper of a call, if it sets names and is declared at the top level. Each file of a library has a copy of it. */
export function nameSetterOf(
  call: CallNode,
  helpers: Recogniser<CompilerHelper>,
  { facts }: Context,
): Definition | undefined {
  const binding = bindingOf(call.callee);
  const isCopy = binding?.scope === facts.program && helpers.calledBy(call)?.kind === "set-name";
  return isCopy && binding.writes.length === 0 ? definitionOf(binding) : undefined;
}

// The copy may save its built-in later than it is declared itself:
//   var __name = (fn, name) => __defProp(…);  __name2(open, "open");  var __defProp = Object.defineProperty;
/** Whether a call may go to another copy of its helper. */
export function canCall({ binding, declaration }: Definition, call: CallNode, context: Context): boolean {
  if (whyNotReplaced(call.callee, undefined, context) || isShadowedAt(call, [binding], context)) return false;
  return [binding, ...bodyOf(declaration).free].every((needed) => {
    const step = needed.kind === "function" ? undefined : definitionOf(needed)?.declaration;
    return !step || hasRun(step, call, context.facts);
  });
}

/** Whether the result of a call is stored back into the parameter `variable`, as in `key = toKey(key)`. */
function isAssignedTo(variable: Node, call: CallNode): boolean {
  const binding = bindingOf(variable);
  return binding?.kind === "parameter" && bindingOf(plainStoreOf(call)?.left) === binding;
}

function plainValueOf(call: CallNode, helpers: Recogniser<CompilerHelper>, { facts }: Context): Expression | undefined {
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

// Passing an undeclared name to the helper throws, while `typeof` of it does not:
//   _typeof(missing)
function mayBeUndeclared(operand: Node): boolean {
  const binding = bindingOf(operand);
  return binding?.kind === "global" || binding?.hiddenUse !== undefined;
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
