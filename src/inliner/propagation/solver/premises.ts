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
   * For a member, or a property of a literal or class: the location that it stands for, if all stores into that are
   * among such nodes. Only objects are asked for it. A function that stores into one through `this` is only
   * constructed where the text shows it.
   */
  locationAt?(node: Node): Location | undefined;
  /** Operands of `===`, `!==` and `case` that equal no other value until a maker of their key has run. */
  operands?: ReadonlyMap<Node, string>;
  /** Members that give `undefined` until a maker of their key has run. */
  missing?: ReadonlyMap<Node, string>;
  /** The keys that an expression, or the top level, makes when it runs. */
  makers?: ReadonlyMap<Node, readonly string[]>;
}

export interface Location {
  id: string;
  /** A read never finds it missing. */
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
