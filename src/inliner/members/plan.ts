// Finds the properties of a function that are set and never read.
import type { Binding } from "../../analysis/binding.js";
import { canReachItself, onlyCalls } from "../../analysis/calls.js";
import { propertyName, type FunctionNode, type NodeOf } from "../../syntax/tree/nodes.js";
import type { Context } from "../context.js";
import { whyNotReplaced } from "../gate.js";

/** Setting these throws, or changes what a call does. */
const SPECIAL_PROPERTIES = new Set(["name", "length", "caller", "arguments", "__proto__", "call", "apply"]);

/** The assignments to properties of a function that is otherwise only called, so that nothing can read them. */
export function unreadProperties(
  binding: Binding,
  fn: FunctionNode,
  context: Context,
): NodeOf<"AssignmentExpression">[] {
  const assignments: NodeOf<"AssignmentExpression">[] = [];
  for (const use of binding.reads) {
    if (onlyCalls(use)) continue;
    const member = use.parent;
    const assignment = member?.parent;
    if (member?.type !== "MemberExpression" || member.object !== use || !use.isSet) return [];
    if (assignment?.type !== "AssignmentExpression" || assignment.left !== member || assignment.operator !== "=")
      return [];
    if (SPECIAL_PROPERTIES.has(propertyName(member) ?? "name")) return [];
    if (whyNotReplaced(assignment, assignment.right, context)) return [];
    assignments.push(assignment);
  }
  // Calling a generator reads its `prototype`, and these kinds inherit a `constructor` that cannot be set.
  return assignments.length > 0 && (fn.async || fn.generator || canReachItself(fn, context.facts)) ? [] : assignments;
}
