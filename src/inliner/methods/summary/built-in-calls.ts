// Finds the calls of a built-in such as `Object.getPrototypeOf`, under whatever name it is called.
import { bindingOf } from "../../../analysis/binding.js";
import { someOf, type Holder } from "../../../analysis/flow/search.js";
import { parentOf, type Node } from "../../../syntax/tree/nodes.js";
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
  const value = load.type === "Property" ? load.value : load;
  const target = value.type === "AssignmentPattern" ? value.left : value;
  return bindingOf(target) ?? target;
}

/** The object of a member expression, or the pattern that stands for the object. */
export function objectOfLoad(load: Node): Node {
  return load.type === "MemberExpression" ? load.object : parentOf(load);
}
