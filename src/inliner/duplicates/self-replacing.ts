// Compilers emit helpers that choose an implementation on their first call, and then replace themselves with it:
//   function _extends() { return _extends = Object.assign || fallback, _extends.apply(null, arguments); }
// Two copies of such a helper can be merged only if its first call behaves just like the later ones.
import { mayReadCallee } from "../../analysis/arguments.js";
import { bindingOf, ownerOf, type Binding } from "../../analysis/binding.js";
import { bodyOf } from "../../analysis/body.js";
import { builtInPath } from "../../analysis/built-ins.js";
import { ownNameOf } from "../../analysis/call-sites.js";
import { callOf, onlyCalls } from "../../analysis/calls.js";
import { statementsOf } from "../../analysis/control-flow.js";
import { effectsOf, ownEffect, runsAny } from "../../analysis/effects.js";
import { contains, isFunction, operandsOf, propertyName } from "../../syntax/tree/nodes.js";
import type { FunctionNode, Node, NodeOf } from "../../syntax/tree/nodes.js";

/** Such a helper is short, which bounds the recursion here. */
const MAX_OWN_SIZE = 80;

export function replacesItselfUnnoticed(holder: Binding, fn: FunctionNode): boolean {
  if (fn.async || fn.generator || fn.type === "ArrowFunctionExpression") return false;
  if (!holder.writes.every((write) => contains(fn, write)) || bodyOf(fn).ownSize > MAX_OWN_SIZE) return false;
  const statements = statementsOf(fn);
  const last = statements.at(-1);
  if (last?.type !== "ReturnStatement" || !last.argument) return false;
  const parts = operandsOf(last.argument);
  const call = parts.at(-1);
  if (call?.type !== "CallExpression") return false;
  // `(f = …)(value)` replaces and calls at once.
  const isInCallee = call.callee.type === "AssignmentExpression";
  const [step, surplus] = [...statements.slice(0, -1), ...parts.slice(0, -1), ...(isInCallee ? [call.callee] : [])];
  const callee = isInCallee ? call.callee : holder.reads.find((use) => callOf(use)?.node === call);
  const values = step && !surplus && callee ? valuesAssignedBy(step, holder, fn) : undefined;
  if (values?.length !== holder.writes.length) return false;
  const passed = countForwardedArguments(call, call.callee !== callee, fn);
  return passed !== undefined && values.every((value) => isInterchangeable(value, passed, fn));
}

/**
 * The values that a step may assign to `holder`, provided that it does nothing else and always takes the same branch.
 */
function valuesAssignedBy(step: Node | null | undefined, holder: Binding, fn: FunctionNode): Node[] | undefined {
  switch (step?.type) {
    case "ExpressionStatement":
      return valuesAssignedBy(step.expression, holder, fn);
    case "BlockStatement":
      return step.body.length === 1 ? valuesAssignedBy(step.body[0], holder, fn) : undefined;
    case "IfStatement":
    case "ConditionalExpression": {
      const [first, second] = [step.consequent, step.alternate].map((arm) => valuesAssignedBy(arm, holder, fn));
      return first && second && isInvariant(step.test, fn) ? [...first, ...second] : undefined;
    }
    case "AssignmentExpression":
      return step.operator === "=" && bindingOf(step.left) === holder ? [step.right] : undefined;
    default:
      return undefined;
  }
}

// The first call goes through the helper, which may drop arguments that later calls pass directly:
//   function f(a) { f = (a, b) => b; return f(a); }  f(1, 2); f(1, 2); // undefined, 2
/** How many of its own arguments `fn` forwards to `call`. */
function countForwardedArguments(
  call: NodeOf<"CallExpression">,
  isIndirect: boolean,
  fn: FunctionNode,
): number | undefined {
  const { callee, arguments: args } = call;
  if (fn.params.some(({ type }) => type !== "Identifier")) return undefined;
  if (!isIndirect) {
    const isParameter = (node: Node, index: number) => bindingOf(node)?.declarations[0] === fn.params[index];
    return args.length <= fn.params.length && args.every(isParameter) ? args.length : undefined;
  }
  const [receiver, list, surplus] = args;
  const isApply = callee.type === "MemberExpression" && propertyName(callee) === "apply" && !surplus;
  const isWhole = list?.type === "Identifier" && list.binding === bodyOf(fn).argumentsBinding;
  return isApply && isWhole && receiver && effectsOf(receiver).isInert ? Infinity : undefined;
}

/**
 * Whether an implementation behaves the same whichever call has created it, and whether or not the helper forwards to
 * it.
 */
function isInterchangeable(value: Node, passed: number, fn: FunctionNode): boolean {
  const areInterchangeable = (...arms: Node[]) => arms.every((arm) => isInterchangeable(arm, passed, fn));
  if (value.type === "ConditionalExpression")
    return isInvariant(value.test, fn) && areInterchangeable(value.consequent, value.alternate);
  if (value.type === "LogicalExpression") return areInterchangeable(value.left, value.right);
  if (!isFunction(value)) return passed === Infinity && isStaticBuiltIn(value);
  const { argumentsBinding, thisUses } = bodyOf(value);
  const ownName = ownNameOf(value);
  const seesAll = argumentsBinding !== undefined || value.params.at(-1)?.type === "RestElement";
  if ((seesAll ? Infinity : value.params.length) > passed) return false;
  // The implementation must not escape, since each copy of the helper creates its own.
  if (value.generator || mayReadCallee(value) || (ownName && !ownName.reads.every(onlyCalls))) return false;
  return thisUses.length === 0 && !capturesCall(value, fn);
}

/**
 * Whether a value is like `Object.assign` or `Object.assign.bind()`. The functions of `Object` and `Reflect` ignore
 * their `this`.
 */
function isStaticBuiltIn(value: Node): boolean {
  const callee = value.type === "CallExpression" && value.arguments.length === 0 ? value.callee : undefined;
  const target = callee?.type === "MemberExpression" && propertyName(callee) === "bind" ? callee.object : value;
  return /^(?:Object|Reflect)\.(?!prototype)/.test(builtInPath(target) ?? "");
}

function isInvariant(test: Node, fn: FunctionNode): boolean {
  return !runsAny(test, mayVary) && bodyOf(test).thisUses.length === 0 && !capturesCall(test, fn);
}

/**
 * Whether a node may evaluate differently next time. A built-in may not: a replacement for it passes the same feature
 * tests.
 */
function mayVary(node: Node): boolean {
  return ownEffect(node) !== 0 && builtInPath(node) === undefined;
}

// An implementation that captures a variable of the first call would keep it for all later ones:
//   function f(a) { f = () => a; return f(a); }
function capturesCall(node: Node, fn: FunctionNode): boolean {
  return bodyOf(node).free.some((binding) => ownerOf(binding) === fn);
}
