// Decides what may go of the code that the solver has not reached: cases, statements and functions.
import type { Binding } from "../../analysis/binding.js";
import { namedFunctionOf, type NamedFunction } from "../../analysis/call-sites.js";
import { holderOf } from "../../analysis/calls.js";
import { sideEffectsOf } from "../../analysis/purity.js";
import { append, reachableFrom } from "../../syntax/collections.js";
import { closest, contains, indexIn, isLexicalDeclaration, listAround } from "../../syntax/tree/nodes.js";
import type { Node, NodeOf } from "../../syntax/tree/nodes.js";
import { some } from "../../syntax/tree/walk.js";
import type { Context } from "../context.js";
import { hoistedFrom, mattersThoughDead } from "../folding/plan.js";
import { whyNotMoved, whyNotRemoved } from "../gate.js";
import { isMarked } from "../markers.js";
import type { CaseFinding } from "./solver/forks.js";
import type { Solver } from "./solver/solver.js";

type Case = NodeOf<"SwitchCase">;

/** The names that dead code declares for the function around it, if it may go. */
export function planDeadCodeRemoval(dead: Node, context: Context): Binding[] | undefined {
  const mustStay = mattersThoughDead(dead, context) || whyNotRemoved(dead, context) !== undefined;
  return mustStay ? undefined : hoistedFrom([dead], context.facts);
}

/** A case is removed with its statements, or, if an empty case falls into it, takes over the test of that one. */
type CaseRemoval = { hoisted: Binding[] } | { previous: Case };

/** Plans the removal of a case that the `switch` never jumps to. */
export function planCaseRemoval({ node, body }: CaseFinding, cases: Case[], context: Context): CaseRemoval | undefined {
  const { test, consequent } = node;
  if (test && sideEffectsOf(test).length > 0) return undefined;
  if (body.isEmpty || consequent.length === 0) {
    const hoisted = consequent.some(isLexicalDeclaration) ? undefined : planDeadCodeRemoval(node, context);
    return hoisted && { hoisted };
  }
  const previous = cases[cases.indexOf(node) - 1];
  if (!test || !previous?.test || previous.consequent.length > 0) return undefined;
  const refusal =
    whyNotRemoved(test, context) ?? whyNotRemoved(previous, context, [previous.test]) ?? whyNotMoved(previous, context);
  return refusal ? undefined : { previous };
}

/** The unreachable statements from `first` on that use a variable. The minifier drops the rest, such as a `break`. */
export function deadStatementsFrom(first: Node): Node[] {
  const list = listAround(first) ?? [];
  const usesVariable = (node: Node) => node.type === "Identifier" && node.role !== undefined && node.role !== "declare";
  const isPlain = (each: Node) => !isLexicalDeclaration(each) && !each.type.startsWith("Export");
  return list.slice(indexIn(list, first)).filter((each) => isPlain(each) && some(each, usesVariable));
}

/** The functions that never run, and that only other such functions refer to. */
export function planDeadFunctions({ callees, entered }: Solver, context: Context): NamedFunction[] {
  const dead = new Map<Node, NamedFunction>();
  for (const { fn, isPrivate } of callees.values()) {
    const holder = isPrivate && !entered.has(fn) && contains(context.facts.program, fn) ? holderOf(fn) : undefined;
    const definition = holder && namedFunctionOf(holder);
    if (!definition || whyNotRemoved(definition.declaration, context)) continue;
    if (context.remove || !isMarked(definition, context)) dead.set(fn, definition);
  }
  const namedByLiveCode: Node[] = [];
  const namedBy = new Map<Node, Node[]>();
  for (const [fn, { binding }] of dead) {
    for (const read of binding.reads) {
      const user = closest(read, (at) => dead.has(at));
      if (!user) namedByLiveCode.push(fn);
      else append(namedBy, user, fn);
    }
  }
  const staying = reachableFrom(namedByLiveCode, (fn) => namedBy.get(fn) ?? []);
  return [...dead.values()].filter(({ value }) => !staying.has(value));
}
