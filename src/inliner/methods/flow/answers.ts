// What is known of where a value comes from and where it goes, and the questions that a trace may ask on its way.
import type { Argument } from "../../../analysis/calls.js";
import type { Facts } from "../../../analysis/facts.js";
import { isClass, type Node, type NodeOf } from "../../../syntax/tree/nodes.js";

export interface FlowQueries {
  readonly facts: Facts;
  isShared(word: string): boolean;
  loadsOf(name: string): readonly Node[];
  storesOf(name: string): readonly Node[];
  hasUnseenLoads(name: string): boolean;
  originsOf(node: Node): Origins;
  originsOfHolder(object: Node): Origins;
  callsOf(fn: Node): Calls;
  sourceOf(pattern: Node): Node | undefined;
}

export interface Import {
  specifier: string;
  /** `*` for the namespace. */
  name: string;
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
  /** It may be something else as well. */
  isPartial = false;
  /** It has passed through a property. Only the uses that spell its name are known, and a computed key may be another. */
  isFoundByName = false;

  /** Adds what another trace of the same value has found. */
  include({ values, owners, imports, platform, isFoundByName }: Origins): void {
    for (const value of values) this.values.add(value);
    for (const owner of owners) this.owners.add(owner);
    for (const name of platform) this.platform.add(name);
    this.imports.push(...imports);
    this.isFoundByName ||= isFoundByName;
  }

  /** It is sure to be no object of a class of the program. */
  get isClassless(): boolean {
    if (this.isPartial || this.isFoundByName) return false;
    return this.owners.size + this.imports.length === 0 && ![...this.values].some(isClass);
  }
}

export type CallNode = NodeOf<"CallExpression" | "NewExpression">;

/** A function of the platform gets the value. */
export interface PlatformArgument {
  /** The last name of that function. */
  callee: string;
  call: CallNode;
  /** -1 for its `this`. */
  index: number;
}

export class Sinks {
  /** The expressions and patterns at which the value is used: read from, called, compared, looped over and so on. */
  readonly uses: Node[] = [];
  readonly platformArguments: PlatformArgument[] = [];
  /** The calls of other code that get it, and that are not followed. */
  readonly unknownCalls: CallNode[] = [];
  /** It is put into a property. The reads of that name are followed, but a computed key could reach it too. */
  isStored = false;
  /** The variable that it is declared as is exported. */
  isExported = false;
  /** It is put into a property that no code of the program reads by name, or that the platform may. */
  isUnread = false;
  #isLost = false;

  /** It goes somewhere that is not followed. */
  get isLost(): boolean {
    return this.#isLost || this.isUnread || this.unknownCalls.length > 0;
  }

  get isLostOtherwise(): boolean {
    return this.#isLost;
  }

  lose(): void {
    this.#isLost = true;
  }
}

export interface Calls {
  /** `args` are absent where they are only known at run time. */
  calls: { node: CallNode; args: readonly Argument[] | undefined }[];
  isComplete: boolean;
}
