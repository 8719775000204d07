// Finds the calls of a built-in such as `Object.getPrototypeOf`, under whatever name it is called.
import { someOf, type Holder } from "../../../analysis/flow/search.js";
import type { Node } from "../../../syntax/tree/nodes.js";
import type { TracedCall } from "../flow/answers.js";
import { callsAmong, type ValueFlow } from "../flow/value-flow.js";

/** Visits the calls of the members of a name, and once without a call for each member that may have other calls. */
export function forEachCall(
  name: string,
  flow: ValueFlow,
  visit: (site: Node, call: TracedCall | undefined) => void,
): void {
  for (const load of flow.loadsOf(name)) {
    const calls = callsAmong(flow.sinksOf([holderOfLoad(load)]));
    for (const call of someOf(calls)) visit(call.node, call);
    if (!calls.isComplete) visit(load, undefined);
  }
}

/** A member expression itself, or the variable that a pattern reads the member into. */
export function holderOfLoad(load: Node): Holder {
  const target = load.type === "Property" && load.value.type === "AssignmentPattern" ? load.value.left : undefined;
  const value = load.type === "Property" ? (target ?? load.value) : load;
  return (value.type === "Identifier" && value.binding) || value;
}
