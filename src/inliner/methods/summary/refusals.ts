// Why a method stays whatever the rest of the program does.
import type { Binding } from "../../../analysis/binding.js";
import { definitionOf, isAnnotated } from "../../../analysis/definitions.js";
import { getOrInsert } from "../../../syntax/collections.js";
import { isClass, type ClassNode, type Node } from "../../../syntax/tree/nodes.js";
import { some } from "../../../syntax/tree/walk.js";
import { whyNotRemoved } from "../../gate.js";
import type { ReasonCode } from "../../reasons.js";
import { isMarkedToStay } from "../markers.js";
import { isReadByPlatform } from "../names/platform.js";
import type { Inventory } from "./inventory.js";
import { matcherOf, type Matcher } from "./patterns.js";
import { bindingOfOwner, removableNodeOf, type MethodSite } from "./units.js";

export class Refusals {
  readonly #isAskedFor: Matcher;
  readonly #accessors = new Set<string>();
  readonly #usedOutsideMethods = new Map<Binding, boolean>();

  constructor(private readonly inventory: Inventory) {
    const { wholeProgram, isChunk } = inventory.context;
    this.#isAskedFor = matcherOf(wholeProgram?.keepMethods ?? [], isChunk);
    for (const { name, kind } of inventory.methods.values()) if (kind === "accessor") this.#accessors.add(name);
  }

  of({ name, kind, owner, code, node }: MethodSite): ReasonCode | undefined {
    const { facts, context } = this.inventory;
    const binding = bindingOfOwner(owner);
    const definition = binding && definitionOf(binding);
    if (isMarkedToStay(node, facts) || code.annotations?.has("noinline")) return "noinline";
    if (definition && isAnnotated(definition, "noinline")) return "noinline";
    if (this.#isAskedFor(name, binding?.name)) return "keep-method";
    if (isReadByPlatform(name)) return "platform-name";
    // The assignment may run a setter.
    if (kind === "assigned" && this.#accessors.has(name)) return "spelled-name";
    const isMissed = () =>
      this.#implementsInterface(owner) || (context.types.reportsUnused && this.#isMissedByCompiler(node));
    return whyNotRemoved(removableNodeOf(node), context) ?? (isMissed() ? "types" : undefined);
  }

  /** Whether a decorator, or other code that is not in the tree, gets hold of a class. */
  isDecorated(node: ClassNode): boolean {
    const name = bindingOfOwner(node)?.name;
    return node.runsUnseenCode === true || (name !== undefined && this.inventory.facts.unboundNames.has(name));
  }

  // The members of an interface may be named outside the program alone:
  //   import type { Plugin } from "server";  class Logger implements Plugin { onRequest() {} }
  #implementsInterface(owner: Node): boolean {
    const { facts, context } = this.inventory;
    if (!context.types.checksDeadCode || !isClass(owner)) return false;
    return /\bimplements\b/.test(facts.source.slice({ start: owner.start, end: owner.body.start }));
  }

  // Under `noUnusedLocals`, what only methods use must not lose its last use:
  //   import { hypot } from "./math";  class Point { norm() { return hypot(this.x, this.y); } }
  #isMissedByCompiler(method: Node): boolean {
    const own = this.inventory.indexAround(method);
    return some(method, (node) => {
      const binding = node.type === "Identifier" && node.role === "read" ? node.binding : undefined;
      if (!binding?.whenUnused || this.inventory.indexAround(binding.scope) === own) return false;
      return (
        !this.#isUsedOutsideMethods(binding) && binding.reads.some((use) => this.inventory.indexAround(use) !== own)
      );
    });
  }

  #isUsedOutsideMethods(binding: Binding): boolean {
    const isUsed = () => binding.reads.some((use) => this.inventory.indexAround(use) === 0);
    return getOrInsert(this.#usedOutsideMethods, binding, isUsed);
  }
}
