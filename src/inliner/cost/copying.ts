// The cost model of constant propagation: whether copies of a value make gzip(minify(code)) smaller than a variable
// does.
import type { Node } from "../../syntax/tree/nodes.js";
import type { Context } from "../context.js";
import { NAME_LENGTH, weightOf } from "./weight.js";

/** What `name=` and a comma cost in a declaration. */
const DECLARATION_WEIGHT = 4;

/** Whether `count` copies of a value are no larger than a variable for it. */
export function isWorthCopying(value: Node, count: number, { policy }: Context): boolean {
  if (count <= 1 || value.type === "Identifier" || value.type === "ThisExpression") return true;
  const weight = weightOf(value);
  return weight * count <= weight + DECLARATION_WEIGHT + policy.nameWeight * count;
}

/** Whether copying a value pays even though its variable stays. */
export function isNoLongerThanName(value: Node): boolean {
  return weightOf(value) <= Math.ceil(NAME_LENGTH);
}

/** With this many copies for each use that keeps the variable, copying gains nearly as much as if the variable went. */
const COPIES_FOR_EACH_USE_LEFT = 3;

export function replacesMostUses(copies: number, uses: number): boolean {
  return copies >= COPIES_FOR_EACH_USE_LEFT * (uses - copies);
}
