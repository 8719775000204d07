// The cost model of moves: which of the safe ones make gzip(minify(code)) smaller.
import { areWithin } from "../../analysis/distance.js";
import { isFunction, type Node } from "../../syntax/tree/nodes.js";
import { countNodes } from "../../syntax/tree/walk.js";
import type { Context } from "../context.js";

export function paysToMoveToCall({ policy }: Context): boolean {
  return policy.everything || policy.movesToCalls;
}

/** This many names and literals, once minified, fill about half of gzip's window. */
const COMPRESSION_REACH = 2_400;

export function paysToMove(code: Node, use: Node, { policy, facts }: Context): boolean {
  if (policy.everything) return true;
  if (!isFunction(code) && !policy.movesValues) return false;
  // Code compresses well against its neighbours. Moving much of it far away costs more than removing a name saves.
  return isNoLargerThan(policy.maxFarMoveSize, code) || areWithin(COMPRESSION_REACH, code, use, facts.source);
}

function isNoLargerThan(size: number, code: Node): boolean {
  return size === Infinity || countNodes(code, size + 1, { entersFunctions: true }) <= size;
}
