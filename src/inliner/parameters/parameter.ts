// Decides whether a parameter may go: because nothing reads it, or because every call gives it the same value.
import { bindingOf, enclosingFunctionOf, ownerOf, type Binding } from "../../analysis/binding.js";
import { isReservedName } from "../../analysis/body.js";
import { constantReadBy } from "../../analysis/definitions.js";
import { effectsOf } from "../../analysis/effects.js";
import { leavesOwnClass } from "../../analysis/flow/initialization.js";
import { sideEffectsOf } from "../../analysis/purity.js";
import { constantOf, isNeverUndefined, type Constant } from "../../analysis/values.js";
import { contains, isClass, isDirective, isFunction, isOperandOf } from "../../syntax/tree/nodes.js";
import type { Expression, FunctionNode, Identifier, Node } from "../../syntax/tree/nodes.js";
import { some } from "../../syntax/tree/walk.js";
import type { Context } from "../context.js";
import { isWorthCopying } from "../cost/copying.js";
import { whyNotMoved, whyNotRemoved, whyNotReplaced } from "../gate.js";
import { literalFor } from "../literals.js";
import { whyNotPortable } from "../portability.js";
import { mayDropArguments } from "./arguments.js";
import { argumentAt, hasFixedParameters, showsArgument, type Callee } from "./callee.js";

interface Parameter {
  /** The item of the function's list. */
  node: Node;
  index: number;
  binding: Binding;
  fallback: Expression | undefined;
}

/**
 * - `removed`: nothing reads the parameter.
 * - `constant`, `alias`: a copy of the value stands at each use.
 * - `local`: it becomes a variable that is declared before `firstStatement`.
 */
type Replacement =
  | { form: "removed" }
  | { form: "constant" | "alias"; value: Expression }
  | { form: "local"; value: Expression | undefined; firstStatement: Node };

export interface ParameterRemoval extends Parameter {
  replacement: Replacement;
}

/** `constant` is the value with which the parameter starts at every call, where the propagation has found one. */
export function planParameter(
  callee: Callee,
  index: number,
  context: Context,
  constant?: Constant,
): ParameterRemoval | undefined {
  const parameter = parameterAt(callee.value, index);
  const replacement =
    parameter &&
    (constant ? planConstant(parameter, constant, callee, context) : planReplacement(parameter, callee, context));
  if (!replacement || hasFixedParameters(callee)) return undefined;
  const staying = "value" in replacement && replacement.value ? [replacement.value] : [];
  if (whyNotRemoved(parameter.node, context, staying)) return undefined;
  return mayDropArguments(callee, index, context) ? { ...parameter, replacement } : undefined;
}

/** The parameter at an index, if it is a plain name. A pattern has to stay, since it runs code and throws on `null`. */
function parameterAt({ params }: FunctionNode, index: number): Parameter | undefined {
  const node = params[index];
  const name = node?.type === "AssignmentPattern" ? node.left : node?.type === "RestElement" ? node.argument : node;
  const binding = bindingOf(name);
  if (!node || !binding) return undefined;
  return { node, index, binding, fallback: node.type === "AssignmentPattern" ? node.right : undefined };
}

function planConstant(
  parameter: Parameter,
  { value }: Constant,
  callee: Callee,
  context: Context,
): Replacement | undefined {
  const { node, index, binding, fallback } = parameter;
  if (fallback && sideEffectsOf(fallback).length > 0) return undefined;
  const literal = literalFor(value, node.start);
  const args = callee.sites.map((site) => argumentAt(site, index));
  if (binding.writes.length === 0 && canStandAtUses(literal, binding, args, context))
    return { form: "constant", value: literal };
  return asLocal(value === undefined ? undefined : literal, parameter, callee, context);
}

function planReplacement(parameter: Parameter, callee: Callee, context: Context): Replacement | undefined {
  const { node, index, binding, fallback } = parameter;
  const isWritten = binding.writes.length > 0;
  const areShown = node.type !== "RestElement" && callee.sites.every((site) => showsArgument(site, index));
  const args = areShown ? callee.sites.map((site) => argumentAt(site, index)) : [];
  // A recursive call that hands the parameter on neither reads it nor gives it a new value.
  const given = args.filter(
    (each) => isWritten || each?.type !== "Identifier" || each.binding !== binding || !each.isInitialized,
  );
  const handedOn = args.length - given.length;
  if (!isWritten && binding.reads.length === handedOn) {
    return fallback && sideEffectsOf(fallback).length > 0 ? undefined : { form: "removed" };
  }
  if (given.length === 0) return undefined;

  const isNeverPassed = given.every(isAbsent);
  const variable = commonVariable(isNeverPassed ? [fallback] : given, callee);
  // A variable may hold `undefined`, for which the default value stands in.
  const alias = variable && (isNeverPassed || !fallback || isNeverUndefined(variable)) ? variable : undefined;
  if (alias && !isWritten && canStandAtUses(alias, binding, args, context)) return { form: "alias", value: alias };
  // A default value can move into the body only if each call evaluates it, also a recursive one.
  const isOwnDefault =
    fallback &&
    !constantOf(fallback) &&
    isNeverPassed &&
    handedOn === 0 &&
    canRunInBody(fallback, index, callee.value, context);
  return isOwnDefault ? asLocal(fallback, parameter, callee, context) : undefined;
}

function isAbsent(argument: Expression | undefined): boolean {
  const constant = argument ? constantOf(argument) : { value: undefined };
  return constant !== undefined && constant.value === undefined;
}

/** The outer variable that all of these are, where the function can just as well read it itself. */
function commonVariable(args: readonly (Expression | undefined)[], callee: Callee): Identifier | undefined {
  const [first] = args;
  const variable = constantReadBy(first);
  if (!variable || !args.every((each) => constantReadBy(each) === variable)) return undefined;
  if (!contains(variable.scope, callee.binding.scope)) return undefined;
  if (callee.sites.some(({ node }) => leavesOwnClass(variable, node, callee.value))) return undefined;
  return wouldLiveLonger(variable) ? undefined : (first as Identifier);
}

// A variable that a closure references lives as long as any closure of its scope:
//   const table = load();  function find(rows, key) {}  find(table, 1); find(table, 2);  return () => {};
function wouldLiveLonger(variable: Binding): boolean {
  const owner = ownerOf(variable);
  return variable.kind !== "function" && variable.reads.every((use) => enclosingFunctionOf(use) === owner);
}

function canStandAtUses(
  value: Expression,
  binding: Binding,
  args: readonly (Node | undefined)[],
  context: Context,
): boolean {
  const handedOn = new Set(args);
  const uses = binding.reads.filter((use) => !handedOn.has(use));
  const isBarred = (use: Identifier) =>
    !use.isInitialized ||
    isOperandOf(use, "delete") ||
    whyNotReplaced(use, value, context) ||
    (value.type === "Identifier" && whyNotPortable(value, use, context));
  return isWorthCopying(value, uses.length, context) && !uses.some(isBarred);
}

// A default value runs before the later ones, at the call of a generator, and cannot see the body's variables:
//   function f(a = next(), b = next()) {}    function* g(a = next()) {}    function h(get = () => 1) { const big = load(); }
function canRunInBody(fallback: Expression, index: number, fn: FunctionNode, context: Context): boolean {
  const isUnfit = (node: Node) =>
    isFunction(node) ||
    isClass(node) ||
    (node.type === "Identifier" && node.binding?.scope === fn && !node.isInitialized);
  if (some(fallback, isUnfit) || whyNotMoved(fallback, context)) return false;
  return (
    effectsOf(fallback).isInert ||
    (!fn.generator && fn.params.slice(index + 1).every(({ type }) => type === "Identifier"))
  );
}

function asLocal(
  value: Expression | undefined,
  { binding }: Parameter,
  { value: fn }: Callee,
  context: Context,
): Replacement | undefined {
  const firstStatement =
    fn.body.type === "BlockStatement" ? fn.body.body.find((each) => !isDirective(each)) : undefined;
  if (!firstStatement || isReservedName(binding.name) || !binding.uses.every((use) => contains(fn.body, use)))
    return undefined;
  return value?.parent && whyNotPortable(value, firstStatement, context)
    ? undefined
    : { form: "local", value, firstStatement };
}
