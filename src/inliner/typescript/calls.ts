// In TypeScript, a function declares the types of its parameters and its result. When a call is inlined, casts take
// over that job. A cast, unlike an annotation, gives exactly its type and narrows nothing.
import { enclosingFunctionOf } from "../../analysis/binding.js";
import { bodyOf } from "../../analysis/body.js";
import type { Call } from "../../analysis/calls.js";
import { holdsStatements, statementsOf } from "../../analysis/control-flow.js";
import type { Facts } from "../../analysis/facts.js";
import { contains, parentOf, type FunctionNode, type Node } from "../../syntax/tree/nodes.js";
import { some } from "../../syntax/tree/walk.js";
import { castTo, isCast, type Cast } from "../../syntax/typescript/dialect.js";
import type { MatchedInputs } from "../calls/plan/inputs.js";
import { castInputs } from "./arguments.js";
import { makesInferenceCircular } from "./circularity.js";
import { changesFlowAnalysis } from "./flow.js";
import { narrows } from "./narrowing.js";
import { resultTyping, type ResultTyping } from "./result.js";
import type { CallTypes } from "./rules.js";
import { typePrinterFor, type TypePrinter } from "./type-printer.js";

/** Plans the casts for an inlined call. Absent unless syntax alone shows that the program will still type-check. */
export function typeCall(fn: FunctionNode, call: Call, matched: MatchedInputs, facts: Facts): CallTypes | undefined {
  if (hasTypesOfItsOwn(fn) || changesFlowAnalysis(fn, call.node)) return undefined;
  if (readsFieldsEarly(fn, call.node) || makesInferenceCircular(fn, call.node)) return undefined;
  const printer = typePrinterFor(fn, call, facts);
  if (!printer || isStricterOnceInstantiated(fn, printer) || !castInputs(fn, call, matched, printer)) return undefined;
  const result = resultTyping(fn, call.node, printer);
  if (!result) return undefined;
  return {
    resultCasts: result.result === undefined ? [] : [castTo(result.result)],
    nothingCasts: result.nothing ? [castTo(result.nothing)] : [],
    replacements: printer.replacementsIn(fn.body),
    // An operand that is saved in a variable loses its contextual type, and a `var` cannot be redeclared with another
    // type.
    allowsLateValues: false,
    // The compiler distinguishes a `return` without a value from `return undefined`.
    returnsExplicitUndefined: enclosingFunctionOf(call.node).signature?.returnType?.kind !== "TSVoidKeyword",
    allowsEnding: () => !mayEndUnreachable(fn, result),
  };
}

/**
 * Whether a function has types that inlining cannot keep: local types would clash with the caller's, and no cast can
 * express those of `this` and `arguments`.
 */
function hasTypesOfItsOwn(fn: FunctionNode): boolean {
  const body = bodyOf(fn);
  if (fn.body.unseenNames || body.argumentsBinding) return true;
  // A variable's annotation gives types to parameters and results that have none.
  const holder = parentOf(fn);
  const id = holder.type === "VariableDeclarator" ? holder.id : undefined;
  const takesTypes = fn.params.length > 0 || body.returns.length > 0 || fn.expression;
  if ((isCast(fn) || id?.declaredType) && (takesTypes || !id || id.mustKeepText)) return true;
  return fn.type !== "ArrowFunctionExpression" && body.thisUses.length > 0;
}

// In a field initialiser, though not in a function there, the compiler reports the use of a later field as an error:
//   class Box { width = (() => this.height)(); height = 1; }
function readsFieldsEarly(fn: FunctionNode, call: Call["node"]): boolean {
  if (enclosingFunctionOf(call).type !== "PropertyDefinition") return false;
  return bodyOf(fn).thisUses.length > 0 || call.arguments.some(({ type }) => type === "ThisExpression");
}

// A test or a cast that is valid for a type parameter may be an error for the type argument that replaces it:
//   function size<T>(value: T) { return typeof value === "string" ? value.length : 0; }  size<boolean>(flag);
function isStricterOnceInstantiated(fn: FunctionNode, printer: TypePrinter): boolean {
  if (!printer.isExact || printer.standIns.size === 0) return false;
  const castsToParameter = ({ type }: Cast) => typeof type !== "string" && printer.replacementsIn(type).length > 0;
  const isTestedLocal = (node: Node) =>
    node.type === "Identifier" && node.binding !== undefined && contains(fn, node.binding.scope) && narrows(node);
  return some(fn.body, (node) => isTestedLocal(node) || (node.casts?.some(castsToParameter) ?? false));
}

// The compiler may know that the end of a body is never reached, and reports a statement that is added there:
//   switch (side) { case "left": return -1; case "right": return 1; }
function mayEndUnreachable(fn: FunctionNode, { nothing }: ResultTyping): boolean {
  const last = statementsOf(fn).at(-1);
  const isLoopOrSwitch = ({ type }: Node) => /^(?:Switch|While|DoWhile|For)Statement$/.test(type);
  return nothing === "never" || (last !== undefined && some(last, isLoopOrSwitch, holdsStatements));
}
