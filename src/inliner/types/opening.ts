// In TypeScript, a call is a place where types are declared: those of the parameters and of the result. When it is
// opened, casts take over that job. A cast, unlike an annotation, gives exactly the type and narrows nothing.
import { hostOf } from "../../analysis/binding.js";
import { bodyOf } from "../../analysis/body.js";
import type { Call } from "../../analysis/calls.js";
import type { Facts } from "../../analysis/facts.js";
import { holdsStatements, statementsOf } from "../../analysis/flow.js";
import { narrows } from "../../analysis/narrowing.js";
import { isCast, type Cast } from "../../syntax/dialect.js";
import { type Respelling } from "../../syntax/source-text.js";
import { contains, parentOf, type FunctionNode, type Node } from "../../syntax/tree.js";
import { some } from "../../syntax/walk.js";
import type { Inputs } from "../inputs.js";
import { castInputs } from "./arguments.js";
import { closesCircleOfInference } from "./circularity.js";
import { changesFlowAnalysis } from "./flow.js";
import { resultTyping, type ResultTyping } from "./result.js";
import { spellerFor, type Speller } from "./speller.js";

export interface Typing extends ResultTyping {
  /** What the type parameters are replaced with in the body. */
  respellings: Respelling[];
}

/** Gives each input its cast. Absent where syntax alone does not show that the program will still type-check. */
export function planTyping(fn: FunctionNode, call: Call, matched: Inputs, facts: Facts): Typing | undefined {
  if (hasTypesOfItsOwn(fn) || changesFlowAnalysis(fn, call.node)) return undefined;
  if (readsFieldsEarly(fn, call.node) || closesCircleOfInference(fn, call.node)) return undefined;
  const speller = spellerFor(fn, call, facts);
  if (!speller || isStricterOnceInstantiated(fn, speller) || !castInputs(fn, call, matched, speller)) return undefined;
  const result = resultTyping(fn, call.node, speller);
  return result && { ...result, respellings: speller.respellingsIn(fn.body) };
}

/** Local types would meet the caller's, and `this` and `arguments` have types that no cast spells. */
function hasTypesOfItsOwn(fn: FunctionNode): boolean {
  const body = bodyOf(fn);
  if (fn.body.unseenNames || body.argumentsBinding) return true;
  // A variable's annotation gives types to parameters and results that have none.
  const holder = parentOf(fn);
  const isTypedFromOutside =
    isCast(fn) || (holder.type === "VariableDeclarator" && holder.id.declaredType !== undefined);
  if (
    isTypedFromOutside &&
    (fn.params.length > 0 ||
      body.returns.length > 0 ||
      fn.expression ||
      holder.type !== "VariableDeclarator" ||
      holder.id.isNeeded)
  )
    return true;
  return fn.type !== "ArrowFunctionExpression" && body.thisUses.length > 0;
}

// In the value of a field, though not in a function there, the compiler reports a later field as not yet set:
//   class Box { width = (() => this.height)(); height = 1; }
function readsFieldsEarly(fn: FunctionNode, call: Call["node"]): boolean {
  if (hostOf(call).type !== "PropertyDefinition") return false;
  return bodyOf(fn).thisUses.length > 0 || call.arguments.some(({ type }) => type === "ThisExpression");
}

// A test or a cast that suits a type parameter may be an error for the type in its place:
//   function size<T>(value: T) { return typeof value === "string" ? value.length : 0; }  size<boolean>(flag);
function isStricterOnceInstantiated(fn: FunctionNode, speller: Speller): boolean {
  if (!speller.isExact || speller.standIns.size === 0) return false;
  const castsToParameter = ({ type }: Cast) => typeof type !== "string" && speller.respellingsIn(type).length > 0;
  const isTestedLocal = (node: Node) =>
    node.type === "Identifier" && node.binding !== undefined && contains(fn, node.binding.scope) && narrows(node);
  return some(fn.body, (node) => isTestedLocal(node) || (node.casts?.some(castsToParameter) ?? false));
}

// The compiler may know that the end of a body is never reached, and reports a statement that is added there:
//   switch (side) { case "left": return -1; case "right": return 1; }
export function mayEndUnreachable(fn: FunctionNode, { nothing }: Typing): boolean {
  const last = statementsOf(fn).at(-1);
  const isLoopOrSwitch = ({ type }: Node) => /^(?:Switch|While|DoWhile|For)Statement$/.test(type);
  return nothing === "never" || (last !== undefined && some(last, isLoopOrSwitch, holdsStatements));
}
