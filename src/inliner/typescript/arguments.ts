// The casts that give each argument the type of its parameter.
import { callOf, type Call } from "../../analysis/calls.js";
import { holdsNeededUse } from "../../analysis/purity.js";
import { isFunction, type Expression, type FunctionNode, type Node } from "../../syntax/tree/nodes.js";
import { isCast, type TypeText } from "../../syntax/typescript/dialect.js";
import type { Input, MatchedInputs } from "../calls/plan/inputs.js";
import { needsContextualTypes, typeOfParameter, widenedTypeOf } from "./expressions.js";
import type { TypePrinter } from "./type-printer.js";

export function castInputs(
  fn: FunctionNode,
  call: Call,
  { inputs, unpackings }: MatchedInputs,
  printer: TypePrinter,
): boolean {
  const isLoose = isCast(call.node.callee) && !isFunction(call.node.callee);
  if (isLoose && (call.node.callee.mustKeepText || call.args?.some(needsContextualTypes))) return false;
  if (unpackings.some(({ fallback }) => fallback)) return false;
  for (const parameter of fn.params) {
    const element = parameter.type === "RestElement" ? parameter.argument : parameter;
    const target = element.type === "AssignmentPattern" ? element.left : element;
    const input =
      inputs.find((each) => each.parameter === target) ?? unpackings.find((each) => each.target === target)?.input;
    const declared = typeOfParameter(parameter);
    const type = declared ? printer.print(declared) : impliedType(parameter, fn);
    if (!input || type === undefined || dropsNeededText(parameter, target, input) || isOnlyWritten(target))
      return false;
    if (!isLoose && !target.isOptional && hasTypeAlready(input.value, type, printer)) continue;
    const full = target.isOptional ? orUndefined(type, declared) : type;
    // An argument fits the type that was inferred for a type parameter, which need not be castable to its constraint.
    const isGuessed =
      declared && !printer.isExact && printer.replacementsIn(declared).some(({ text }) => text !== "any");
    input.cast = isLoose || isGuessed ? `unknown as ${full}` : full;
  }
  return true;
}

/**
 * Adds `| undefined` to a type, in parentheses if it is a function or conditional type, which would absorb the union.
 */
function orUndefined(type: string, declared: TypeText | undefined): string {
  const isOpenEnded = /^TS(?:Function|Constructor|Conditional)Type$/.test(declared?.kind ?? "");
  return `${isOpenEnded ? `(${type})` : type} | undefined`;
}

// A leading underscore excuses a parameter that is never read, but not a variable:
//   function reset(_count: number) { _count = 0; }
function isOnlyWritten(target: Node): boolean {
  return target.type === "Identifier" && target.binding?.reads.length === 0 && target.binding.writes.length > 0;
}

function impliedType(parameter: Node, fn: FunctionNode): string | undefined {
  if (parameter.type === "AssignmentPattern") return widenedTypeOf(parameter.right);
  return parameter.type === "Identifier" && !callOf(fn) ? "any" : undefined;
}

function dropsNeededText(parameter: Node, target: Node, input: Input): boolean {
  const isUnused = target.type === "Identifier" && target.binding?.reads.length === 0;
  const dropsDefault =
    parameter.type === "AssignmentPattern" && parameter.right !== input.value && holdsNeededUse(parameter.right);
  return dropsDefault || (isUnused && Boolean(parameter.mustKeepText ?? target.mustKeepText));
}

/**
 * Whether an argument is a parameter of the caller with the same declared type, which no other use can have narrowed.
 */
function hasTypeAlready(value: Expression, type: string, printer: TypePrinter): boolean {
  const binding = value.type === "Identifier" && !value.casts ? value.binding : undefined;
  const [id] = binding?.declarations ?? [];
  if (binding?.kind !== "parameter" || !id?.declaredType || id.isOptional || !id.parent || !isFunction(id.parent))
    return false;
  const isUnnarrowed = binding.writes.length === 0 && binding.reads.length === 1;
  return isUnnarrowed && printer.standIns.size === 0 && printer.print(id.declaredType) === type;
}

/**
 * Whether an argument may be copied to several uses. A cast mostly may not, since a test of one copy narrows no other.
 */
export function mayRepeatTyped({ cast, value }: Input, fn: FunctionNode): boolean {
  return (cast === undefined && !isCast(value)) || (cast === "any" && !needsContextualTypes(fn.body));
}
