// Removes the code that no run can reach, and replaces each expression that has only one value by that value.
import type { Binding } from "../../analysis/binding.js";
import { namedFunctionOf } from "../../analysis/call-sites.js";
import { holderOf } from "../../analysis/calls.js";
import type { Constant } from "../../analysis/values.js";
import { voidZero } from "../../syntax/tree/build.js";
import { contains, statementAround } from "../../syntax/tree/nodes.js";
import type { Expression, Identifier, Node, NodeOf } from "../../syntax/tree/nodes.js";
import { place } from "../editor/place.js";
import { declarationOf, prune } from "../folding/rewrite.js";
import { subjectOfVariable } from "../log.js";
import { noticesAboutVersions } from "../packages/versions.js";
import { calleeOf } from "../parameters/callee.js";
import { planConstantParameter } from "../parameters/plan.js";
import { applyChange } from "../parameters/rewrite.js";
import type { Rewrite, RewriteContext } from "../rewrite.js";
import { probeDeadCode } from "./audit.js";
import { constantOfParameter, planDeadStores, planFolding, planReads } from "./constants.js";
import { deadStatementsFrom, planCaseRemoval, planDeadCodeRemoval, planDeadFunctions } from "./dead-code.js";
import { premisesFromFacts, premisesFromLink } from "./premises.js";
import { outcomeOf, type CaseFinding, type Fork } from "./solver/forks.js";
import { solve } from "./solver/solve.js";
import type { Solver } from "./solver/solver.js";
import { onlyValueOf } from "./solver/value-set.js";

/** The solver walks the whole text, so it runs only once the other rewrites have nothing left to do. */
export function propagation(): Rewrite {
  let hasProbed = false;
  return {
    start(context) {
      context.log.notices.push(...noticesAboutVersions(context));
    },
    atFixedPoint(context) {
      if (context.markedOnly || !context.types.allowsNewShapes || hasProbed) return;
      const { facts, editor, wholeProgram } = context;
      const { clock } = editor;
      const proved = premisesFromLink(context);
      const solveWithFacts = () => solve(facts, { ...proved, ...premisesFromFacts(context) });
      apply(wholeProgram?.audit ? solve(facts, proved) : solveWithFacts(), context);
      hasProbed = wholeProgram?.audit === true && editor.clock === clock;
      if (hasProbed) probeDeadCode(solveWithFacts().forks, context);
    },
  };
}

function apply(solver: Solver, context: RewriteContext): void {
  foldOperations(solver, context);
  for (const fork of solver.forks)
    if (!fork.reach.isEmpty && isInTree(fork.node, context)) removeDeadPart(fork, context);
  removeDeadFunctions(solver, context);
  removeConstantParameters(solver, context);
  replaceReads(solver, context);
  for (const binding of context.facts.bindings)
    for (const store of planDeadStores(binding, solver, context)) place(store, store.right, context);
}

function isInTree(node: Node, { facts }: RewriteContext): boolean {
  return contains(facts.program, node);
}

function removeDeadPart(fork: Fork, context: RewriteContext): void {
  if (fork.kind === "choice") {
    const passes = outcomeOf(fork);
    if (passes !== undefined) prune(fork.node, context, passes);
  } else if (fork.kind === "switch") {
    for (const each of fork.cases) if (each.picked.isEmpty) removeCase(each, fork.node, context);
  } else if (fork.start.isEmpty) {
    for (const dead of deadStatementsFrom(fork.node)) {
      const hoisted = planDeadCodeRemoval(dead, context);
      if (hoisted) context.editor.splice(dead, declarationOf(hoisted, dead, context));
    }
  }
}

function removeCase(finding: CaseFinding, choice: NodeOf<"SwitchStatement">, context: RewriteContext): void {
  const { editor } = context;
  const removal = planCaseRemoval(finding, choice.cases, context);
  if (!removal) return;
  if ("hoisted" in removal) {
    editor.removeItem(finding.node);
    return editor.insertBefore(choice, declarationOf(removal.hoisted, choice, context));
  }
  const test = removal.previous.test as Expression;
  editor.swap(test, voidZero(test.start));
  editor.replace(finding.node.test as Expression, test);
  editor.removeItem(removal.previous);
}

function removeDeadFunctions(solver: Solver, context: RewriteContext): void {
  for (const definition of planDeadFunctions(solver, context)) {
    context.log.recordFor(definition, "removed", () => {
      context.editor.removeDeclaration(definition.declaration);
      return [];
    });
  }
}

function removeConstantParameters(solver: Solver, context: RewriteContext): void {
  for (const solved of solver.callees.values()) {
    // From the last, so that the indexes of the others hold.
    for (let index = solved.hasEscaped ? -1 : solved.passed.length - 1; index >= 0; index--) {
      const constant = constantOfParameter(solved, index);
      const holder = constant && isInTree(solved.fn, context) ? holderOf(solved.fn) : undefined;
      const definition = holder && namedFunctionOf(holder);
      const callee = definition && calleeOf(definition, context);
      const change = constant && callee && planConstantParameter(callee, index, constant, context);
      if (change) applyChange(change, callee, context);
    }
  }
}

function foldOperations({ expressions }: Solver, context: RewriteContext): void {
  for (const { node, value } of expressions.toReversed()) {
    const constant = node.type === "Identifier" ? undefined : onlyValueOf(value.values);
    const folded = constant && isInTree(node, context) && planFolding(node, constant, context);
    if (folded) place(node, folded, context);
  }
}

function replaceReads(solver: Solver, context: RewriteContext): void {
  const reads = new Map<Identifier, Constant>();
  for (const { node, value } of solver.expressions) {
    const constant = onlyValueOf(value.values);
    if (constant && node.type === "Identifier" && node.role === "read") reads.set(node, constant);
  }
  for (const binding of new Set([...reads.keys()].map((use) => use.binding as Binding))) {
    const plan = planReads(binding, reads, solver, context);
    const [declared] = binding.declarations;
    if (!plan[0] || !declared) continue;
    const site = statementAround(plan[0][0]);
    context.log.record(subjectOfVariable(binding.name, declared.start), "constant", [site], () => {
      for (const [use, literal] of plan) place(use, literal, context);
      return [site];
    });
  }
}
