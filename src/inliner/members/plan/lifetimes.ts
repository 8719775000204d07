// Whether splitting an object into variables would change how long its values stay in memory.
import { enclosingFunctionOf, ownerOf, type Binding } from "../../../analysis/binding.js";
import { bodyOf } from "../../../analysis/body.js";
import { definitionOf, knownValueOf } from "../../../analysis/definitions.js";
import { isCaptured, isForeignInstance, makesLastingClosure, mayHoldObject } from "../../../analysis/lifetimes.js";
import { isPlainPrimitive } from "../../../analysis/values.js";
import { contains, isClass, isFunction, parentOf, type FunctionNode, type Node } from "../../../syntax/tree/nodes.js";
import { some } from "../../../syntax/tree/walk.js";
import type { Member, ObjectUses } from "./object-uses.js";

// Replacing `this.rows` by a variable captures that variable, which then lives as long as any closure of its scope:
//   const table = { rows: load(), size() { return this.rows.length; } };  log(table.size());  listen(() => {});
export function wouldLiveLonger({ aliases, members }: ObjectUses, object: Binding): boolean {
  if (aliases.length === 0 || isCaptured(object)) return false;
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

// A closure keeps a whole object alive, but after a split only the variables that it references:
//   const state = { tray: new Tray(icon), clicks: 0 };  listen(() => state.clicks++);
export function wouldDieSooner({ members }: ObjectUses, object: Binding): boolean {
  const isInClosure = (access: Node) => enclosingFunctionOf(access) !== ownerOf(object);
  const isOnlyHeld = ({ values, reads, calls, writes, patterns }: Member) =>
    values.some(isForeignInstance) && ![...reads, ...calls, ...writes, ...patterns].some(isInClosure);
  return [...members.values()].some(isOnlyHeld) && isCaptured(object);
}

// Without the braces, the closures around a block would keep alive what the closures in it capture. That is no change
// only if they capture the object already, and it holds a closure of the block:
//   let table;  { const rows = load(); table = { size: () => rows.length }; }  log(table.size());  listen(() => {});
export function wouldOutliveBlock(block: Node, holder: Binding, object: Node): boolean {
  const holdsData = (local: Binding) =>
    local.scope === block && mayHoldObject(local) && (local.writes.length > 0 || mayBeData(definitionOf(local)?.value));
  if (![...bodyOf(block).captured].some(holdsData)) return false;
  const isOwnClosure = (value: Node) => isFunction(value) && contains(block, value);
  const holdsClosure = some(
    object,
    (node) => isOwnClosure(knownValueOf(node) ?? node) && node.parent?.type === "Property",
  );
  return !(isCaptured(holder) && holdsClosure) && makesLastingClosure(parentOf(block), (node) => node === block);
}

/** Whether a value of a member or a variable may be an object other than a function or a class. */
function mayBeData(value: Node | undefined): boolean {
  if (!value) return true;
  const isArithmetic = value.type === "UpdateExpression" || ("operator" in value && /^[-+*/%]=$/.test(value.operator));
  const made = knownValueOf(value) ?? value;
  return !isArithmetic && !isFunction(made) && !isClass(made) && !isPlainPrimitive(made);
}
