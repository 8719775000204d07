// Whether reading the exports of a module directly gives what reading them through its namespaces does.
import { ignoresReceiver } from "../../../analysis/flow/uses.js";
import type { Facts } from "../../../analysis/facts.js";
import { constantOf } from "../../../analysis/values.js";
import { isFunction, type Node } from "../../../syntax/tree/nodes.js";
import { isFunctionMember, isObjectMember } from "../../../analysis/inherited.js";
import { interopOf, isNodeMode } from "./exports-object.js";
import type { ExportsObject, Interop, Read, View, Write } from "./exports-object.js";
import { originOf, outermostStore } from "./origin.js";
import type { Timeline } from "./timeline.js";

export class Equivalence {
  constructor(
    private readonly object: ExportsObject,
    private readonly timeline: Timeline,
    private readonly facts: Facts,
  ) {}

  holds(): boolean {
    const { reads, interops } = this.object;
    const methods = new Set(reads.filter(({ kind }) => kind === "method").map(({ name }) => name));
    return (
      [...methods].every((name) => this.#hidesReceiver(name)) &&
      [...interops.values()].every((interop) => this.#decidesAsTaken(interop)) &&
      reads.every((read) => this.#isSameThroughView(read))
    );
  }

  /** The result of `"name" in object`, if it is always the same. */
  answerTo({ node, name }: Read): boolean | undefined {
    if (isFunctionMember(name, this.facts)) return undefined;
    return this.object.writes.has(name) ? this.#isSetBefore(name, node) || undefined : false;
  }

  // A method gets the object, or the namespace that it is called on:
  //   exports.self = function () { return this; };  namespace.self() === namespace;
  #hidesReceiver(name: string): boolean {
    if (isFunctionMember(name, this.facts)) return false;
    return this.object.writesOf(name).every(({ value }) => value !== undefined && cannotSeeReceiver(value));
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
    const time = this.timeline.earliest(moment);
    return this.object.writesOf(name).every(({ node }) => this.timeline.latest(node) < time);
  }

  #isSetBefore(name: string, moment: Node): boolean {
    const time = this.timeline.earliest(moment);
    const timeOf = ({ node, value }: Write) => (value && this.timeline.timeOf(outermostStore(node))) ?? Infinity;
    return this.object.writesOf(name).some((write) => timeOf(write) < time);
  }
}

function cannotSeeReceiver(expression: Node): boolean {
  const value = originOf(expression);
  return isFunction(value) ? ignoresReceiver(value) : constantOf(value) !== undefined;
}
