// TypeScript reads two comparisons as one call with type arguments, where the second goes on with a parenthesis:
//   log(a < b, c > (d + 1) * 2)    is    log(a<b, c>(d + 1) * 2)
import type { SourceText } from "../syntax/text/source-text.js";
import type { Node } from "../syntax/tree/nodes.js";
import { childrenOf, some } from "../syntax/tree/walk.js";

/** Whether a `<` in the node would pair up with a later `>`, unless the node is put in parentheses. */
export function opensTypeArguments(node: Node, source: SourceText): boolean {
  if (!source.isTyped || node.type === "SpreadElement") return false;
  const item = node.parent?.type === "SpreadElement" ? node.parent : node;
  const { parent } = item;
  if (!parent || !continuesType(parent) || !some(node, isLessThan, hasBareOperands)) return false;
  const items = childrenOf(parent);
  const later = items.slice(items.indexOf(item) + 1);
  const closes = (each: Node) => mayCloseTypeArguments(each, source);
  return later.length > 0 && (closes(parent) || later.some((each) => some(each, closes, hasBareOperands)));
}

/** Whether the separators of a node's operands (`,`, `|`, `&`, `>`) could also stand in type arguments. */
function continuesType(node: Node): boolean {
  if (node.type === "BinaryExpression") return /^(?:[|&]|>+)$/.test(node.operator);
  return /^(?:Call|New|Array|Sequence)Expression$/.test(node.type);
}

/** Whether a node's operands stand without brackets around them, so that a `<` or `>` in one is exposed. */
function hasBareOperands({ type }: Node): boolean {
  return /^(?:Binary|Logical|Conditional|Assignment|Yield|ArrowFunction)Expression$|^SpreadElement$/.test(type);
}

function isLessThan(node: Node): boolean {
  return node.type === "BinaryExpression" && node.operator === "<";
}

/** Whether a node is a `>` that may precede what follows type arguments: `(`, a template, `<` or a line break. */
function mayCloseTypeArguments(node: Node, source: SourceText): boolean {
  if (node.type !== "BinaryExpression" || !/^>+$/.test(node.operator)) return false;
  const { right } = node;
  if (node.isNew || right.isNew || right.slot || right.editedAt !== undefined) return true;
  const { start } = right.outer ?? right;
  return /[(`<]/.test(source.text.charAt(start)) || source.startsLine(start);
}
