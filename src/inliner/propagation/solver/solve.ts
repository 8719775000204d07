// Sparse conditional constant propagation, across functions. It starts from "nothing runs, and nothing has a value",
// and adds what the top level leads to. So what is absent at the end is absent in every run.
import type { Facts } from "../../../analysis/facts.js";
import { isFunction, type Node } from "../../../syntax/tree/nodes.js";
import { walk } from "../../../syntax/tree/walk.js";
import { finalCell, REACHED, UNKNOWN } from "./cells.js";
import { TooDeep } from "./expressions.js";
import { Path } from "./path.js";
import type { Premises } from "./premises.js";
import { Solver } from "./solver.js";
import { Statements } from "./statements.js";

export function solve(facts: Facts, premises: Premises = {}): Solver {
  const solver: Solver = new Solver(facts, premises, (code) => {
    const [forks, expressions] = [solver.forks.length, solver.expressions.length];
    try {
      new Statements(new Path(solver, code)).walk();
      if (facts.dynamicNodes.get(code) !== "asm") return;
    } catch (error) {
      if (!(error instanceof TooDeep)) throw error;
      giveUpOn(code, solver);
    }
    // Nothing is changed in asm.js, or in code that the walk has given up on.
    solver.forks.length = forks;
    solver.expressions.length = expressions;
  });
  solver.enter(facts.program, REACHED);
  solver.noteMakers(facts.program, REACHED);
  for (const [binding, { listed, others }] of premises.callers ?? []) {
    const { callee } = solver.variable(binding);
    if (callee) solver.call(callee, { listed: listed.map(finalCell), others: finalCell(others) }, REACHED);
  }
  solver.run();
  return solver;
}

/** Assumes that all code in a function runs, with any values. */
function giveUpOn(code: Node, solver: Solver): void {
  if (isFunction(code)) solver.flow(UNKNOWN, solver.callee(code).results, REACHED);
  walk(code, (node) => {
    solver.noteMakers(node, REACHED);
    solver.flow(UNKNOWN, solver.locationAt(node) ?? UNKNOWN, REACHED);
    if (node.type === "Identifier" && node.binding) solver.giveUpOn(node.binding, node.role !== "read");
    else if (node === code) return true;
    else if (isFunction(node)) solver.escape(solver.callee(node), REACHED);
    else if (node.type === "StaticBlock" || node.type === "PropertyDefinition") solver.enter(node, REACHED);
    return !isFunction(node);
  });
}
