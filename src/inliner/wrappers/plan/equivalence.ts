// Whether reading the exports of a module directly gives what reading them through its namespaces does.
import type { Facts } from "../../../analysis/facts.js";
import { ignoresReceiver } from "../../../analysis/flow/receivers.js";
import { isFunctionMember, isInteropMark, isObjectMember } from "../../../analysis/inherited.js";
import { constantOf } from "../../../analysis/values.js";
import type { Node } from "../../../syntax/tree/nodes.js";
import { interopOf, isNodeMode } from "./exports-object.js";
import type { ExportsObject, Interop, Read, View, Write } from "./exports-object.js";
import { outermostStore, type Steps } from "./steps.js";

export class Equivalence {
  constructor(
    private readonly object: ExportsObject,
    private readonly steps: Steps,
    private readonly facts: Facts,
  ) {}

  holds(): boolean {
    const { reads, interops } = this.object;
    const methods = new Set(reads.filter(({ kind }) => kind === "method").map(({ name }) => name));
    return (
      [...methods].every((name) => this.#hidesReceiver(name)) &&
      [...interops.values()].every((interop) => this.#decidesAsTaken(interop)) &&
      reads.every((read) => !this.#mayRunInheritedGetter(read) && this.#isSameThroughView(read))
    );
  }

  /** The result of `"name" in object`, if it is always the same. */
  answerTo({ node, name }: Read): boolean | undefined {
    return (!isFunctionMember(name, this.facts) && this.#isSetBefore(name, node)) || undefined;
  }

  // A getter on the prototype gets the object, or the namespace that it is read from:
  //   import * as tools from "./tools.cjs";  tools.should.have.property("default");
  #mayRunInheritedGetter({ kind, name }: Read): boolean {
    return kind !== "test" && !this.object.writes.has(name) && !isInteropMark(name);
  }

  // A method gets the object, or the namespace that it is called on:
  //   exports.self = function () { return this; };  namespace.self() === namespace;
  #hidesReceiver(name: string): boolean {
    if (isFunctionMember(name, this.facts)) return false;
    return this.object.writesOf(name).every(({ value }) => value !== undefined && ignoresReceiver(value));
  }

  // A helper sees what a module has at the time of its call:
  //   exports.default = 1;  setTimeout(() => { exports.__esModule = true; });
  #decidesAsTaken({ call, helper, givesWhole }: Interop): boolean {
    const { object } = this;
    if (isNodeMode(call, helper)) return true;
    if (helper.signs.some((sign) => isFunctionMember(sign, this.facts))) return false;
    if (givesWhole) return helper.signs.some((sign) => !object.writes.has(sign));
    const isTrue = ({ value }: Write) => Boolean(value && constantOf(value)?.value);
    return object.writesOf("__esModule").every(isTrue) && helper.signs.every((sign) => this.#isSetBefore(sign, call));
  }

  // A namespace lacks a member that is added after it is made, and a copy misses every later write:
  //   exports.load = () => { exports.loaded = true; };  namespace.load(); namespace.loaded;
  #isSameThroughView({ name, view }: Read): boolean {
    if (!view) return true;
    // These differ with the prototype, or are not enumerable.
    if (isObjectMember(name, this.facts) || name === "__esModule") return false;
    const interop = interopOf(view);
    const isCopiedDefault = name === "default" && interop?.helper.kind === "default-export";
    if (isCopiedDefault && !this.#isFinalAt(name, interop.call)) return false;
    for (let at: View | undefined = view; at; at = at.parent) {
      if (at.members === "none") return false;
      if (!this.#isFinalAt(name, at.node) && !(at.members === "live" && this.#isSetBefore(name, at.node))) return false;
    }
    return true;
  }

  #isFinalAt(name: string, moment: Node): boolean {
    return this.object.writesOf(name).every(({ node }) => this.steps.isOverBy(node, moment));
  }

  #isSetBefore(name: string, moment: Node): boolean {
    return this.object
      .writesOf(name)
      .some(({ node, value }) => value && this.steps.has(outermostStore(node)) && this.steps.isOverBy(node, moment));
  }
}
