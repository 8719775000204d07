// What the solver records for the rewrite: possibly dead code and possibly constant values. Their cells decide which
// really are, once the solver has reached its fixed point.
import type { Expression, Node, NodeOf } from "../../../syntax/tree/nodes.js";
import type { Choice } from "../../folding/plan.js";
import type { Cell, Reach } from "./cells.js";
import { mayGive, type Test } from "./value-set.js";

export interface CaseFinding {
  node: NodeOf<"SwitchCase">;
  /** Reached if the `switch` may jump to this case. */
  picked: Reach;
  /** The start of its statements, which the case before it may fall into. */
  body: Reach;
}

/** A place where code may turn out not to run, although the point before it, `reach`, is reached. */
export type Fork = { reach: Reach } & (
  | { kind: "choice"; node: Choice; value: Cell; test: Test }
  | { kind: "switch"; node: NodeOf<"SwitchStatement">; cases: CaseFinding[] }
  /** `start` is the point in front of a statement, and `reach` that in front of the one before it. */
  | { kind: "statement"; node: Node; start: Reach }
);

export interface SolverFindings {
  /** Outer code comes before the code inside it. */
  forks: Fork[];
  /** The expressions that may turn out to have one value. An operand comes before its operation. */
  values: { node: Expression; value: Cell }[];
}

/** Whether the test of a choice always passes or always fails, if it does either. */
export function outcomeOf({ value, test }: Fork & { kind: "choice" }): boolean | undefined {
  const mayPass = mayGive(value.values, test, true);
  return mayPass === mayGive(value.values, test, false) ? undefined : mayPass;
}
