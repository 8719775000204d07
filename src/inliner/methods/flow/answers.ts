// The results of the two searches that the method analysis makes: the _origins_ of a value, where it comes from, and
// its _sinks_, where it goes. Each search may start others, through `FlowQueries`.
import type { Argument } from "../../../analysis/calls.js";
import type { Facts } from "../../../analysis/facts.js";
import { allOf, type Answer } from "../../../analysis/flow/search.js";
import type { Reference } from "../../../analysis/module-entries.js";
import { isClass, type Invocation, type Node } from "../../../syntax/tree/nodes.js";

export interface FlowQueries {
  readonly facts: Facts;
  readonly shared: ReadonlySet<string>;
  loadsOf(name: string): readonly Node[];
  storesOf(name: string): readonly Node[];
  hasUnseenLoads(name: string): boolean;
  hasUnseenStores(name: string): boolean;
  hasUnseenGlobal(name: string): boolean;
  originsOf(node: Node): Answer<Origins>;
  callsOf(fn: Node): Answer<TracedCall[]>;
}

export interface Import extends Reference {
  /** `require` gives whatever `module.exports` is, which may be a class. */
  isRequired?: boolean;
}

export class Origins {
  /** The functions, classes, literals and operations that it may be. */
  readonly values = new Set<Node>();
  /** The classes and constructor functions that it may be an instance or the prototype of. */
  readonly owners = new Set<Node>();
  /** The imports that it may be, or be an instance or the prototype of. */
  readonly imports: Import[] = [];
  /** The last names of the platform's values that it may be or come from: `keys` for `Object.keys`. */
  readonly platform = new Set<string>();
  /** It has passed through a property. Only the accesses by name are known, and a computed key may be another. */
  isFoundByName = false;
  /** It has been read by a key that is only known at run time. */
  isFoundByKey = false;
  /** It may be the prototype of a literal, which code may have set to that of a class. */
  isBehindLiteral = false;
  /** It may be the prototype of an owner, and not only an instance. */
  mayBePrototype = false;

  /** The value is neither a class of the program nor an object of one. */
  get isClassless(): boolean {
    return !this.isFoundByName && this.owners.size + this.imports.length === 0 && ![...this.values].some(isClass);
  }
}

/** The origins of a value, if all are known, are in this text, and were not found through a property's name. */
export function localOriginsOf(answer: Answer<Origins>): Origins | undefined {
  const origins = allOf(answer);
  return origins && !origins.isFoundByName && origins.imports.length + origins.platform.size === 0
    ? origins
    : undefined;
}

/** A function of the platform gets the value. */
export interface PlatformArgument {
  /** The last name of that function. */
  callee: string;
  call: Invocation;
  /** -1 for its `this`. */
  index: number;
}

export class Sinks {
  /** The expressions and patterns at which the value is used: read from, called, compared, looped over and so on. */
  readonly uses: Node[] = [];
  readonly platformArguments: PlatformArgument[] = [];
  /** The calls of other code that get it, and that are not followed. */
  readonly unknownCalls: Invocation[] = [];
  /**
   * It is put into a property. The reads of that name are followed, but a computed key or a loop could reach it too.
   */
  isStored = false;
  /** It is made the prototype of other objects. */
  isInherited = false;
  /** The variable that it is declared as is exported. */
  isExported = false;
}

/** The sinks of a value, unless other code may get it through a call or a property. */
export function closedSinksOf(answer: Answer<Sinks>): Sinks | undefined {
  const sinks = allOf(answer);
  return sinks && !sinks.isStored && sinks.unknownCalls.length === 0 ? sinks : undefined;
}

/** The same, unless the value is exported or given to the platform either. */
export function localSinksOf(answer: Answer<Sinks>): Sinks | undefined {
  const sinks = closedSinksOf(answer);
  return sinks && !sinks.isExported && sinks.platformArguments.length === 0 ? sinks : undefined;
}

export interface TracedCall {
  node: Invocation;
  /** Absent where they are only known at run time. */
  args: readonly Argument[] | undefined;
}
