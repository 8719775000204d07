// Measures nesting depth by how much stack a recursive parser needs for it.
import { isFunction, type Node } from "../syntax/tree/nodes.js";
import { pushChildren } from "../syntax/tree/walk.js";
import { bodyOf } from "./body.js";

/** Parsers read `a + b + c` and `else if` without growing their stack by much, so such a link counts for little. */
const LINK_DEPTH = 1 / 12;

function depthWithin(parent: Node, child: Node): number {
  const { type } = parent;
  const isLink =
    type === "IfStatement"
      ? parent.alternate === child && child.type === "IfStatement"
      : (type === "BinaryExpression" || type === "LogicalExpression") && parent.left === child;
  return isLink ? LINK_DEPTH : 1;
}

export function depthOf(node: Node): number {
  let depth = 0;
  for (let at = node; at.parent; at = at.parent) depth += depthWithin(at.parent, at);
  return depth;
}

/** The depth of the deepest node under `root`. It is never more than the number of nodes. */
export function heightOf(root: Node): number {
  return isFunction(root) ? (bodyOf(root).height ??= measure(root)) : measure(root);
}

function measure(root: Node): number {
  const [stack, depths] = [[root], [0]];
  let height = 0;
  for (let node = stack.pop(); node; node = stack.pop()) {
    const depth = depths.pop() ?? 0;
    const isNested = node !== root && isFunction(node);
    height = Math.max(height, isNested ? depth + heightOf(node) : depth);
    if (!isNested) pushChildren(node, stack);
    while (depths.length < stack.length) depths.push(depth + depthWithin(node, stack[depths.length] as Node));
  }
  return height;
}
