// Code that reads the stack finds its caller by counting frames, so the calls that lead to it must not be inlined:
//   function frames() { return new Error().stack.split("\n"); }  export function whoCalls() { return frames()[3]; }
import { contains, isFunction, isTarget, parentOf, propertyName, type Node } from "../../syntax/tree/nodes.js";
import { some } from "../../syntax/tree/walk.js";
import { enclosingFunctionOf } from "../binding.js";
import { callOf, holderOf } from "../calls.js";
import type { Facts } from "../facts.js";
import { propertyKey } from "../keys.js";

/** The function that reads the stack, its caller, and the caller of that. */
const COUNTED_FRAMES = 3;

export function markCountedFrames(facts: Facts): void {
  const { toolPatterns } = facts;
  toolPatterns.countedCalls = countedCallsIn(facts);
  for (const call of toolPatterns.countedCalls) toolPatterns.mark(call, "stack");
}

/** Whether edits have removed the call path from a marked call to the code that reads the stack. */
export function hasUncountedFrame(facts: Facts): boolean {
  const marked = facts.toolPatterns.countedCalls.filter((call) => contains(facts.program, call));
  const counted = new Set(marked.length > 0 ? countedCallsIn(facts) : []);
  return marked.some((call) => !counted.has(call));
}

/** Whether some code takes a stack trace and reads it, or makes a call that leads there. */
export function leadsToStackRead(code: Node, { globals }: Facts): boolean {
  const error = globals.get("Error");
  const isTaking = (node: Node) => node.type === "Identifier" && node.binding === error && takesStack(node);
  return error !== undefined && some(code, (node) => node.protection?.reader === "stack" || isTaking(node));
}

function countedCallsIn({ globals }: Facts): Node[] {
  const calls: Node[][] = [];
  let sites: Node[] = globals.get("Error")?.reads.filter(takesStack) ?? [];
  while (calls.length < COUNTED_FRAMES)
    calls.push((sites = [...new Set(sites.map(enclosingFunctionOf))].flatMap(callsOf)));
  return calls.flat();
}

function callsOf(code: Node): Node[] {
  const callees: readonly Node[] = isFunction(code) ? (holderOf(code)?.reads ?? [code]) : [];
  return callees.flatMap((callee) => callOf(callee)?.node ?? []);
}

/** `Error.prepareStackTrace`, `new Error().stack`, or `Error.captureStackTrace(holder)` and then `holder.stack`. */
function takesStack(error: Node): boolean {
  const user = parentOf(error);
  if (user.type !== "MemberExpression") return "callee" in user && user.callee === error && isStackRead(user);
  const name = propertyName(user);
  const holder = name === "captureStackTrace" ? callOf(user)?.args?.[0] : undefined;
  return name === "prepareStackTrace" || (holder !== undefined && hasStackRead(holder));
}

function isStackRead(error: Node): boolean {
  const { parent } = error;
  return parent?.type === "VariableDeclarator" ? hasStackRead(parent.id) : readsStackOf(error);
}

function hasStackRead(target: Node): boolean {
  if (target.type === "Identifier") return target.binding?.reads.some(readsStackOf) ?? false;
  return (
    target.type === "ObjectPattern" && target.properties.some((each) => "key" in each && propertyKey(each) === "stack")
  );
}

function readsStackOf({ parent }: Node): boolean {
  return parent?.type === "MemberExpression" && propertyName(parent) === "stack" && !isTarget(parent);
}
