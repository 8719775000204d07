// Removes the private methods that nothing uses, and inlines those that are called once. Only their class can use them.
import { contains, type NodeOf } from "../../syntax/tree/nodes.js";
import type { Subject } from "../log.js";
import { inlineMethod, removeMethod, subjectOfMethod } from "../methods/apply.js";
import { isRefusal } from "../reasons.js";
import type { Rewrite, RewriteContext } from "../rewrite.js";
import { isPrivateMethod, privateMembersOf, privateNameOf, type PrivateMethod } from "./members.js";
import { planPrivateInlining, planUnusedMethods, whyMethodStays } from "./plan.js";

type ClassBody = NodeOf<"ClassBody">;

export function privateMethods(): Rewrite {
  /** The classes that have private methods, each with the `editedAt` that it had when it was last tried. */
  const bodies = new Map<ClassBody, number>();
  return {
    enter: {
      ClassBody(body) {
        if (body.body.some(isPrivateMethod)) bodies.set(body, -1);
        return undefined;
      },
    },
    afterDrain(context) {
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
  const members = privateMembersOf(body, (method) => whyMethodStays(method, context) !== undefined);
  const unused = planUnusedMethods(members, context);
  for (const method of unused) removeMethod(method, subjectOf(method), context);
  if (unused.length > 0) return;
  for (const method of body.body.filter(isPrivateMethod)) {
    const plan = planPrivateInlining(method, members, context);
    if (isRefusal(plan)) context.log.refuse(method, subjectOf(method), plan, false);
    else inlineMethod(plan, subjectOf(method), context);
  }
}

function subjectOf(method: PrivateMethod): Subject {
  return subjectOfMethod(`#${privateNameOf(method)}`, method.key, method.value);
}
