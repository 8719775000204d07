// The cast that gives the value of an inlined call the type that the call had.
import { bindingOf, enclosingFunctionOf } from "../../analysis/binding.js";
import { bodyOf, resultsOf } from "../../analysis/body.js";
import { callOf, isValueUsed, type Call } from "../../analysis/calls.js";
import { canComplete } from "../../analysis/control-flow.js";
import { OBSERVABLE, ownEffect } from "../../analysis/effects.js";
import { holdsNeededUse, isPureCall } from "../../analysis/purity.js";
import { voidZero } from "../../syntax/tree/build.js";
import { contains, isFunction, parentOf } from "../../syntax/tree/nodes.js";
import type { Expression, FunctionNode, Node } from "../../syntax/tree/nodes.js";
import { some } from "../../syntax/tree/walk.js";
import { isCast } from "../../syntax/typescript/dialect.js";
import { hasFixedType, needsContextualTypes, widenedTypeOf, wouldMakeTestConstant } from "./expressions.js";
import { isNarrowingComparison, narrows } from "./narrowing.js";
import type { TypePrinter } from "./type-printer.js";

export interface ResultTyping {
  /** The type that each returned value is cast to. Absent where the value is unused, or has that type anyway. */
  result?: string;
  /** The type that the `undefined` of a body without a result is cast to. */
  nothing?: string;
}

export function resultTyping(fn: FunctionNode, call: Call["node"], printer: TypePrinter): ResultTyping | undefined {
  const declared = fn.signature?.returnType;
  const values = resultsOf(fn);
  const isGenericOrGuard = fn.signature?.typeParameterList || declared?.kind === "TSTypePredicate";
  const keepsSignature = declared && values.length > 0 && isValueUsed(call) && !isGenericOrGuard;
  if (fn.mustKeepText && !keepsSignature) return undefined;
  if (!isValueUsed(call)) return dropsNeededArgument(fn, values, call) ? undefined : {};
  if (makesTestConstant(fn, values, call)) return undefined;
  if (isCast(call.callee) && !isFunction(call.callee)) {
    return call.callee.casts?.at(-1)?.keyword === "as" && isAny(call.callee) && !values.some(needsContextualTypes)
      ? { result: "any", nothing: "any" }
      : undefined;
  }
  if (declared?.kind === "TSTypePredicate") return { result: "boolean", nothing: "never" };
  const isInferred = !printer.isExact && (!declared || printer.replacementsIn(declared).length > 0);
  if (isInferred && values.some(needsContextualTypes)) return undefined;
  if (isInferred && values.length > 0)
    return hasDeclaredDestination(call) ? { result: "any", nothing: "any" } : undefined;
  if (declared) {
    const result = printer.print(declared);
    if (values.length === 0) return { result, nothing: result };
    // If the type allows no `undefined`, the compiler has proved that the end of the body is not reached.
    const cannotEnd = canComplete(fn.body) && !/\b(?:void|undefined|any|unknown)\b/.test(result);
    return { result, nothing: cannotEnd ? "never" : `unknown as ${result}` };
  }
  const [first] = values;
  if (!first) return { nothing: "void" };
  if (fn.body.type === "BlockStatement" && (canComplete(fn.body) || values.length < bodyOf(fn).returns.length))
    return undefined;
  const widened = widenedTypeOf(first);
  if (widened && values.every((value) => widenedTypeOf(value) === widened)) return { result: widened };
  if (wouldNarrowCaller(first, fn, call))
    return isNarrowingComparison(first) && values.length === 1 ? { result: "boolean" } : undefined;
  const isChecked = (value: Node) =>
    some(value, (node) => node.type === "ObjectExpression" || node.type === "ArrayExpression" || isFunction(node));
  const fits =
    values.length === 1 &&
    (hasSameTypeAnywhere(first, fn) || (hasDeclaredDestination(call, true) && !isChecked(first)));
  return fits ? {} : undefined;
}

function isParameterOf(fn: FunctionNode, node: Node): boolean {
  return node.type === "Identifier" && node.binding?.scope === fn;
}

// The argument would replace the unused result and be removed with it, which leaves `size` unused:
//   function same(n: number) { log(); return n; }  export function run(size: number) { same(size); }
function dropsNeededArgument(fn: FunctionNode, values: readonly Expression[], call: Call["node"]): boolean {
  const runsWhole = (value: Expression) =>
    value.type === "CallExpression" ? !isPureCall(value) : (ownEffect(value) & OBSERVABLE) !== 0;
  const losesParameter = (value: Expression) => !runsWhole(value) && some(value, (node) => isParameterOf(fn, node));
  return values.some(losesParameter) && call.arguments.some((argument) => holdsNeededUse(argument));
}

// The compiler rejects a test whose outcome shows in its syntax, as this one's would after inlining:
//   function find(): string | undefined { return undefined; }  find() ?? "none";
function makesTestConstant(fn: FunctionNode, values: readonly Expression[], call: Call["node"]): boolean {
  const results = values.flatMap((value): Node[] => (isParameterOf(fn, value) ? call.arguments : [value]));
  return (values.length > 0 ? results : [voidZero(call.start)]).some((value) => wouldMakeTestConstant(value, call));
}

// Without a cast, a test in the result narrows the caller's variables, which the call did not:
//   const isSlow = () => mode === "slow";  if (isSlow()) log(mode === "fast");
function wouldNarrowCaller(value: Node, fn: FunctionNode, call: Node): boolean {
  if (isCast(value) || (!narrows(call) && call.parent?.type !== "VariableDeclarator")) return false;
  let head = value;
  while (head.type === "MemberExpression") head = head.object;
  const isSeenOutside = (node: Node) =>
    node.type === "ThisExpression" || (bindingOf(node)?.reads.some((use) => !contains(fn, use)) ?? false);
  return some(value, (node) => ((node === head && narrows(call)) || narrows(node)) && isSeenOutside(node));
}

function isAny({ casts }: Node): boolean {
  const type = casts?.at(-1)?.type;
  return typeof type === "object" && type.kind === "TSAnyKeyword";
}

/** Whether the result of a call goes where a type is declared, so that an `any` does not spread from there. */
function hasDeclaredDestination(call: Node, mayNarrow = false): boolean {
  const parent = parentOf(call);
  if (parent.type === "VariableDeclarator") {
    const { declaredType } = parent.id;
    const isUnread = bindingOf(parent.id)?.reads.length === 0;
    return declaredType !== undefined && (declaredType.kind !== "TSUnionType" || (mayNarrow && isUnread));
  }
  const caller = enclosingFunctionOf(call);
  const isResult = parent.type === "ReturnStatement" || (parent === caller && isFunction(caller));
  const returnType = caller.signature?.returnType;
  return isResult && returnType !== undefined && returnType.kind !== "TSNeverKeyword";
}

// An inferred return type is widened, ignores the context of the call, and may make the function a type predicate:
//   const one = () => 1; one() === 2;    const isText = (value: unknown) => typeof value === "string";
function hasSameTypeAnywhere(value: Node, fn: FunctionNode): boolean {
  const testsParameter = (node: Node) => isParameterOf(fn, node) && narrows(node);
  const guardsParameter = value.type === "CallExpression" && value.arguments.some((each) => isParameterOf(fn, each));
  const mayBePredicate = fn.params.length > 0 && (guardsParameter || some(value, testsParameter));
  if (isCast(value)) return true;
  return hasFixedType(value) && !(mayBePredicate && mayBeTested(fn));
}

function mayBeTested(fn: FunctionNode): boolean {
  const holder = fn.type === "FunctionDeclaration" ? fn : parentOf(fn);
  const uses = "id" in holder && holder.id?.type === "Identifier" ? (holder.id.binding?.reads ?? []) : [fn];
  const isOperand = (use: Node) =>
    /^(?:Call|New|Array|Member|Binary)Expression$|^TemplateLiteral$|^Property$/.test(
      callOf(use)?.node.parent?.type ?? "",
    );
  return uses.length === 0 || !uses.every(isOperand);
}
