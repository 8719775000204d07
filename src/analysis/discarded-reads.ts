// Minifiers take the read of a variable to have no effect, so they drop it where its value is not used. A read that may
// come before the declaration then no longer throws. So a rewrite must not discard the value of such a read:
//   function last() { log("asked"); return list; }  last();  const list = [];    is not    log("asked");  list;
import { isFunction, type FunctionNode, type Node } from "../syntax/tree/nodes.js";
import { childrenOf } from "../syntax/tree/walk.js";
import { resultsOf } from "./body.js";
import { isValueUsed } from "./calls.js";
import { flowOf, statementsOf, type Flow } from "./control-flow.js";
import { knownValueOf } from "./definitions.js";
import { mayBeInDeadZone, ownEffect, RUNS_CODE, runsAny, WRITES } from "./effects.js";
import { hasOnlyKnownReferences, useOf } from "./flow/uses.js";
import { isPureCall } from "./purity.js";

/** Whether discarding the value of an expression would let a minifier drop a read that may throw. */
export function throwsOnlyIfUsed(value: Node): boolean {
  return [...readsDroppedWith([value])].some(mayThrow);
}

function mayThrow(read: Node): boolean {
  return read.type === "Identifier" && read.binding !== undefined && mayBeInDeadZone(read, read.binding);
}

/** Whether the value of an expression is not used, or only stored in a variable that nothing reads. */
export function isDiscarded(node: Node): boolean {
  const use = useOf(node);
  const variable = use.kind === "alias" ? use.target.binding : undefined;
  return !isValueUsed(node) || (variable?.reads.length === 0 && hasOnlyKnownReferences(variable));
}

/** The values that a function returns, and the tests that only choose among them. */
export function onlyNeededForResult(fn: FunctionNode): Node[] {
  const testsIn = (flow: Flow | undefined): Node[] => {
    if (flow?.end?.type !== "Branch") return [];
    const { node, consequent, alternate } = flow.end;
    const onlyChooses = consequent.steps.length + alternate.steps.length === 0;
    return [...(onlyChooses ? [node.test] : []), ...testsIn(consequent), ...testsIn(alternate)];
  };
  const results = resultsOf(fn);
  return results.length > 0 ? [...results, ...testsIn(flowOf(statementsOf(fn)))] : [];
}

/** The reads of variables that a minifier may drop, once the values of these expressions are not used. */
export function readsDroppedWith(values: readonly Node[]): Set<Node> {
  const unused = new Set(values);
  const reads = new Set<Node>();
  for (const node of unused) {
    if (node.type === "Identifier" && node.role === "read" && node.binding?.kind !== "global") reads.add(node);
    for (const source of sourcesOf(node)) unused.add(source);
  }
  return reads;
}

/** The expressions whose values are only needed for that of `node`. */
function sourcesOf(node: Node): readonly Node[] {
  switch (node.type) {
    case "Identifier": {
      const value = node.binding?.reads.length === 1 ? knownValueOf(node) : undefined;
      return value ? [value] : [];
    }
    case "CallExpression":
    case "NewExpression": {
      const callee = knownValueOf(node.callee) ?? node.callee;
      const results = isFunction(callee) && !runsAny(callee.body, isKeptByMinifier) ? resultsOf(callee) : [];
      return isPureCall(node) ? [...node.arguments, ...results] : results;
    }
    case "LogicalExpression":
    case "ConditionalExpression": {
      const [, ...arms] = childrenOf(node);
      return arms.some((arm) => runsAny(arm, isKeptByMinifier)) ? arms : childrenOf(node);
    }
    default:
      return isFunction(node) || isKeptByMinifier(node) || node.type === "AssignmentExpression" ? [] : childrenOf(node);
  }
}

function isKeptByMinifier(node: Node): boolean {
  return (ownEffect(node) & (RUNS_CODE | WRITES)) !== 0;
}
