import type { Binding } from "../analysis/binding.js";
import { callOf } from "../analysis/calls.js";
import { isAnnotated, type Definition } from "../analysis/definitions.js";
import { isFunction, type Node } from "../syntax/tree/nodes.js";
import type { Context } from "./context.js";

/** Whether the author asks for every use to be inlined. */
export function isMarked(definition: Definition, { prefix, label }: Context): boolean {
  const { binding, value } = definition;
  if (isAnnotated(definition, "noinline")) return false;
  if (isAnnotated(definition, "inline")) return true;
  if (!value || !isFunction(value)) return false;
  if (prefix && binding.name.startsWith(prefix)) return true;
  if (label === undefined || value.body.type !== "BlockStatement") return false;
  return value.body.body.some(
    (each) => each.type === "LabeledStatement" && each.label.name === label && each.body.type === "ReturnStatement",
  );
}

export function isMarkedCall(call: Node): boolean {
  return call.annotations?.has("inline") === true;
}

export function isKeptCall(call: Node): boolean {
  return call.annotations?.has("noinline") === true;
}

export function isCalledWithMarker({ reads }: Binding, { facts }: Context): boolean {
  return facts.hasMarkedCall && reads.some((use) => isMarkedCall(callOf(use)?.node ?? use));
}
