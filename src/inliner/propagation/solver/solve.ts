// Sparse conditional constant propagation, across functions. It starts from "nothing runs, and nothing has a value", and
// adds what the top level leads to. So what is absent at the end is absent in every run.
import type { Facts } from "../../../analysis/facts.js";
import { isFunction, type Node } from "../../../syntax/tree/nodes.js";
import { walk } from "../../../syntax/tree/walk.js";
import { REACHED, UNKNOWN } from "./cells.js";
import { TooDeep } from "./expressions.js";
import type { Findings } from "./forks.js";
import { Path } from "./path.js";
import { Program } from "./program.js";
import { Statements } from "./statements.js";

export interface Solution extends Findings {
  program: Program;
}

export function solve(facts: Facts): Solution {
  const findings: Findings = { forks: [], values: [] };
  const program: Program = new Program(facts, (code) => {
    const [forks, values] = [findings.forks.length, findings.values.length];
    try {
      new Statements(new Path(program, findings, code)).walk();
      if (facts.dynamicNodes.get(code) !== "asm") return;
    } catch (error) {
      if (!(error instanceof TooDeep)) throw error;
      giveUpOn(code, program);
    }
    findings.forks.length = forks;
    findings.values.length = values;
  });
  program.enter(facts.program, REACHED);
  program.run();
  return { ...findings, program };
}

/** Takes it that all of a function runs, with any values. */
function giveUpOn(code: Node, program: Program): void {
  if (isFunction(code)) program.flow(UNKNOWN, program.callee(code).results, REACHED);
  walk(code, (node) => {
    if (node.type === "Identifier" && node.binding) program.giveUpOn(node.binding, node.role !== "read");
    else if (node === code) return true;
    else if (isFunction(node)) program.escape(program.callee(node), REACHED);
    else if (node.type === "StaticBlock" || node.type === "PropertyDefinition") program.enter(node, REACHED);
    return !isFunction(node);
  });
}
