// Small questions about the code around the use of an import or of an exports object.
import { quotedIfNeeded } from "../../analysis/module-entries.js";
import { constantOf } from "../../analysis/values.js";
import { isOperandOf, isTarget, propertyName, type Node, type NodeOf } from "../../syntax/tree/nodes.js";

/** The text of a string or of a template without substitutions. */
export function stringValueOf(node: Node | undefined): string | undefined {
  if (node?.type === "Literal") return typeof node.value === "string" ? node.value : undefined;
  const isPlain = node?.type === "TemplateLiteral" && node.expressions.length === 0;
  return isPlain ? (node.quasis[0]?.value.cooked ?? undefined) : undefined;
}

/** If a node is the object in `object.name`, gives that member access and its name. */
export function memberOf(object: Node): { node: NodeOf<"MemberExpression">; name: string } | undefined {
  const node = object.parent;
  if (node?.type !== "MemberExpression" || node.object !== object || node.optional) return undefined;
  const name = propertyName(node);
  return name === undefined || name === "__proto__" ? undefined : { node, name: quotedIfNeeded(name) };
}

export function isChanged(member: Node): boolean {
  return isTarget(member) || isOperandOf(member, "delete");
}

/** Whether a node is an operand of `==`, `!=`, `===` or `!==`. */
export function isCompared({ parent }: Node): boolean {
  return parent?.type === "BinaryExpression" && /^[=!]==?$/.test(parent.operator);
}

export function isComparedWithConstant(node: Node): boolean {
  if (!isCompared(node)) return false;
  const { left, right } = node.parent as NodeOf<"BinaryExpression">;
  return constantOf(left === node ? right : left) !== undefined;
}

export function isShorthand({ parent }: Node): boolean {
  return parent?.type === "Property" && parent.shorthand;
}
