// What the solver may be told beyond what the text shows.
import type { Binding } from "../../../analysis/binding.js";
import type { Node } from "../../../syntax/tree/nodes.js";
import { union, type ValueSet } from "./value-set.js";

export interface Premises {
  /** What is known of some imports. */
  imports?: ReadonlyMap<Binding, ExportValues>;
  /** For the exported functions that other texts only call: what all of those calls pass. */
  callers?: ReadonlyMap<Binding, Passed>;
  /**
   * The abstract location of a member access, or of a property in a literal or class, if every store to it is such a
   * node. It is only ever read from an object. A function that stores to it through `this` is only constructed by a
   * `new` that names it.
   */
  locationAt?(node: Node): Location | undefined;
  /** Operands of `===`, `!==` and `case` that equal no other value until a maker of their key has run. */
  operands?: ReadonlyMap<Node, string>;
  /** Members that give `undefined` until a maker of their key has run. */
  missing?: ReadonlyMap<Node, string>;
  /** The _makers_: each expression, or the top level, that creates tokens or brands of a package, with their keys. */
  makers?: ReadonlyMap<Node, readonly string[]>;
}

export interface Location {
  id: string;
  /** The property is set before any read, so it is `undefined` only if that is stored. */
  isAlwaysSet: boolean;
}

/** Plain data: the values that a variable may have, and those that a call of it may give. */
export interface ExportValues {
  values: ValueSet;
  results: ValueSet;
}

/** Plain data: the values of the first arguments of some calls, and of any later one. */
export interface Passed {
  listed: readonly ValueSet[];
  others: ValueSet;
}

export function passedByEither(a: Passed, b: Passed): Passed {
  const length = Math.max(a.listed.length, b.listed.length);
  const listed = Array.from({ length }, (_, index) => union(a.listed[index] ?? a.others, b.listed[index] ?? b.others));
  return { listed, others: union(a.others, b.others) };
}
