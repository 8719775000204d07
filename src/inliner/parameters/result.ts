// Decides which returned values need not be built, in a function whose result no call uses.
import { enclosingFunctionOf } from "../../analysis/binding.js";
import { resultsOf } from "../../analysis/body.js";
import { isValueUsed } from "../../analysis/calls.js";
import { onlyNeededForResult, throwsOnlyIfUsed } from "../../analysis/discarded-reads.js";
import { sideEffectsOf } from "../../analysis/purity.js";
import { parentOf, type Expression, type FunctionNode, type Node } from "../../syntax/tree/nodes.js";
import type { Context } from "../context.js";
import { readerOfPlace, whyNotRemoved } from "../gate.js";
import type { Callee } from "./callee.js";

export interface DroppedResult {
  result: Expression;
  effects: Expression[];
  /** The function ends here anyway, so no `return` need stay. */
  isLast: boolean;
}

export function planResults({ value: fn, sites }: Callee, context: Context): DroppedResult[] {
  // An async function reads the `then` of its result.
  if (fn.async || fn.generator || sites.some(({ node }) => isValueUsed(node) && !isReturnedBy(node, fn))) return [];
  if (onlyNeededForResult(fn).some(throwsOnlyIfUsed)) return [];
  return resultsOf(fn).flatMap((result) => {
    const effects = sideEffectsOf(result);
    const isLast = fn.body.type === "BlockStatement" && fn.body.body.at(-1) === result.parent;
    const pays = isLast || (effects[0] !== result && (effects.length === 0 || !isOnlySplit(result, effects)));
    return pays && !readerOfPlace(result, context) && !whyNotRemoved(result, context, effects)
      ? [{ result, effects, isLast }]
      : [];
  });
}

/** The result of a recursive call goes where that of the first call does. */
function isReturnedBy(call: Node, fn: FunctionNode): boolean {
  return parentOf(call).type === "ReturnStatement" && enclosingFunctionOf(call) === fn;
}

function isOnlySplit(result: Expression, effects: readonly Expression[]): boolean {
  return result.type === "SequenceExpression" && result.expressions.every((each) => effects.includes(each));
}
