// Measures sizes and distances in leaves of the tree, which are names and literals. Unlike a count of characters, that
// does not depend on layout or comments, and stays the same when the edited tree is printed and parsed again.
import type { SourceText } from "../syntax/text/source-text.js";
import { indexIn, parentOf, pathToRoot, rankedListAround, type Node } from "../syntax/tree/nodes.js";
import { childrenOf, pushChildren } from "../syntax/tree/walk.js";
import { operandListOf } from "./order.js";

/** Counts the leaves of a node, and stops at `limit`. */
export function leavesIn(root: Node, source: SourceText, limit: number): number {
  let count = 0;
  const stack = [root];
  for (let node = stack.pop(); node && count < limit; node = stack.pop()) {
    if (node.type === "Identifier" || node.type === "Literal") count++;
    else if (node.editedAt === undefined && !node.isNew) count += source.leavesIn(node);
    else if (node.type === "Program" || node.type === "BlockStatement")
      stack.push(...node.body.slice(0, limit - count));
    else pushChildren(node, stack);
  }
  return count;
}

/** Whether fewer than `limit` leaves lie between the starts of two nodes, of which neither holds the other. */
export function areWithin(limit: number, a: Node, b: Node, source: SourceText): boolean {
  const [pathA, pathB] = [pathToRoot(a).reverse(), pathToRoot(b).reverse()];
  const fork = pathA.findIndex((node, depth) => node !== pathB[depth]);
  if (fork < 1 || !pathB[fork]) return true;
  let left = limit;
  const spend = (list: readonly (Node | null)[], from: number, to: number) => {
    for (let index = from; index < to && left > 0; index++) {
      const node = list[index];
      if (node) left -= leavesIn(node, source, left);
    }
  };
  const [atA, atB] = [placeOf(pathA[fork] as Node), placeOf(pathB[fork] as Node)];
  const [first, second] = atA.index < atB.index ? [pathA, pathB] : [pathB, pathA];
  spend(atA.siblings, Math.min(atA.index, atB.index) + 1, Math.max(atA.index, atB.index));
  spend(first, first.length - 1, first.length);
  for (const { siblings, index } of first.slice(fork + 1).map(placeOf)) spend(siblings, index + 1, siblings.length);
  for (const { siblings, index } of second.slice(fork + 1).map(placeOf)) spend(siblings, 0, index);
  return left > 0;
}

/** The siblings of a node, and its index among them. Lists that can be long are not copied. */
function placeOf(node: Node): { siblings: readonly (Node | null)[]; index: number } {
  const parent = parentOf(node);
  const ranked = parent.type === "SwitchCase" ? undefined : rankedListAround(node);
  if (ranked) return { siblings: ranked, index: indexIn(ranked, node) };
  const operands = operandListOf(parent);
  const siblings = operands.length > 0 ? operands : childrenOf(parent);
  return { siblings, index: siblings.indexOf(node) };
}
