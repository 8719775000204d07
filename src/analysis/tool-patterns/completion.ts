// `eval` and an extension's `executeScript` return the value of a script's last statement:
//   (function () { return document.title; })();
import { isDirective, isFunction, type Expression, type Program } from "../../syntax/tree/nodes.js";
import { resultsOf } from "../body.js";
import { callOf } from "../calls.js";
import { definitionNamedBy } from "../definitions.js";
import type { Facts } from "../facts.js";

export function markCompletionValue({ program, source, sourceType, toolPatterns }: Facts): void {
  const result = sourceType === "script" && !source.isTyped ? lastExpressionOf(program) : undefined;
  if (result && !isCallWithoutResult(result)) toolPatterns.mark(result, "script-result", { isNeeded: true });
}

/** Whether edits have taken the last `return` out of the function whose call gave the script its result. */
export function hasLostCompletionValue({ program }: Facts): boolean {
  const result = lastExpressionOf(program);
  return result?.protection?.reader === "script-result" && isCallWithoutResult(result);
}

function lastExpressionOf({ body }: Program): Expression | undefined {
  const last = body.findLast(({ type }) => type !== "EmptyStatement" && !type.endsWith("Declaration"));
  return last?.type === "ExpressionStatement" && !isDirective(last) ? last.expression : undefined;
}

function isCallWithoutResult(value: Expression): boolean {
  const call = value.type === "UnaryExpression" ? value.argument : value;
  if (call.type !== "CallExpression") return false;
  const callee =
    call.callee.type === "MemberExpression" && callOf(call.callee.object) ? call.callee.object : call.callee;
  const fn = callee.type === "Identifier" ? definitionNamedBy(callee)?.value : callee;
  return fn !== undefined && isFunction(fn) && resultsOf(fn).length === 0;
}
