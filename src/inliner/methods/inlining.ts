// Decides whether the one call of a method is replaced by its body.
import { callOf } from "../../analysis/calls.js";
import { contains, parentOf, type Expression, type Node, type NodeOf } from "../../syntax/tree/nodes.js";
import { planInlining } from "../calls/plan/form.js";
import type { Inlining } from "../calls/plan/inlining.js";
import type { Context } from "../context.js";
import { isRefusal, type ReasonCode } from "../reasons.js";
import { isReceiverOf } from "./receiver.js";
import type { MethodSite } from "./summary/units.js";

export interface MethodInlining {
  method: NodeOf<"MethodDefinition">;
  /** The member expression that is called. */
  callee: NodeOf<"MemberExpression">;
  inlining: Inlining;
}

export function planMethodInlining(
  method: NodeOf<"MethodDefinition">,
  callee: NodeOf<"MemberExpression">,
  context: Context,
): MethodInlining | ReasonCode {
  const call = callOf(callee);
  if (!call || call.node.callee !== callee) return "used-as-value";
  if (callee.optional || call.node.optional || parentOf(call.node).type === "ChainExpression") return "call-position";
  const inlining = planInlining(method.value, { ...call, thisArgument: callee.object as Expression }, false, context);
  return isRefusal(inlining) ? inlining : { method, callee, inlining };
}

/** Plans to inline a method whose call is known only by its name. `loads` are the reads of that name. */
export function planInliningByName(
  { node, owner, side }: MethodSite,
  loads: readonly Node[],
  context: Context,
): MethodInlining | ReasonCode {
  // A second call is in dead code that has had to stay.
  const [callee, second] = loads.filter((load) => contains(context.facts.program, load));
  const isKnown = !second && callee?.type === "MemberExpression" && isReceiverOf(callee.object, owner, side);
  return isKnown && node.type === "MethodDefinition" ? planMethodInlining(node, callee, context) : "unknown-receiver";
}
