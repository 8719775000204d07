// Decides to open a wrapper that stands between an object and its members, whatever its own variables cost:
//   var Basket = (function () { function add() {} return { add: add }; })();
//   (function (util) { util.pad = pad; })(util);
import { bodyOf } from "../../analysis/body.js";
import { callOf } from "../../analysis/calls.js";
import { isConstant, valueBehind } from "../../analysis/definitions.js";
import { isFunction, type FunctionNode, type Node } from "../../syntax/tree/nodes.js";
import { planOpening } from "../calls/plan/form.js";
import type { Opening } from "../calls/plan/opening.js";
import type { Candidate } from "../candidate.js";
import type { Context } from "../context.js";
import { POLICIES } from "../cost/policy.js";
import { isRefusal } from "../reasons.js";
import { shapeOf } from "./shape.js";
import { Survey } from "./survey.js";

/** The module pattern, where the object that the wrapper returns stays in sight. */
export function planModuleOpening({ binding, value, mustStay }: Candidate, context: Context): Opening | undefined {
  const fn = value?.type === "CallExpression" ? calledFunctionOf(value) : undefined;
  if (!fn || mustStay || binding.reads.length === 0 || !isConstant(binding) || fn.body.type !== "BlockStatement")
    return undefined;
  const last = fn.body.body.at(-1);
  const result = last?.type === "ReturnStatement" ? last.argument : undefined;
  const made = result && (result.type === "Identifier" ? objectBehind(result, fn, value as Node) : result);
  const shape = made && !isFunction(made) ? shapeOf(made, context.facts) : undefined;
  if (!shape || bodyOf(fn).returns.length > 1) return undefined;
  const inner = result?.type === "Identifier" ? (result.binding?.reads ?? []).filter((read) => read !== result) : [];
  const survey = new Survey(shape, context);
  return survey.follow([...binding.reads, ...inner]) && !survey.isListed ? planWrapperOpening(fn, context) : undefined;
}

function calledFunctionOf(call: Node): FunctionNode | undefined {
  const callee = call.type === "CallExpression" ? call.callee : undefined;
  const fn = callee?.type === "MemberExpression" ? callee.object : callee;
  return fn && isFunction(fn) && callOf(fn)?.node === call ? fn : undefined;
}

/** The first value of a variable of the wrapper, or the argument for its parameter. */
function objectBehind(name: Node, fn: FunctionNode, call: Node): Node | undefined {
  const binding = name.type === "Identifier" ? name.binding : undefined;
  if (binding?.scope === fn.body) return valueBehind(name);
  if (binding?.scope !== fn || !isConstant(binding) || callOf(fn)?.node !== call) return undefined;
  return callOf(fn)?.args?.[fn.params.indexOf(binding.declarations[0] as FunctionNode["params"][number])];
}

export function planWrapperOpening(fn: FunctionNode, context: Context): Opening | undefined {
  const call = fn.annotations?.has("noinline") ? undefined : callOf(fn);
  const opening = call && planOpening(fn, call, false, { ...context, policy: POLICIES.all });
  return opening && !isRefusal(opening) && opening.form === "block" && !opening.hasLabel ? opening : undefined;
}
