// Decides how the result of a body that is inlined as statements reaches the place of the call.
import { enclosingFunctionOf, type Binding } from "../../../analysis/binding.js";
import { bodyOf } from "../../../analysis/body.js";
import { canComplete, exitKindOf, holdsStatements, isLastIn, type Flow } from "../../../analysis/control-flow.js";
import type { Facts } from "../../../analysis/facts.js";
import { isFunction, isLexicalDeclaration, parentOf, statementAround } from "../../../syntax/tree/nodes.js";
import type { FunctionNode, Identifier, Node } from "../../../syntax/tree/nodes.js";
import { some } from "../../../syntax/tree/walk.js";
import type { CallTypes } from "../../typescript/rules.js";
import { hasExpressibleEnd } from "./expressible.js";
import { valueUseOf } from "./lifting.js";
import { mayBeAssignedLate } from "./local-placement.js";

/**
 * - `tail`: each `return` stays one, since the caller returns there too.
 * - `tail-discard`: each `return` stays one, without its value, since the call is the caller's last statement.
 * - `discard`: the value is not used.
 * - `substitute`: the expression that the body returns replaces the call.
 * - `assign`: each `return` assigns to the variable that the call's value went to.
 * - `result`: each `return` assigns to a new variable, which replaces the call.
 */
export type ResultStrategy = "tail" | "tail-discard" | "discard" | "substitute" | "assign" | "result";

export function resultStrategyOf(
  flow: Flow | undefined,
  call: Node,
  hasOwnBlock: boolean,
  types: CallTypes,
): ResultStrategy {
  const position = valueUseOf(call);
  const caller = enclosingFunctionOf(call);
  if (position === "return" && !isAsyncGenerator(caller)) return "tail";
  if (position === "statement") return flow || !endsCaller(call, caller) ? "discard" : "tail-discard";
  const fitsInBlock = !hasOwnBlock || !isLexicalDeclaration(statementAround(call));
  if (flow && fitsInBlock && hasExpressibleEnd(flow, false)) return "substitute";
  return flow && types.allowsLateValues && resultTargetOf(call) ? "assign" : "result";
}

// In an async generator a `return` awaits its value, inside any `try` of the body, and takes a tick even for
// `undefined`:
//   async function* run() { return guarded(); }
function isAsyncGenerator(caller: Node): boolean {
  return isFunction(caller) && caller.async && caller.generator;
}

function endsCaller(call: Node, caller: Node): boolean {
  const statement = parentOf(call);
  return isFunction(caller) && statement.type === "ExpressionStatement" && isLastIn(statement, caller.body);
}

/** The variable in `x = f();` or `const x = f();`, if it can be set from inside the body's branches instead. */
export function resultTargetOf(call: Node): Identifier | undefined {
  const parent = parentOf(call);
  if (parent.type === "AssignmentExpression") {
    const isPlain = parent.operator === "=" && parent.right === call && valueUseOf(parent) === "statement";
    return isPlain && parent.left.type === "Identifier" ? parent.left : undefined;
  }
  if (parent.type !== "VariableDeclarator" || parent.id.type !== "Identifier" || !parent.id.binding) return undefined;
  const declaration = parentOf(parent);
  if (statementAround(declaration) !== declaration) return undefined;
  return mayBeAssignedLate(parent.id.binding) ? parent.id : undefined;
}

/** Whether some `return` can only leave the inlined body by a `break` to a label. */
export function needsLabel(fn: FunctionNode, resultStrategy: ResultStrategy, facts: Facts): boolean {
  if (resultStrategy === "tail" || resultStrategy === "tail-discard") return false;
  if (resultStrategy === "result" && mustClearResult(fn, facts)) return true;
  return bodyOf(fn).returns.some((statement) => exitKindOf(statement, fn.body) === "label");
}

// A result variable keeps the last value that was stored, also that of a `return` that was then cancelled:
//   try { return 1; } finally { try { try { return 2; } finally { throw error; } } catch {} } // gives 1
export function returnsInFinally(fn: FunctionNode): boolean {
  return bodyOf(fn).returns.some((statement) => {
    for (let at: Node = statement; at !== fn; at = parentOf(at)) {
      if (at.parent?.type === "TryStatement" && at.parent.finalizer === at) return true;
    }
    return false;
  });
}

// A new `let` is `undefined` at the end of the body, unless a `return` has set it and then been cancelled:
//   try { try { return 1; } finally { throw error; } } catch {}
export function mustClearResult(fn: FunctionNode, { hasLet }: Facts): boolean {
  return canComplete(fn.body) && (!hasLet || some(fn.body, ({ type }) => type === "TryStatement", holdsStatements));
}

// The assignment of the result moves into the body, where a local that cannot be renamed may shadow its target:
//   function make() { if (flag) { class Item {} return 1; } return 2; }  Item = make();
export function shadowsTarget(locals: readonly Binding[], call: Node): boolean {
  const target = resultTargetOf(call)?.name;
  const isInInnerBlock = ({ scope }: Binding) => scope.type === "BlockStatement" && !isFunction(parentOf(scope));
  return locals.some((local) => local.mayHaveFixedName && local.name === target && isInInnerBlock(local));
}
