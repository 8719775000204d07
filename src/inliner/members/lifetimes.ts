// Whether the variables that stand for an object would keep anything in memory that the object let go.
import type { Binding } from "../../analysis/binding.js";
import { valueBehind } from "../../analysis/definitions.js";
import { isCaptured, makesLastingClosure } from "../../analysis/lifetimes.js";
import { isPlainPrimitive } from "../../analysis/values.js";
import { isClass, isFunction, type FunctionNode, type Node } from "../../syntax/tree/nodes.js";
import type { Survey } from "./survey.js";

// A variable in the place of `this` is captured, and so lives as long as any closure of its scope:
//   const table = { rows: load(), size() { return this.rows.length; } };  log(table.size());  listen(() => {});
export function wouldLiveLonger({ standIns, members }: Survey, object: Binding): boolean {
  if (standIns.length === 0 || isCaptured(object)) return false;
  if (![...members.values()].some(({ values }) => values.some(mayBeData))) return false;
  const methods = new Set<Node | undefined>();
  for (const { reads, patterns, values } of members.values()) {
    if (reads.length + patterns.length === 0)
      for (const value of values) if (value && isFunction(value)) methods.add(value);
  }
  const places = [isFunction(object.scope) ? object.scope.body : object.scope];
  for (const method of methods) places.push((method as FunctionNode).body);
  return places.some((code) => makesLastingClosure(code, (node) => methods.has(node)));
}

/** For one of the `values` of a member. */
function mayBeData(value: Node | undefined): boolean {
  if (!value) return true;
  const isArithmetic = value.type === "UpdateExpression" || ("operator" in value && /^[-+*/%]=$/.test(value.operator));
  const made = valueBehind(value) ?? value;
  return !isArithmetic && !isFunction(made) && !isClass(made) && !isPlainPrimitive(made);
}
