// The places at which the solver may find dead code. Their cells tell whether it has, once it is at its fixed point.
import type { Node, NodeOf } from "../../../syntax/tree/nodes.js";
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

/** Whether the test of a choice always passes or always fails, if it does either. */
export function outcomeOf({ value, test }: Fork & { kind: "choice" }): boolean | undefined {
  const mayPass = mayGive(value.values, test, true);
  return mayPass === mayGive(value.values, test, false) ? undefined : mayPass;
}
