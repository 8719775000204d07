// Finds all call sites of a function that does not escape.
import { isFunction, type FunctionNode, type Identifier } from "../syntax/tree/nodes.js";
import { mayReadCallee } from "./arguments.js";
import type { Binding } from "./binding.js";
import { callOf, holderOf, isOnlyCalled, type Call } from "./calls.js";
import { definitionOf, type Definition } from "./definitions.js";

export interface NamedFunction extends Definition {
  value: FunctionNode;
}

/** The definition of a binding that is a function declaration, or a variable initialised with a function. */
export function namedFunctionOf(binding: Binding): NamedFunction | undefined {
  const definition = definitionOf(binding);
  return definition?.value && isFunction(definition.value) ? (definition as NamedFunction) : undefined;
}

export function holdsFunction(binding: Binding): boolean {
  return binding.kind !== "parameter" && namedFunctionOf(binding) !== undefined;
}

/** The binding of the name that a function expression has for itself. */
export function ownNameOf(fn: FunctionNode): Binding | undefined {
  return fn.type === "FunctionExpression" ? fn.id?.binding : undefined;
}

// Code that a function escapes to can compare it, read its length, or call it with any arguments:
//   function add(a, b) {}  log(add.length);    function again() { return arguments.callee; }
/** All references to a function, provided that each of them is the callee of a call. */
export function calleesOf({ binding: holder, value: fn }: NamedFunction): readonly Identifier[] | undefined {
  const ownName = ownNameOf(fn);
  if (!isOnlyCalled(holder) || (ownName && (ownName.writes.length > 0 || !isOnlyCalled(ownName)))) return undefined;
  if (mayReadCallee(fn)) return undefined;
  return ownName ? [...holder.reads, ...ownName.reads] : holder.reads;
}

/** Every call of a function, if it is used in no other way. */
export function callsOf(fn: FunctionNode): Call[] | undefined {
  const holder = holderOf(fn);
  const named = holder && namedFunctionOf(holder);
  const calls = named && calleesOf(named)?.map(callOf);
  return calls?.every((call) => call !== undefined) ? calls : undefined;
}
