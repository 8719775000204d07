// Whether inlining a call would change the compiler's control flow analysis.
import { bindingOf, enclosingFunctionOf } from "../../analysis/binding.js";
import { bodyOf } from "../../analysis/body.js";
import { callOf, isValueUsed, type Call } from "../../analysis/calls.js";
import { canComplete, holdsStatements, statementsOf } from "../../analysis/control-flow.js";
import { isInLoop } from "../../analysis/definitions.js";
import { isFunction, isNamed, isStatement, propertyName, withExport } from "../../syntax/tree/nodes.js";
import type { FunctionNode, Node } from "../../syntax/tree/nodes.js";
import { some } from "../../syntax/tree/walk.js";
import { declaredTypeOf, needsContextualTypes } from "./expressions.js";
import { seesOtherNarrowing } from "./narrowing.js";

// Code after a call is reachable, unless the function is declared to assert or never to return:
//   function fail(): never { throw new Error(); }
export function changesFlowAnalysis(fn: FunctionNode, call: Call["node"]): boolean {
  const kind = fn.signature?.returnType?.kind;
  if (kind === "TSNeverKeyword" || (kind === "TSTypePredicate" && isPredicateNeeded(fn, call))) return true;
  if (bodyOf(fn).returns.length === 0 && mayNeverEnd(fn.body)) return true;
  // The compiler already treats the body of an IIFE as part of its caller's flow.
  return callOf(fn)?.node !== call && seesOtherNarrowing(fn, call);
}

// Besides `throw`, the compiler knows that these statements never complete:
//   for (;;) serve();    process.exit(1);    switch (kind) { case "a": throw a; case "b": throw b; }
function mayNeverEnd(statement: Node): boolean {
  switch (statement.type) {
    case "BlockStatement":
      return statement.body.some(mayNeverEnd);
    case "IfStatement":
      return mayNeverEnd(statement.consequent) && Boolean(statement.alternate && mayNeverEnd(statement.alternate));
    case "TryStatement":
      return mayNeverEnd(statement.block) && (!statement.handler || mayNeverEnd(statement.handler.body));
    case "ForStatement":
    case "WhileStatement":
    case "DoWhileStatement":
      return (!statement.test || statement.test.type === "Literal") && !hasBreak(statement);
    case "SwitchStatement":
      return (statement.cases.at(-1)?.consequent.some(mayNeverEnd) ?? false) && !hasBreak(statement);
    case "ExpressionStatement":
      return statement.expression.type === "CallExpression" && neverReturns(statement.expression.callee);
    default:
      return !canComplete(statement);
  }
}

function hasBreak(statement: Node): boolean {
  return some(statement, ({ type }) => type === "BreakStatement", holdsStatements);
}

function neverReturns(callee: Node): boolean {
  if (callee.type === "MemberExpression") return isNamed(callee.object, "process") && propertyName(callee) === "exit";
  const declarer = callee.type === "Identifier" ? callee.binding?.declarations[0]?.parent : undefined;
  return declarer?.signature?.returnType?.kind === "TSNeverKeyword";
}

// A predicate narrows its argument, which matters unless that is `any` or is not used again:
//   function isText(value: unknown): value is string { … }  if (isText(input)) input.trim();
function isPredicateNeeded(fn: FunctionNode, call: Call["node"]): boolean {
  const caller = enclosingFunctionOf(call);
  if (!isValueUsed(call) || bodyOf(fn).returns.some(({ argument }) => !argument) || isInLoop(call)) return true;
  if (!isFunction(caller)) return true;
  const mayBePublic = caller.type !== "FunctionDeclaration" || withExport(caller) !== caller;
  if (!caller.signature?.returnType && (mayBePublic || statementsOf(caller).length === 1)) return true;
  return call.arguments.some((argument) => {
    const binding = bindingOf(argument);
    if (!binding) return /^(?:Member|Chain|This)Expression$/.test(argument.type);
    if (declaredTypeOf(binding)?.kind === "TSAnyKeyword") return binding.reads.some(wouldSpreadAny);
    return binding.reads.length > 1;
  });
}

// A callback that is passed to a value of type `any`, or along with one, has no types for its parameters:
//   if (isList(input)) input.map((item) => item.size);
function wouldSpreadAny(use: Node): boolean {
  let isHead = true;
  for (let at = use; at.parent && !isStatement(at) && !isFunction(at.parent); at = at.parent) {
    const { parent } = at;
    if (parent.type === "VariableDeclarator" || parent.type === "ForOfStatement") return isHead;
    if (parent.type === "CallExpression" || parent.type === "NewExpression") {
      if (parent.arguments.some((argument) => argument !== at && needsContextualTypes(argument))) return true;
      isHead &&= parent.callee === at;
    }
  }
  return false;
}
