// Removes the private methods that nothing uses, and inlines those that are called once. All their uses are in sight.
import { contains, parentOf, type NodeOf } from "../../syntax/tree/nodes.js";
import { whyNotRemoved } from "../gate.js";
import { classAround } from "../portability.js";
import type { ReasonCode } from "../reasons.js";
import type { Rewrite, RewriteContext } from "../rewrite.js";
import { inlineMethod, removeMethod, subjectOfMethod } from "../methods/apply.js";
import { isMarkedToStay } from "../methods/markers.js";
import { keepsBrandCheck } from "./brand.js";
import { guardsAgainstSecondConstruction, isPrivateMethod, privateMembersOf, privateNameOf } from "./members.js";
import type { PrivateMembers, PrivateMethod } from "./members.js";

type ClassBody = NodeOf<"ClassBody">;

export function privateMethods(): Rewrite {
  /** Each with the last edit in it that has been looked at. */
  const bodies = new Map<ClassBody, number>();
  return {
    enter: {
      ClassBody(body, { markedOnly, types }) {
        if (!markedOnly && types.allowsNewShapes && body.body.some(isPrivateMethod)) bodies.set(body, -1);
        return undefined;
      },
    },
    finish(context) {
      for (const body of bodies.keys()) {
        while (bodies.get(body) !== (body.editedAt ?? 0) && contains(context.facts.program, body)) {
          bodies.set(body, body.editedAt ?? 0);
          rewriteClass(body, context);
        }
      }
    },
  };
}

function rewriteClass(body: ClassBody, context: RewriteContext): void {
  const { facts, log } = context;
  const pinOf = (method: PrivateMethod): ReasonCode | undefined => {
    if (parentOf(body).runsUnseenCode) return "decorated";
    if (isMarkedToStay(method, facts)) return "noinline";
    return facts.dynamicNodes.get(body) ?? whyNotRemoved(method, context);
  };
  const members = privateMembersOf(body, (method) => pinOf(method) !== undefined);
  const methods = body.body.filter(isPrivateMethod);
  const subjectOf = (method: PrivateMethod) => subjectOfMethod(`#${privateNameOf(method)}`, method.key, method.value);
  const unused = methods.filter((method) => !members.reachable.has(privateNameOf(method) ?? "") && !pinOf(method));
  if (unused.length > 0 && !guardsAgainstSecondConstruction(body, unused)) {
    for (const method of unused) removeMethod(method, subjectOf(method), context);
    return;
  }
  for (const method of methods) {
    const use = onlyUseOf(method, members);
    const refusal =
      pinOf(method) ??
      (typeof use === "string"
        ? use
        : (whyCheckIsLost(method, use, members) ?? inlineMethod(method, use, subjectOf(method), context)));
    if (refusal) log.refuse(method, subjectOf(method), refusal, false);
  }
}

function onlyUseOf(method: PrivateMethod, { uses, body }: PrivateMembers): NodeOf<"MemberExpression"> | ReasonCode {
  const [use, second] = uses.get(privateNameOf(method) ?? "") ?? [];
  if (second) return "multiple-uses";
  if (use?.type !== "MemberExpression" || !contains(body, use)) return "brand-check";
  if (method.kind !== "method") return "used-as-value";
  return classAround(use) === body ? use : "private-name";
}

function whyCheckIsLost(method: PrivateMethod, use: NodeOf<"MemberExpression">, members: PrivateMembers) {
  const isKept = keepsBrandCheck(method, use, members) && !guardsAgainstSecondConstruction(members.body, [method]);
  return isKept ? undefined : "brand-check";
}
