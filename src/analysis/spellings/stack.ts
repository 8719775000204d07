// Code that reads the stack finds its caller by counting frames, so the calls that lead to it stay calls:
//   function frames() { return new Error().stack.split("\n"); }  export function whoCalls() { return frames()[3]; }
import { isFunction, isTarget, parentOf, propertyName, type Node } from "../../syntax/tree/nodes.js";
import { enclosingFunctionOf } from "../binding.js";
import { callOf, holderOf } from "../calls.js";
import type { Facts } from "../facts.js";
import { propertyKey } from "../keys.js";

/** The function that reads the stack, its caller, and the caller of that. */
const COUNTED_FRAMES = 3;

export function markCountedFrames({ globals, spellings }: Facts): void {
  let sites: readonly Node[] = globals.get("Error")?.reads.filter(takesStack) ?? [];
  for (let frame = 0; frame < COUNTED_FRAMES; frame++) {
    sites = [...new Set(sites.map(enclosingFunctionOf))].flatMap(callsOf);
    for (const call of sites) spellings.mark(call, "stack");
  }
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
