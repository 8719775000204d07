// Decides which private methods of a class are removed, and which are inlined.
import { contains, parentOf, type NodeOf } from "../../syntax/tree/nodes.js";
import type { Context } from "../context.js";
import { whyNotRemoved } from "../gate.js";
import { planMethodInlining, type MethodInlining } from "../methods/inlining.js";
import { isMarkedToStay } from "../methods/markers.js";
import { classAround } from "../portability.js";
import { isRefusal, type ReasonCode } from "../reasons.js";
import { keepsBrandCheck } from "./brand.js";
import { guardsAgainstSecondConstruction, isPrivateMethod, privateNameOf } from "./members.js";
import type { PrivateMembers, PrivateMethod } from "./members.js";

export function whyMethodStays(method: PrivateMethod, context: Context): ReasonCode | undefined {
  const body = parentOf(method);
  if (parentOf(body).runsUnseenCode) return "decorated";
  if (isMarkedToStay(method, context.facts)) return "noinline";
  return context.facts.dynamicNodes.get(body) ?? whyNotRemoved(method, context);
}

export function planUnusedMethods({ body, reachable }: PrivateMembers, context: Context): PrivateMethod[] {
  const unused = body.body
    .filter(isPrivateMethod)
    .filter((method) => !reachable.has(privateNameOf(method) ?? "") && !whyMethodStays(method, context));
  return unused.length > 0 && !guardsAgainstSecondConstruction(body, unused) ? unused : [];
}

export function planPrivateInlining(
  method: PrivateMethod,
  members: PrivateMembers,
  context: Context,
): MethodInlining | ReasonCode {
  const use = whyMethodStays(method, context) ?? onlyUseOf(method, members);
  if (isRefusal(use)) return use;
  const keepsChecks = keepsBrandCheck(method, use, members) && !guardsAgainstSecondConstruction(members.body, [method]);
  return keepsChecks ? planMethodInlining(method, use, context) : "brand-check";
}

function onlyUseOf(method: PrivateMethod, { uses, body }: PrivateMembers): NodeOf<"MemberExpression"> | ReasonCode {
  const [use, second] = uses.get(privateNameOf(method) ?? "") ?? [];
  if (second) return "multiple-uses";
  if (use?.type !== "MemberExpression" || !contains(body, use)) return "brand-check";
  if (method.kind !== "method") return "used-as-value";
  return classAround(use) === body ? use : "private-name";
}
