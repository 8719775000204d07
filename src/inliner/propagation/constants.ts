// Decides where the one value that the solver has found for an expression or a variable may stand, and pays.
import { holdsTopLevelAwait } from "../../analysis/awaits.js";
import type { Binding } from "../../analysis/binding.js";
import { definitionOf } from "../../analysis/definitions.js";
import { throwsOnlyIfUsed } from "../../analysis/discarded-reads.js";
import { sideEffectsOf } from "../../analysis/purity.js";
import { constantOf, type Constant } from "../../analysis/values.js";
import { sequence } from "../../syntax/tree/build.js";
import { isCallee, isOperandOf, parentOf } from "../../syntax/tree/nodes.js";
import type { Expression, Identifier, Node, NodeOf } from "../../syntax/tree/nodes.js";
import type { Context } from "../context.js";
import { isNoLongerThanName, isWorthCopying } from "../cost/copying.js";
import { weightOf } from "../cost/weight.js";
import { whyNotRemoved, whyNotReplaced, wouldLoseHint } from "../gate.js";
import { literalFor } from "../literals.js";
import { ownPropertyAt } from "../packages/properties.js";
import type { Solver, SolverCallee } from "./solver/solver.js";
import { filter, isExact, onlyValueOf, setOf, union } from "./solver/value-set.js";

/** Plans to replace an operation or a call by its side effects, followed by its constant value. */
export function planFolding(node: Expression, { value }: Constant, context: Context): Expression | undefined {
  // What needs no solver is folded by other rewrites, or left as its author wrote it.
  if (constantOf(node) || isOperandOf(node, "delete") || isCallee(node) || isOperandOf(node, "void")) return undefined;
  const effects = effectsOf(node, context);
  const literal = literalFor(value, node.start);
  const isLonger = value !== undefined && weightOf(literal) > weightOf(node);
  if (effects.includes(node) || effects.some(throwsOnlyIfUsed) || isLonger || holdsTopLevelAwait(node))
    return undefined;
  const folded = sequence(effects, literal);
  const refusal =
    whyNotReplaced(node, folded, context) ?? whyNotRemoved(node, context, effects) ?? wouldLoseHint(node, context);
  return refusal ? undefined : folded;
}

/** The side effects of an expression. A property that package facts describe has no getter, and its object exists. */
function effectsOf(node: Expression, context: Context): Expression[] {
  if (node.type === "ChainExpression") return sideEffectsOf(startOfChain(node));
  const members = ownMembersIn(node, context);
  if (!members?.length) return sideEffectsOf(node).length > 0 ? [node] : [];
  return members.flatMap(({ object }) => sideEffectsOf(object as Expression));
}

/** The described properties in `fiber.tag === 13` or `(fiber.flags & 4) !== 0`, if all other operands are constants. */
function ownMembersIn(node: Node, context: Context): NodeOf<"MemberExpression">[] | undefined {
  if (node.type === "MemberExpression") return ownPropertyAt(node, context) && [node];
  if (node.type !== "BinaryExpression" || !/^(?:[=!]==|&)$/.test(node.operator)) return constantOf(node) && [];
  const right = ownMembersIn(node.right, context);
  const left = right && ownMembersIn(node.left, context);
  return left && [...left, ...right];
}

/** The operand of the first `?.`. */
function startOfChain({ expression }: NodeOf<"ChainExpression">): Expression {
  let start: Node = expression;
  for (let link: Node = expression; link.type === "MemberExpression" || link.type === "CallExpression";) {
    const operand: Node = link.type === "MemberExpression" ? link.object : link.callee;
    if (link.optional) start = operand;
    link = operand;
  }
  return start as Expression;
}

/**
 * Pairs each read of a variable that is `known` to be constant with its literal. That pays only where all reads go, or
 * where the variable never has another value.
 */
export function planReads(
  binding: Binding,
  known: ReadonlyMap<Identifier, Constant>,
  solver: Solver,
  context: Context,
): [Identifier, Expression][] {
  const reads = binding.reads.flatMap((use): [Identifier, Expression][] => {
    const constant = known.get(use);
    const literal = constant && literalFor(constant.value, use.start);
    return literal && mayReplace(use, literal, context) ? [[use, literal]] : [];
  });
  const [first] = reads;
  if (!first || binding.declarations.some((each) => wouldLoseHint(parentOf(each), context))) return [];
  const initial = definitionOf(binding)?.value;
  if (initial && throwsOnlyIfUsed(initial)) return [];
  const only = onlyValueOf(solver.variable(binding).assigned.values);
  const losesAll = reads.length === binding.reads.length && !binding.isExported;
  const pays = reads.every(([, literal]) => isNoLongerThanName(literal))
    ? losesAll || only !== undefined
    : losesAll && only !== undefined && goesWithReads(binding, only) && isWorthCopying(first[1], reads.length, context);
  return pays ? reads : [];
}

/** Whether the value goes once its reads have. An argument stays in its call, and so may code that builds a string. */
function goesWithReads({ kind }: Binding, { value }: Constant): boolean {
  return kind !== "parameter" && typeof value !== "string";
}

// A read that may come before its declaration may throw:
//   log(limit);  let limit = 1;
function mayReplace(use: Identifier, literal: Expression, context: Context): boolean {
  const isInitialized = use.isInitialized === true || use.binding?.kind === "var";
  return isInitialized && !constantOf(use) && !isOperandOf(use, "delete") && !whyNotReplaced(use, literal, context);
}

// A store into a variable that has held an object lets go of that:
//   let rows = load();  rows = null;
/** The assignments of a variable that nothing reads any more. */
export function planDeadStores(binding: Binding, solver: Solver, context: Context): NodeOf<"AssignmentExpression">[] {
  const { kind, reads, writes, isExported } = binding;
  if (reads.length > 0 || writes.length === 0 || isExported || (kind !== "var" && kind !== "let")) return [];
  if (!solver.isTracked(binding) || !isExact(solver.variable(binding).assigned.values)) return [];
  const stores = writes.flatMap((write) => {
    const store = parentOf(write);
    if (store.type !== "AssignmentExpression" || store.operator !== "=" || (kind === "let" && !write.isInitialized))
      return [];
    return (whyNotReplaced(store, store.right, context) ?? whyNotRemoved(store, context, [store.right])) ? [] : store;
  });
  return stores.length === writes.length ? stores : [];
}

/** The value with which a parameter starts at every call. */
export function constantOfParameter({ fn, passed }: SolverCallee, index: number): Constant | undefined {
  const [parameter, given] = [fn.params[index], passed[index]?.values];
  if (!given || parameter?.type === "RestElement") return undefined;
  if (parameter?.type !== "AssignmentPattern" || !given.constants.includes(undefined)) return onlyValueOf(given);
  const fallback = constantOf(parameter.right);
  return fallback && onlyValueOf(union(filter(given, "defined", true), setOf(fallback.value)));
}
