// The plan for replacing one call by the body of its function.
import type { Binding } from "../../../analysis/binding.js";
import type { BoundCall } from "./call-site.js";
import type { Lift } from "./lifting.js";
import type { LocalPlacement } from "./local-placement.js";
import type { ResultStrategy } from "./result.js";

/** The body replaces the call as one expression. Its variables, if any, are declared before the call's statement. */
export interface ExpressionInlining extends BoundCall {
  form: "expression";
  /** The `var`s that must be set to `undefined` first, since they could hold a value from an earlier iteration. */
  reset: Binding[];
}

/** The body becomes statements, which replace the call's statement or stand before it. */
export interface BlockInlining extends BoundCall {
  form: "block";
  lift: Lift;
  placement: LocalPlacement;
  resultStrategy: ResultStrategy;
  /** The body is a labelled block, which each `return` leaves by a `break`. */
  hasLabel: boolean;
}

export type Inlining = ExpressionInlining | BlockInlining;
