// Turns the members of an object that does not escape into variables. First it normalises the ways in which objects are
// built up to one form: a declaration with a literal.
import type { Binding } from "../../analysis/binding.js";
import { onlyCalls } from "../../analysis/calls.js";
import { isConstant } from "../../analysis/definitions.js";
import { propertyKey } from "../../analysis/keys.js";
import { parentOf, type Node, type NodeOf } from "../../syntax/tree/nodes.js";
import type { Inlining } from "../calls/plan/inlining.js";
import { inlineCall } from "../calls/rewrite.js";
import type { Candidate } from "../candidate.js";
import type { Rewrite, RewriteContext } from "../rewrite.js";
import { dropDeadStores, normalize, toEnumLiteral } from "./apply/normalize.js";
import { applySplit, nameValueOf } from "./apply/split.js";
import { planEnumLiteral } from "./plan/enums.js";
import { wouldLiveLonger } from "./plan/lifetimes.js";
import { planDestructuredLiteral, planSplit } from "./plan/split.js";
import { planUnreachedElements } from "./plan/statics.js";
import { planDeadMembers } from "./plan/stores.js";
import { onlyStoreInBlock, planModuleInlining, planReceivingWrapper } from "./plan/wrappers.js";

export const members: Rewrite = {
  start: visitIrregularDeclarations,

  enter: {
    CallExpression(call, context) {
      const block = planEnumLiteral(call, context);
      return block && [toEnumLiteral(block, context)];
    },
  },

  variable: normalize,

  definition(candidate, context) {
    if (candidate.isMarked || !mayHaveMembers(candidate)) return undefined;
    const outcome =
      dropMembers(candidate, context) ??
      dropElements(candidate, context) ??
      inlineModule(candidate, context) ??
      split(candidate, context);
    // The driver tries a declined candidate again. By then a method of an object may no longer use `this`, and a closure
    // may no longer write the members of a function.
    const isRetried = candidate.code
      ? !candidate.mustStay && !candidate.onlyUse
      : candidate.value?.type === "ObjectExpression";
    return outcome ?? (isRetried ? "multiple-uses" : undefined);
  },

  afterDrain: visitIrregularDeclarations,
};

/**
 * Visits the variables that the driver skips: those that are declared twice or by a pattern, and those whose only store
 * is in a block, which may have become free to unwrap.
 */
function visitIrregularDeclarations(context: RewriteContext): void {
  for (const binding of context.facts.bindings) {
    const { declarations } = binding;
    if (declarations.length === 0 || (binding.kind === "parameter" && declarations.length === 1)) continue;
    const element = declarations[0]?.parent;
    if (declarations.length > 1 || onlyStoreInBlock(binding)) normalize(binding, context);
    else if (element?.type === "Property" && !binding.hiddenUse)
      splitDestructured(parentOf(parentOf(element)), context);
  }
}

function splitDestructured(declarator: Node, context: RewriteContext): void {
  if (declarator.type !== "VariableDeclarator" || !mayBeNewObject(declarator.init)) return;
  const value = declarator.init;
  const inlining = planModuleInlining(value, [value], context);
  const plan = inlining ? undefined : planDestructuredLiteral(value, context);
  if (inlining) inlineWrapper(inlining, context);
  else if (plan) applySplit(plan, nameValueOf(declarator, context), context);
}

/** A quick test that rules out most variables: whether the value may be an object whose members are accessed. */
function mayHaveMembers({ binding, value, code }: Candidate): boolean {
  if (code) return binding.reads.some((read) => read.parent?.type === "MemberExpression" && !onlyCalls(read));
  return mayBeNewObject(value);
}

function mayBeNewObject(value: Node | null | undefined): value is NodeOf<"ObjectExpression" | "CallExpression"> {
  return value?.type === "ObjectExpression" || value?.type === "CallExpression";
}

function dropMembers(candidate: Candidate, context: RewriteContext): true | undefined {
  const dead = planDeadMembers(candidate, context);
  if (dead) dropDeadStores(dead, context);
  return dead && true;
}

function dropElements(candidate: Candidate, context: RewriteContext): true | undefined {
  const elements = planUnreachedElements(candidate, context);
  for (const element of elements) {
    const name = `${candidate.binding.name}.${propertyKey(element)}`;
    const kind = element.type === "MethodDefinition" ? "function" : "variable";
    const subject = { name, kind, at: element.key.start, valueAt: element.start } as const;
    context.log.record(subject, "removed", [element], () => (context.editor.removeItem(element), []));
  }
  return elements.length > 0 || undefined;
}

function inlineModule({ binding, value, mustStay }: Candidate, context: RewriteContext): true | undefined {
  const inlining = value && !mustStay && isConstant(binding) && planModuleInlining(value, binding.reads, context);
  return inlining ? inlineWrapper(inlining, context, binding) : undefined;
}

function inlineWrapper(inlining: Inlining, context: RewriteContext, object?: Binding): true {
  if (object) context.editor.touched.add(object);
  return context.log.recordImmediate(inlining.fn, "block", () => inlineCall(inlining, context));
}

function split(candidate: Candidate, context: RewriteContext): true | undefined {
  const plan = planSplit(candidate, context);
  if (!plan) return undefined;
  const inlining = planReceivingWrapper(plan.uses, context);
  if (inlining) return inlineWrapper(inlining, context, candidate.binding);
  if (wouldLiveLonger(plan.uses, candidate.binding)) return undefined;
  const edit = () => applySplit(plan, candidate, context);
  // A function whose members are split off is not logged here, but by the rewrite that then inlines or removes it.
  return candidate.code ? (edit(), true) : context.log.recordFor(candidate, "members", edit);
}
