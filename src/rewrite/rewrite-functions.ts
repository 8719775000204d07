// Carries out the plans for functions and classes.
import { hostOf, type Binding } from "../analysis/binding.js";
import { bodyOf } from "../analysis/body.js";
import { callOf, holderOf, onlyCalls } from "../analysis/calls.js";
import { definitionOf, type Definition } from "../analysis/definitions.js";
import { planCopy, type Copies } from "../inliner/copies.js";
import { noteGrowth } from "../inliner/cost.js";
import { planFunction, type FunctionPlan } from "../inliner/functions.js";
import { isCalledWithMarker, isKeptCall, isMarked, isMarkedCall } from "../inliner/markers.js";
import { planOpening, type Opening } from "../inliner/opening.js";
import { isRefusal, type ReasonCode } from "../inliner/reasons.js";
import { MAX_COPIED_TOTAL } from "../syntax/limits.js";
import { isClass, isFunction, parentOf, statementAround, type FunctionNode, type Node } from "../syntax/tree.js";
import { clone } from "./clone.js";
import type { Change, Log, Subject } from "./log.js";
import { applyMove } from "./move.js";
import { openAsBlock } from "./open-block.js";
import { openAsExpression } from "./open-expression.js";
import type { Workshop } from "./workshop.js";

export class FunctionRewriter {
  #copiedNodes = 0;

  constructor(
    private readonly shop: Workshop,
    private readonly log: Log,
  ) {}

  /** A function that is called where it stands. */
  tryImmediate(fn: FunctionNode): void {
    const { context } = this.shop;
    const call = callOf(fn);
    const isForced = call !== undefined && (isMarkedCall(call.node) || isMarkedCall(fn));
    if (!call || (context.markedOnly && !isForced)) return;
    const subject: Subject = { name: fn.id?.name ?? "(anonymous)", kind: "function", at: fn.start, valueAt: fn.start };
    const opening = fn.annotations?.has("noinline") ? "noinline" : planOpening(fn, call, isForced, context);
    if (isRefusal(opening)) return this.log.refuse(fn, subject, opening, isForced);
    this.log.record(
      subject,
      formOf(opening),
      () => [statementAround(fn)],
      () => this.#open(opening),
    );
  }

  /** Tries a named function, after those that should go first. `tried` are done with for now. */
  tryNamed(binding: Binding, tried: Set<Binding>): void {
    const stack = [{ binding, isReady: false }];
    for (let next = stack.pop(); next; next = stack.pop()) {
      const definition = definitionOf(next.binding);
      const code = definition?.value;
      if (!definition || !code || (!isFunction(code) && !isClass(code))) continue;
      if (next.isReady) this.#try(definition, code);
      else if (!tried.has(next.binding)) {
        tried.add(next.binding);
        stack.push({ binding: next.binding, isReady: true });
        for (const first of this.#predecessorsOf(definition, code)) stack.push({ binding: first, isReady: false });
      }
    }
  }

  /** A chain is opened from the outside, so that no body moves twice. Copies are finished before they are made. */
  #predecessorsOf(definition: Definition, code: Node): Binding[] {
    const { reads } = definition.binding;
    const [use] = reads;
    if (reads.length === 1 && use) {
      const host = hostOf(use);
      const caller = isFunction(host) ? holderOf(host) : undefined;
      return caller?.reads.length === 1 ? [caller] : [];
    }
    return isMarked(definition, this.shop.context) ? [...bodyOf(code).free] : [];
  }

  #try(definition: Definition, code: Node): void {
    const { context } = this.shop;
    const plan = planFunction(definition, code, context);
    const refusal = isRefusal(plan) ? plan : this.#apply(plan, definition);
    if (!refusal) return;
    const { binding } = definition;
    const isAskedFor = isMarked(definition, context);
    const isOnlyValue =
      isAskedFor && refusal === "multiple-uses" && binding.reads.length > 0 && !binding.reads.some(onlyCalls);
    const marked =
      isOnlyValue || (isAskedFor && binding.reads.some(isOpenableCall)) || isCalledWithMarker(binding, context);
    if (marked || !context.markedOnly)
      this.log.refuse(binding, subjectOf(definition), isOnlyValue ? "used-as-value" : refusal, marked);
  }

  #apply(plan: FunctionPlan, definition: Definition): ReasonCode | undefined {
    const { shop, log } = this;
    const { declaration, binding } = definition;
    const subject = subjectOf(definition);
    const before = () => [declaration, ...binding.reads.slice(0, 1).map(statementAround)];
    switch (plan.kind) {
      case "remove":
        log.record(
          subject,
          "removed",
          () => [declaration],
          () => (shop.editor.removeDeclaration(declaration), []),
        );
        return undefined;
      case "drop-properties":
        for (const assignment of plan.assignments) shop.place(assignment, assignment.right);
        return undefined;
      case "open":
        log.record(subject, formOf(plan.opening), before, () => {
          const result = this.#open(plan.opening);
          shop.editor.removeDeclaration(declaration);
          return result;
        });
        return undefined;
      case "move":
        log.record(subject, "move", before, () => (applyMove(plan.move, shop), [statementAround(plan.move.value)]));
        return undefined;
      case "copy":
        binding.wasCopied = true;
        return this.#copy(plan.copies, subject, declaration);
    }
  }

  #copy({ fn, uses, isForced }: Copies, subject: Subject, declaration: Node): ReasonCode | undefined {
    const { editor, context } = this.shop;
    const { size } = bodyOf(fn);
    if (isForced && this.#copiedNodes + size * uses.length > MAX_COPIED_TOTAL) return "too-large";
    if (isForced) this.#copiedNodes += size * uses.length;
    for (const use of uses) {
      const call = use.role ? callOf(use) : undefined;
      if (!call) continue;
      const copy = clone(fn, editor);
      editor.stage(copy, parentOf(fn));
      const opening = planCopy(copy, call, isForced, context);
      if (!isRefusal(opening)) {
        this.log.record(
          subject,
          formOf(opening),
          () => [declaration, statementAround(use)],
          () => this.#open(opening),
        );
      }
      editor.retire(copy);
    }
    return undefined;
  }

  #open(opening: Opening): Node[] {
    noteGrowth(opening, this.shop.context);
    return opening.form === "expression" ? openAsExpression(opening, this.shop) : openAsBlock(opening, this.shop);
  }
}

/** A body of one expression is called that, also where it has become a statement. */
function formOf({ form, flow, locals }: Opening): Change["form"] {
  const isOneStep = flow?.steps.length === 1 && flow.steps[0]?.type === "ExpressionStatement" && !flow.end;
  const isOneResult = flow?.steps.length === 0 && flow.end?.type !== "Branch";
  return locals.length === 0 && (isOneStep || isOneResult) ? "expression" : form;
}

export function subjectOf({ binding, declaration, value }: Definition): Subject {
  const kind = value && isFunction(value) ? "function" : value && isClass(value) ? "class" : "variable";
  const at = binding.declarations[0]?.start ?? declaration.start;
  return { name: binding.name, kind, at, valueAt: kind === "variable" || !value ? at : value.start };
}

function isOpenableCall(use: Node): boolean {
  const call = callOf(use);
  return call !== undefined && !isKeptCall(call.node);
}
