// Removes the code that no run can reach, and puts constants where nothing else can be.
import type { Binding } from "../../analysis/binding.js";
import { namedFunctionOf } from "../../analysis/call-sites.js";
import { holderOf } from "../../analysis/calls.js";
import type { Constant } from "../../analysis/values.js";
import { voidZero } from "../../syntax/tree/build.js";
import { contains, statementAround } from "../../syntax/tree/nodes.js";
import type { Expression, Identifier, Node, NodeOf } from "../../syntax/tree/nodes.js";
import { place } from "../editor/place.js";
import { declarationOf, prune } from "../folding/rewrite.js";
import { calleeOf } from "../parameters/callee.js";
import { planConstantParameter } from "../parameters/plan.js";
import { applyChange } from "../parameters/rewrite.js";
import type { Rewrite, RewriteContext } from "../rewrite.js";
import { constantOfParameter, planDeadStores, planFolding, planReads } from "./constants.js";
import { deadStatementsFrom, planCaseRemoval, planDeadFunctions, planRemoval } from "./dead-code.js";
import type { CaseFinding, Fork } from "./solver/forks.js";
import type { Program } from "./solver/program.js";
import { solve, type Solution } from "./solver/solve.js";
import { filter, isEmpty, onlyValueOf } from "./solver/value-set.js";

/** It walks the whole text, so it waits until the other rewrites have nothing left to do. */
export const propagation: Rewrite = {
  end(context) {
    if (context.markedOnly || !context.types.allowsNewShapes) return;
    const solution = solve(context.facts);
    const { program } = solution;
    for (const fork of solution.forks)
      if (isInTree(fork.node, context) && !fork.reach.isEmpty) removeDeadPart(fork, context);
    removeDeadFunctions(program, context);
    removeConstantParameters(program, context);
    placeConstants(solution, context);
    for (const binding of context.facts.bindings) removeDeadStores(binding, program, context);
  },
};

function isInTree(node: Node, { facts }: RewriteContext): boolean {
  return contains(facts.program, node);
}

function removeDeadPart(fork: Fork, context: RewriteContext): void {
  if (fork.kind === "choice") {
    const isOpen = (passes: boolean) => !isEmpty(filter(fork.value.values, fork.test, passes));
    if (isOpen(true) !== isOpen(false)) prune(fork.node, context, isOpen(true));
  } else if (fork.kind === "switch") {
    for (const each of fork.cases) if (each.picked.isEmpty) removeCase(each, fork.node, context);
  } else if (fork.start.isEmpty) {
    for (const dead of deadStatementsFrom(fork.node)) {
      const hoisted = planRemoval(dead, context);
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

function removeDeadFunctions(program: Program, context: RewriteContext): void {
  for (const definition of planDeadFunctions(program, context)) {
    context.log.recordFor(definition, "removed", () => {
      context.editor.removeDeclaration(definition.declaration);
      return [];
    });
  }
}

function removeConstantParameters(program: Program, context: RewriteContext): void {
  for (const solved of program.callees.values()) {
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

function placeConstants({ values, program }: Solution, context: RewriteContext): void {
  const reads = new Map<Identifier, Constant>();
  for (const { node, value } of values.toReversed()) {
    const constant = onlyValueOf(value.values);
    if (!constant || !isInTree(node, context)) continue;
    if (node.type === "Identifier") reads.set(node, constant);
    else {
      const folded = planFolding(node, constant, context);
      if (folded) place(node, folded, context);
    }
  }
  for (const binding of new Set([...reads.keys()].map((use) => use.binding as Binding))) {
    const plan = planReads(binding, reads, program, context);
    const [declared] = binding.declarations;
    if (!plan[0] || !declared) continue;
    const site = statementAround(plan[0][0]);
    const subject = { name: binding.name, kind: "variable", at: declared.start, valueAt: declared.start } as const;
    context.log.record(
      subject,
      "constant",
      () => [site],
      () => {
        for (const [use, literal] of plan) place(use, literal, context);
        return [site];
      },
    );
  }
}

function removeDeadStores(binding: Binding, program: Program, context: RewriteContext): void {
  for (const store of planDeadStores(binding, program, context)) place(store, store.right, context);
}
