// Turns the members of an object that stays in sight into variables, after bringing the ways in which objects are
// built up to one: a declaration with a literal.
import type { Binding } from "../../analysis/binding.js";
import { onlyCalls } from "../../analysis/calls.js";
import { isConstant } from "../../analysis/definitions.js";
import { propertyKey } from "../../analysis/escape.js";
import { isFunction, parentOf, statementAround, type FunctionNode, type Node } from "../../syntax/tree/nodes.js";
import type { Opening } from "../calls/plan/opening.js";
import { open } from "../calls/rewrite.js";
import type { Candidate } from "../candidate.js";
import { toAmbient } from "../editor/keywords.js";
import { place } from "../editor/place.js";
import { whyNotMoved, whyNotRemoved, whyNotReplaced } from "../gate.js";
import { subjectOfImmediate } from "../log.js";
import type { Rewrite, RewriteContext } from "../rewrite.js";
import {
  planFirstGuard,
  planRedundantStores,
  planLeadingEffects,
  planNeedlessStore,
  planPromotion,
  planRepeatedDeclarators,
} from "./plan/assignments.js";
import { planConstEnums, type EnumInlining } from "../const-enums/plan.js";
import { planStoreFolding, planEnumLiteral, type Entry } from "./plan/enums.js";
import { wouldLiveLonger } from "./plan/lifetimes.js";
import { planDestructuredLiteral, planSplit } from "./plan/split.js";
import {
  foldStores,
  dropDeadStores,
  dropGuard,
  dropRedundantStores,
  hoistEffects,
  literalOf,
  promote,
} from "./apply/normalize.js";
import { applySplit, nameValueOf } from "./apply/split.js";
import { planUnreachedElements } from "./plan/statics.js";
import { planDeadAssignments, planDeadMembers } from "./plan/stores.js";
import { onlyStoreInBlock, planBlockOpening, planModuleOpening, planWrapperOpening } from "./plan/wrappers.js";

export const members: Rewrite = {
  start(context) {
    for (const inlining of context.markedOnly ? [] : planConstEnums(context)) inlineConstEnum(inlining, context);
    visitIrregularDeclarations(context);
  },

  enter: {
    CallExpression(call, context) {
      const entries = isOn(context) ? planEnumLiteral(call, context.facts) : undefined;
      return entries && mayAllGo([call], context) ? [toEnumLiteral(call, entries, context)] : undefined;
    },
  },

  variable: (binding, context) => (isOn(context) ? normalize(binding, context) : undefined),

  definition(candidate, context) {
    if (!isOn(context) || candidate.isMarked || !mayHaveMembers(candidate)) return undefined;
    const outcome =
      dropMembers(candidate, context) ??
      dropElements(candidate, context) ??
      openModule(candidate, context) ??
      split(candidate, context);
    // A refusal has the object tried again, by when a function that it holds may have lost its `this`.
    return outcome ?? (candidate.value?.type === "ObjectExpression" ? "multiple-uses" : undefined);
  },

  finish: visitIrregularDeclarations,
};

/**
 * The driver does not ask about a name that is declared twice, or by a pattern. Nor does it ask again when a closure
 * has gone that kept a block closed.
 */
function visitIrregularDeclarations(context: RewriteContext): void {
  for (const binding of isOn(context) ? context.facts.bindings : []) {
    const { declarations } = binding;
    if (declarations.length === 0 || (binding.kind === "parameter" && declarations.length === 1)) continue;
    const element = declarations[0]?.parent;
    if (declarations.length > 1 || onlyStoreInBlock(binding)) normalize(binding, context);
    else if (element?.type === "Property" && !binding.pin) splitDestructured(parentOf(parentOf(element)), context);
  }
}

function splitDestructured(declarator: Node, context: RewriteContext): void {
  const value = declarator.type === "VariableDeclarator" ? declarator.init : undefined;
  if (
    declarator.type !== "VariableDeclarator" ||
    (value?.type !== "ObjectExpression" && value?.type !== "CallExpression")
  )
    return;
  const opening = planModuleOpening(value, [value], context);
  const plan = opening ? undefined : planDestructuredLiteral(value, context);
  if (opening) openWrapper(opening, context);
  else if (plan) applySplit(plan, nameValueOf(declarator, context), context);
}

function isOn({ markedOnly, types }: RewriteContext): boolean {
  return !markedOnly && types.allowsNewShapes;
}

/** Rules out most names at a glance. */
function mayHaveMembers({ binding, value, code }: Candidate): boolean {
  if (code) return binding.reads.some((read) => read.parent?.type === "MemberExpression" && !onlyCalls(read));
  return value?.type === "ObjectExpression" || value?.type === "CallExpression";
}

function inlineConstEnum({ declaration, binding, reads, becomesAmbient }: EnumInlining, context: RewriteContext): void {
  const { start: at } = declaration;
  const sites = reads.slice(0, 1).map(({ access }) => statementAround(access));
  context.log.record(
    { name: binding.name, kind: "variable", at, valueAt: at },
    "members",
    () => [declaration, ...sites],
    () => {
      for (const { access, value } of reads) place(access, value, context);
      if (becomesAmbient) toAmbient(declaration, context.editor);
      return sites;
    },
  );
}

function toEnumLiteral(call: Node, entries: readonly Entry[], context: RewriteContext): Node {
  const literal = literalOf(entries, call.start);
  const subject = subjectOfImmediate((call as Node & { callee: FunctionNode }).callee);
  context.log.record(
    subject,
    "expression",
    () => [statementAround(call)],
    () => (place(call, literal, context), [statementAround(literal)]),
  );
  return literal;
}

/** All steps are taken at once, before a wrapper among them is opened as any other function would be. */
function normalize(binding: Binding, context: RewriteContext): true | undefined {
  if (!normalizeOnce(binding, context)) return undefined;
  while (normalizeOnce(binding, context));
  return true;
}

/** Takes one step toward a declaration with a literal, and says whether there was one to take. */
function normalizeOnce(binding: Binding, context: RewriteContext): boolean {
  const { kind, pin, writes, declarations } = binding;
  if (pin || (kind !== "var" && kind !== "let" && kind !== "const")) return false;
  const isAssigned = kind !== "const" && (writes.length > 0 || binding.hasEarlyUse || declarations.length > 1);
  const edit = (isAssigned ? planAssignments(binding, context) : undefined) ?? planLiteral(binding, context);
  if (!edit || isReadByTools(binding, context)) return false;
  edit();
  context.editor.touched.add(binding);
  return true;
}

/** An annotation speaks of the declaration as it is written. */
function isReadByTools({ declarations, writes }: Binding, context: RewriteContext): boolean {
  if (declarations.some(({ parent }) => parent?.annotations !== undefined)) return true;
  return [...declarations, ...writes].some((target) => whyNotReplaced(target, undefined, context));
}

function mayAllGo(nodes: readonly Node[], context: RewriteContext): boolean {
  return nodes.every((node) => !whyNotRemoved(node, context) && !whyNotReplaced(node, undefined, context));
}

type Edit = () => unknown;

function planAssignments(binding: Binding, context: RewriteContext): Edit | undefined {
  const dead = planDeadAssignments(binding, context);
  if (
    dead &&
    mayAllGo(
      dead.map(({ store }) => store),
      context,
    )
  )
    return () => dropDeadStores(dead, context);
  const repeated = planRepeatedDeclarators(binding);
  if (repeated && mayAllGo(repeated, context)) return () => dropRedundantStores(repeated, binding, context);
  const guard = planFirstGuard(binding, context.facts);
  if (guard && !whyNotReplaced(guard, guard.right, context)) return () => dropGuard(guard, context);
  const redundant = planRedundantStores(binding, context.facts);
  if (redundant && mayAllGo(redundant, context)) return () => dropRedundantStores(redundant, binding, context);
  const needless = planNeedlessStore(binding, context.facts);
  if (needless) return () => place(needless, needless.right, context);
  const block = planBlockOpening(binding, context);
  if (block) return () => context.editor.splice(block, [...block.body]);
  const promotion = planPromotion(binding, context.facts);
  if (!promotion || whyNotMoved(promotion.store.right, context) || !mayAllGo([promotion.declarator], context))
    return undefined;
  return () => promote(promotion, binding, context);
}

function planLiteral(binding: Binding, context: RewriteContext): Edit | undefined {
  const declarator = binding.declarations[0]?.parent;
  if (declarator?.type !== "VariableDeclarator" || !declarator.init) return undefined;
  const { init } = declarator;
  const entries = planEnumLiteral(init, context.facts);
  if (entries && mayAllGo([init], context)) return () => toEnumLiteral(init, entries, context);
  const effects = planLeadingEffects(declarator, binding);
  if (effects && !whyNotMoved(init, context) && mayAllGo([init], context))
    return () => hoistEffects(effects, declarator, context);
  const folding = planStoreFolding(declarator, binding, context.facts);
  if (
    !folding ||
    !mayAllGo(
      folding.folded.map(({ node }) => node),
      context,
    )
  )
    return undefined;
  return () => foldStores(folding, binding, context);
}

function dropMembers(candidate: Candidate, context: RewriteContext): true | undefined {
  const dead = planDeadMembers(candidate, context);
  if (
    !dead ||
    !mayAllGo(
      dead.map(({ store }) => store),
      context,
    )
  )
    return undefined;
  dropDeadStores(dead, context);
  return true;
}

function dropElements(candidate: Candidate, context: RewriteContext): true | undefined {
  const elements = planUnreachedElements(candidate, context).filter((element) => mayAllGo([element], context));
  for (const element of elements) {
    const name = `${candidate.binding.name}.${propertyKey(element)}`;
    const kind = element.type === "MethodDefinition" ? "function" : "variable";
    const subject = { name, kind, at: element.key.start, valueAt: element.start } as const;
    context.log.record(
      subject,
      "removed",
      () => [element],
      () => (context.editor.removeItem(element), []),
    );
  }
  return elements.length > 0 || undefined;
}

function openModule({ binding, value, mustStay }: Candidate, context: RewriteContext): true | undefined {
  const opening = value && !mustStay && isConstant(binding) && planModuleOpening(value, binding.reads, context);
  return opening ? openWrapper(opening, context, binding) : undefined;
}

function openWrapper(opening: Opening, context: RewriteContext, object?: Binding): true {
  const { fn } = opening;
  if (object) context.editor.touched.add(object);
  return context.log.record(
    subjectOfImmediate(fn),
    "block",
    () => [statementAround(fn)],
    () => open(opening, context),
  );
}

function split(candidate: Candidate, context: RewriteContext): true | undefined {
  const plan = planSplit(candidate, context);
  if (!plan) return undefined;
  for (const argument of plan.uses.isListed ? [] : plan.uses.wrapperArguments) {
    const { callee } = parentOf(argument) as Node & { callee: Node };
    const opening = isFunction(callee) ? planWrapperOpening(callee, context) : undefined;
    if (opening) return openWrapper(opening, context, candidate.binding);
  }
  if (wouldLiveLonger(plan.uses, candidate.binding)) return undefined;
  const edit = () => applySplit(plan, candidate, context);
  // What becomes of a function is logged by the rewrite that takes it next.
  return candidate.code ? (edit(), true) : context.log.recordFor(candidate, "members", edit);
}
