// `eval` and an extension's `executeScript` return the value of a script's last statement:
//   (function () { return document.title; })();
import { reachableFrom } from "../../syntax/collections.js";
import { isDirective, isFunction, isListOwner, statementsIn } from "../../syntax/tree/nodes.js";
import type { Expression, Node, Program } from "../../syntax/tree/nodes.js";
import { childrenOf } from "../../syntax/tree/walk.js";
import { resultsOf } from "../body.js";
import { callOf, isScriptResult } from "../calls.js";
import { holdsStatements } from "../control-flow.js";
import { definitionNamedBy } from "../definitions.js";
import type { Facts } from "../facts.js";
import { leftEdgeOf } from "./tool-patterns.js";

export function markCompletionValue({ program, source, sourceType, toolPatterns }: Facts): void {
  for (const result of sourceType === "script" && !source.isTyped ? lastExpressionsOf(program) : []) {
    if (isCallWithoutResult(result)) continue;
    // A result further in may go with a branch that never runs.
    const isNeeded = result.parent?.parent === program;
    toolPatterns.mark(result, "script-result", { isNeeded });
    // A store would go with its object:  { const box = {};  box.size = 2; }
    const targets = result.type === "AssignmentExpression" ? leftEdgeOf(result.left) : [];
    for (const target of targets) toolPatterns.mark(target, "script-result");
  }
}

/** Whether edits have taken the last `return` out of a function whose call gave the script its result. */
export function hasLostCompletionValue({ program }: Facts): boolean {
  return lastExpressionsOf(program).some((each) => isScriptResult(each) && isCallWithoutResult(each));
}

// The last statement passes on the value of the statement that runs last inside it:
//   try { readTitle(); } catch { readHeading(); }
function lastExpressionsOf(program: Program): Expression[] {
  return [...reachableFrom<Node>([program], lastStatementsIn)].flatMap((last) =>
    last.type === "ExpressionStatement" && !isDirective(last) ? last.expression : [],
  );
}

function lastStatementsIn(node: Node): Node[] {
  if (!isListOwner(node)) return childrenOf(node).filter((child) => holdsStatements(child) && hasValue(child));
  const last = statementsIn(node).findLast(hasValue);
  return last ? [last] : [];
}

function hasValue({ type }: Node): boolean {
  return !/Declaration$|^(?:Empty|Break|Continue)Statement$/.test(type);
}

function isCallWithoutResult(value: Expression): boolean {
  const call = value.type === "UnaryExpression" ? value.argument : value;
  if (call.type !== "CallExpression") return false;
  const callee =
    call.callee.type === "MemberExpression" && callOf(call.callee.object) ? call.callee.object : call.callee;
  const fn = callee.type === "Identifier" ? definitionNamedBy(callee)?.value : callee;
  return fn !== undefined && isFunction(fn) && resultsOf(fn).length === 0;
}
