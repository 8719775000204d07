// `eval` and an extension's `executeScript` take the value of a script's last statement for its result:
//   (function () { return document.title; })();
import { isDirective, isFunction, type Expression } from "../../syntax/tree/nodes.js";
import { resultsOf } from "../body.js";
import { definitionOf } from "../definitions.js";
import type { Facts } from "../facts.js";

export function markCompletionValue({ program, source, sourceType, spellings }: Facts): void {
  if (sourceType !== "script" || source.isTyped) return;
  const last = program.body.findLast(({ type }) => type !== "EmptyStatement" && !type.endsWith("Declaration"));
  if (last?.type === "ExpressionStatement" && !isDirective(last) && !plainlyGivesNothing(last.expression))
    spellings.mark(last.expression, "script-result", { isNeeded: true });
}

function plainlyGivesNothing(value: Expression): boolean {
  const call = value.type === "UnaryExpression" ? value.argument : value;
  if (call.type !== "CallExpression") return false;
  const { callee } = call;
  const fn = callee.type === "Identifier" ? callee.binding && definitionOf(callee.binding)?.value : callee;
  return fn !== undefined && isFunction(fn) && resultsOf(fn).length === 0;
}
