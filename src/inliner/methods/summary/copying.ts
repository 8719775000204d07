// Tells a listing whose names are only used to copy properties from one whose names may show.
import { enclosingFunctionOf, type Binding } from "../../../analysis/binding.js";
import { someOf } from "../../../analysis/flow/search.js";
import { memberName } from "../../../analysis/keys.js";
import { constantOf } from "../../../analysis/values.js";
import { parentOf, type Node } from "../../../syntax/tree/nodes.js";
import { closedSinksOf, type CallNode } from "../flow/answers.js";
import { withAliases, type ValueFlow } from "../flow/value-flow.js";

/**
 * Whether each listed name only leads from a property to one of the same name, or is taken for an index. A method
 * that nothing calls is then missed by nobody, unless the copy is listed in turn:
 *   for (const key of Object.getOwnPropertyNames(source)) flat[key] = source[key];
 */
export function onlyCopies(listing: CallNode, flow: ValueFlow): boolean {
  const list = closedSinksOf(flow.sinksOf([listing]));
  if (!list || list.isStored || list.platformArguments.length > 0) return false;
  const keys = list.uses.map(keyTakenAt);
  if (keys.includes(undefined)) return false;
  const names = closedSinksOf(flow.sinksOf(keys.flatMap((each) => each ?? [])));
  if (!names || names.isStored || !names.platformArguments.every(({ callee }) => /^hasOwn(?:Property)?$/.test(callee)))
    return false;
  const roles = names.uses.map((use) => roleOfKey(use, flow));
  return roles.includes("copy") && !roles.includes(undefined);
}

/** The variable that gets each name, where a use of the list is a loop over it. */
function keyTakenAt(use: Node): Binding[] | undefined {
  const parent = parentOf(use);
  const call = parent.parent;
  const method = parent.type === "MemberExpression" && call?.type === "CallExpression" && memberName(parent);
  if (method === "push") return [];
  const callback = method === "forEach" && call?.type === "CallExpression" ? call.arguments[0] : undefined;
  const head = parent.type === "ForOfStatement" && parent.left.type === "VariableDeclaration" ? parent.left : undefined;
  const key =
    callback && "params" in callback && callback.params.length === 1 ? callback.params[0] : head?.declarations[0]?.id;
  return key?.type === "Identifier" && key.binding ? [key.binding] : undefined;
}

function roleOfKey(key: Node, flow: ValueFlow): "copy" | "test" | undefined {
  const parent = parentOf(key);
  if (parent.type === "UnaryExpression") return parent.operator === "+" ? "copy" : "test";
  if (parent.type === "BinaryExpression") return /^(?:[=!]==?|in)$/.test(parent.operator) ? "test" : undefined;
  const assignment = parent.type === "MemberExpression" && parent.property === key ? parent.parent : undefined;
  if (assignment?.type !== "AssignmentExpression" || assignment.left.type !== "MemberExpression") return undefined;
  const { left, right } = assignment;
  if (isEnumerated(left.object, flow)) return undefined;
  if (constantOf(right)) return "test";
  return right.type === "MemberExpression" && isSameKey(left.property, right.property) ? "copy" : undefined;
}

function isSameKey(a: Node, b: Node): boolean {
  return a.type === "Identifier" && b.type === "Identifier" && a.binding !== undefined && a.binding === b.binding;
}

const SHOWS_KEYS = /^(?:keys|values|entries|getOwnPropertyNames|ownKeys|log)$/;

/** Whether the copy is someone else's object, or is listed by the function that makes it or by a caller of that. */
function isEnumerated(copy: Node, flow: ValueFlow): boolean {
  if (copy.type !== "Identifier" || !copy.binding || copy.binding.kind === "parameter") return true;
  const { reads } = copy.binding;
  const isReturned = reads.some(({ parent }) => parent?.type === "ReturnStatement");
  const calls = isReturned ? someOf(flow.callsOf(enclosingFunctionOf(copy))) : [];
  return [...reads, ...calls.flatMap(({ node }) => withAliases(node))].some(({ parent }) => {
    const callee = parent?.type === "CallExpression" ? parent.callee : undefined;
    return callee?.type === "MemberExpression"
      ? SHOWS_KEYS.test(memberName(callee) ?? "")
      : parent?.type === "ForInStatement";
  });
}
