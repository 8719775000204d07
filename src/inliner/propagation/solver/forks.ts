// What the walk notes for the plan. The cells have their final values once the network has run.
import type { Expression, Node, NodeOf } from "../../../syntax/tree/nodes.js";
import type { Choice } from "../../folding/plan.js";
import type { Cell, Reach } from "./cells.js";
import { filter, isEmpty, type Test } from "./value-set.js";

export interface CaseFinding {
  node: NodeOf<"SwitchCase">;
  /** Where the `switch` picks this case. */
  picked: Reach;
  /** The start of its statements, which the case before it may fall into. */
  body: Reach;
}

/** A place where code may turn out not to run, although what leads to it, `reach`, is reached. */
export type Fork = { reach: Reach } & (
  | { kind: "choice"; node: Choice; value: Cell; test: Test }
  | { kind: "switch"; node: NodeOf<"SwitchStatement">; cases: CaseFinding[] }
  /** `start` is the point in front of a statement, and `reach` that in front of the one before it. */
  | { kind: "statement"; node: Node; start: Reach }
);

export interface SolverFindings {
  /** Outer code comes first. */
  forks: Fork[];
  /** The expressions whose values may be few. Operands come first. */
  values: { node: Expression; value: Cell }[];
}

/** Whether the test of a choice always passes or always fails, if it does either. */
export function outcomeOf({ value, test }: Fork & { kind: "choice" }): boolean | undefined {
  const isOpen = (passes: boolean) => !isEmpty(filter(value.values, test, passes));
  return isOpen(true) === isOpen(false) ? undefined : isOpen(true);
}
