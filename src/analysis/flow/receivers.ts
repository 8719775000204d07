// Whether a function that is called as a method can observe its receiver.
import { isClass, isFunction, type FunctionNode, type Node } from "../../syntax/tree/nodes.js";
import type { Binding } from "../binding.js";
import { bodyOf, resultsOf } from "../body.js";
import { builtInPath } from "../built-ins.js";
import { constantOf } from "../values.js";
import { onlyOriginOf, ValueSearch, type Origin } from "./origins.js";
import { allOf } from "./search.js";

// A function that uses `this` lets the object escape:
//   const box = { keys() { return Object.keys(this); } };  box.keys();
/** Whether every function that `callee` may evaluate to ignores its `this`. */
export function ignoresReceiver(callee: Node): boolean {
  if (isFunction(callee)) return !usesReceiver(callee);
  return allOf(new CalleeSearch().run([callee], undefined))?.every(cannotSeeReceiver) ?? false;
}

function cannotSeeReceiver(value: Node): boolean {
  if (isFunction(value)) return !usesReceiver(value);
  // Calling a class or a primitive throws.
  if (isClass(value) || constantOf(value)) return true;
  return /^(?:(?:Math|JSON|Object|Number)\.\w+|Array\.isArray|Date\.now)$/.test(builtInPath(value) ?? "");
}

function usesReceiver(fn: FunctionNode): boolean {
  if (fn.type === "ArrowFunctionExpression") return false;
  const { thisUses, usesSuperOrNewTarget, free, locals } = bodyOf(fn);
  const seesEval = (binding: Binding) => binding.name === "eval";
  return thisUses.length > 0 || usesSuperOrNewTarget || free.some(seesEval) || locals.some(seesEval);
}

/** Finds what a callee may be. It also follows the results of known functions, and skips implicit primitives. */
class CalleeSearch extends ValueSearch {
  protected override visit(origin: Origin): boolean {
    const maker = origin.kind === "result" ? onlyOriginOf(origin.node.callee) : undefined;
    if (maker && isFunction(maker) && !maker.async && !maker.generator)
      return this.followAll(resultsOf(maker), undefined);
    return origin.kind === "implicit" || super.visit(origin);
  }
}
