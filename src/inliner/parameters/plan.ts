// Decides what a function loses next: its result, a parameter, or the object around its options.
import type { Constant } from "../../analysis/values.js";
import type { Node } from "../../syntax/tree/nodes.js";
import type { Context } from "../context.js";
import type { Change } from "../log.js";
import { hasFixedSignature, type Callee } from "./callee.js";
import { planOptionsSplit, type OptionsSplit } from "./options-object.js";
import { planParameter, type ParameterRemoval } from "./parameter.js";
import { planResults, type DroppedResult } from "./result.js";

export type SignatureChange = Pick<Change, "name" | "form"> & { node: Node } & (
    { results: readonly DroppedResult[] } | { removal: ParameterRemoval } | { split: OptionsSplit }
  );

/** Plans one change at a time, since a change may remove a recursive call that the plan for the next would list. */
export function planSignatureChange(callee: Callee, context: Context): SignatureChange | undefined {
  const change = firstChangeOf(callee, context);
  // The gate is asked last, since it looks at every call and few functions have a change.
  return change && !hasFixedSignature(callee, context) ? change : undefined;
}

/** Plans to remove a parameter that starts with the same constant at every call. */
export function planConstantParameter(
  callee: Callee,
  index: number,
  constant: Constant,
  context: Context,
): SignatureChange | undefined {
  const removal = planParameter(callee, index, context, constant);
  return removal && !hasFixedSignature(callee, context) ? changeFor(removal) : undefined;
}

function changeFor(removal: ParameterRemoval): SignatureChange {
  const { form } = removal.replacement;
  return { name: removal.binding.name, node: removal.node, form: form === "local" ? "value" : form, removal };
}

function firstChangeOf(callee: Callee, context: Context): SignatureChange | undefined {
  const results = planResults(callee, context);
  const [first] = results;
  if (first) return { name: `(result of ${callee.binding.name})`, node: first.result, form: "removed", results };
  for (let index = callee.value.params.length - 1; index >= 0; index--) {
    const removal = planParameter(callee, index, context);
    if (removal) return changeFor(removal);
  }
  for (const index of callee.value.params.keys()) {
    const split = planOptionsSplit(callee, index, context);
    if (split) return { name: split.name, node: split.parameter, form: "members", split };
  }
  return undefined;
}
