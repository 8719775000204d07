// Replaces a call by the body of its function: the only call of any function, or each call of a marked or tiny one.
import { bodyOf } from "../../analysis/body.js";
import { callOf } from "../../analysis/calls.js";
import { MAX_COPIED_TOTAL } from "../../syntax/limits.js";
import { isFunction, parentOf, statementAround, type FunctionNode, type Node } from "../../syntax/tree/nodes.js";
import { isForced, onlyCallOf, type Candidate } from "../candidate.js";
import { clone } from "../editor/clone.js";
import { subjectOf, type Change } from "../log.js";
import { isMarkedCall } from "../markers.js";
import { isRefusal } from "../reasons.js";
import type { Outcome, Rewrite, RewriteContext } from "../rewrite.js";
import { inlineAsBlock } from "./apply/block-form.js";
import { inlineAsExpression } from "./apply/expression-form.js";
import { planCopies, planCopy, type Copies } from "./plan/copies.js";
import { noteGrowth } from "./plan/cost.js";
import { planInlining } from "./plan/form.js";
import type { Inlining } from "./plan/inlining.js";

export function calls(): Rewrite {
  const copier = new Copier();
  return {
    immediate(fn, call, context) {
      const isAskedFor = isMarkedCall(call.node) || isMarkedCall(fn);
      if (context.markedOnly && !isAskedFor) return undefined;
      const inlining = fn.annotations?.has("noinline") ? "noinline" : planInlining(fn, call, isAskedFor, context);
      if (isRefusal(inlining)) return inlining;
      return context.log.recordImmediate(fn, formOf(inlining), () =>
        context.editor.overriding(isAskedFor && "marker", () => inlineCall(inlining, context)),
      );
    },

    definition(candidate, context) {
      const { code, onlyUse } = candidate;
      if (!code || !isFunction(code)) return undefined;
      if (onlyUse) return inlineOnlyCall(candidate, code, context);
      const copies = planCopies(candidate, code, context);
      return !copies || isRefusal(copies) ? copies : copier.copy(copies, candidate, context);
    },
  };
}

function inlineOnlyCall(candidate: Candidate, fn: FunctionNode, context: RewriteContext): Outcome {
  const call = onlyCallOf(candidate);
  if (!call) return undefined;
  const inlining =
    candidate.binding.reads.length > 1 ? "recursive" : planInlining(fn, call, isForced(candidate), context);
  if (isRefusal(inlining)) return inlining;
  return context.editor.overriding(isForced(candidate) && "marker", () =>
    context.log.recordFor(candidate, formOf(inlining), () => {
      const result = inlineCall(inlining, context);
      context.editor.removeDeclaration(candidate.declaration);
      return result;
    }),
  );
}

class Copier {
  /** How many nodes the copies of marked functions have added. */
  #total = 0;

  copy({ fn, uses, isForced }: Copies, candidate: Candidate, context: RewriteContext): Outcome {
    const { editor, log } = context;
    const size = isForced ? bodyOf(fn).size * uses.length : 0;
    editor.noteCopied(candidate.binding);
    if (this.#total + size > MAX_COPIED_TOTAL) return "too-large";
    this.#total += size;
    if (fn.protection?.isImmovable) editor.requestRound("immovable-code");
    for (const use of uses) {
      const call = use.role ? callOf(use) : undefined;
      if (!call) continue;
      const copy = clone(fn, editor);
      editor.stage(copy, parentOf(fn));
      const inlining = planCopy(copy, call, isForced, context);
      if (!isRefusal(inlining)) {
        const before = [candidate.declaration, statementAround(use)];
        const edit = () => editor.overriding(isForced && "marker", () => inlineCall(inlining, context));
        log.record(subjectOf(candidate), formOf(inlining), before, edit);
      }
      editor.retire(copy);
    }
    return true;
  }
}

/** Carries out the plan for one call. Gives the resulting statements, for the report. */
export function inlineCall(inlining: Inlining, context: RewriteContext): Node[] {
  noteGrowth(inlining, context);
  // A marker may move code that a hint or a tool kept in place. Only a new analysis shows whether that still holds at
  // the call.
  if (context.facts.toolPatterns.hasImmovableCode && bodyOf(inlining.fn).immovableFor)
    context.editor.requestRound("immovable-code");
  return inlining.form === "expression" ? inlineAsExpression(inlining, context) : inlineAsBlock(inlining, context);
}

/**
 * The form that the report names. A body of one expression counts as an expression, also where it has become a
 * statement.
 */
export function formOf({ form, flow, locals }: Inlining): Change["form"] {
  const isOneStep = flow?.steps.length === 1 && flow.steps[0]?.type === "ExpressionStatement" && !flow.end;
  const isOneResult = flow?.steps.length === 0 && flow.end?.type !== "Branch";
  return locals.length === 0 && (isOneStep || isOneResult) ? "expression" : form;
}
