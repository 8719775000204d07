// The plan for replacing one call by the body of its function.
import type { Binding } from "../../../analysis/binding.js";
import type { BoundCall } from "./call-site.js";
import type { Lift } from "./lifting.js";
import type { LocalPlacement } from "./local-placement.js";
import type { ResultStrategy } from "./result.js";

/** The body stands at the call as one expression. Any variables are declared before the statement. */
export interface ExpressionInlining extends BoundCall {
  form: "expression";
  reset: Binding[];
}

export interface BlockInlining extends BoundCall {
  form: "block";
  lift: Lift;
  placement: LocalPlacement;
  resultStrategy: ResultStrategy;
  hasLabel: boolean;
}

export type Inlining = ExpressionInlining | BlockInlining;
