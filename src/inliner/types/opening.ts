// In TypeScript, a call is a place where types are declared: those of the parameters and of the result. When it is
// opened, casts take over that job. A cast, unlike an annotation, gives exactly the type and narrows nothing.
import { hostOf } from "../../analysis/binding.js";
import { bodyOf } from "../../analysis/body.js";
import { callOf, isValueUsed, type Call } from "../../analysis/calls.js";
import { isInLoop } from "../../analysis/definitions.js";
import type { Facts } from "../../analysis/facts.js";
import { canComplete, holdsStatements, statementsOf } from "../../analysis/flow.js";
import { meetsOtherNarrowing } from "../../analysis/narrowing.js";
import { isCast } from "../../syntax/dialect.js";
import { type Respelling } from "../../syntax/source-text.js";
import { isFunction, isStatement, parentOf, withExport, type FunctionNode, type Node } from "../../syntax/tree.js";
import { some } from "../../syntax/walk.js";
import type { Inputs } from "../inputs.js";
import { castInputs } from "./arguments.js";
import { needsContextualTypes } from "./expressions.js";
import { resultTyping, type ResultTyping } from "./result.js";
import { spellerFor } from "./speller.js";

export interface Typing extends ResultTyping {
  /** What the type parameters are replaced with in the body. */
  respellings: Respelling[];
}

/** Gives each input its cast. Absent where syntax alone does not show that the program will still type-check. */
export function planTyping(fn: FunctionNode, call: Call, matched: Inputs, facts: Facts): Typing | undefined {
  if (hasTypesOfItsOwn(fn) || changesFlowAnalysis(fn, call.node)) return undefined;
  const speller = spellerFor(fn, call, facts);
  if (!speller || !castInputs(fn, call, matched, speller)) return undefined;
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

// Code after a call is reachable, unless the function is declared to assert or never to return:
//   function fail(): never { throw new Error(); }
function changesFlowAnalysis(fn: FunctionNode, call: Call["node"]): boolean {
  const kind = fn.signature?.returnType?.kind;
  if (kind === "TSNeverKeyword" || (kind === "TSTypePredicate" && isPredicateNeeded(fn, call))) return true;
  if (bodyOf(fn).returns.length === 0 && !canComplete(fn.body)) return true;
  // The flow of a function that is called where it stands already counts as its caller's.
  return callOf(fn)?.node !== call && meetsOtherNarrowing(fn, call);
}

// A predicate narrows its argument, which matters unless that is `any` or is not used again:
//   function isText(value: unknown): value is string { … }  if (isText(input)) input.trim();
function isPredicateNeeded(fn: FunctionNode, call: Call["node"]): boolean {
  const host = hostOf(call);
  const isInferredInPublic =
    !host.signature?.returnType && (host.type !== "FunctionDeclaration" || withExport(host) !== host);
  if (!isValueUsed(call) || bodyOf(fn).returns.some(({ argument }) => !argument) || isInLoop(call)) return true;
  if (!isFunction(host) || (!host.signature?.returnType && (isInferredInPublic || statementsOf(host).length === 1)))
    return true;
  return call.arguments.some((argument) => {
    const binding = argument.type === "Identifier" ? argument.binding : undefined;
    if (!binding)
      return (
        argument.type === "MemberExpression" ||
        argument.type === "ChainExpression" ||
        argument.type === "ThisExpression"
      );
    if (binding.declarations[0]?.declaredType?.kind === "TSAnyKeyword") return [...binding.reads].some(wouldSpreadAny);
    return binding.reads.length > 1;
  });
}

// The compiler may know that the end of a body is never reached, and reports a statement that is added there:
//   switch (side) { case "left": return -1; case "right": return 1; }
export function mayEndUnreachable(fn: FunctionNode, { nothing }: Typing): boolean {
  const last = statementsOf(fn).at(-1);
  const mayNeverEnd = ({ type }: Node) => /^(?:Switch|While|DoWhile|For)Statement$/.test(type);
  return nothing === "never" || (last !== undefined && some(last, mayNeverEnd, holdsStatements));
}

// A callback that is passed to a value of type `any`, or along with one, has no types for its parameters:
//   if (isList(input)) input.map((item) => item.size);
function wouldSpreadAny(use: Node): boolean {
  let isHead = true;
  for (let at = use; at.parent && !isStatement(at) && !isFunction(at.parent); at = at.parent) {
    const { parent } = at;
    if (parent.type === "VariableDeclarator" || parent.type === "ForOfStatement") return isHead;
    if (parent.type === "CallExpression" || parent.type === "NewExpression") {
      if (parent.arguments.some((argument) => argument !== at && needsContextualTypes(argument))) return true;
      isHead &&= parent.callee === at;
    }
  }
  return false;
}
