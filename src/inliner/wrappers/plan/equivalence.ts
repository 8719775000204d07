// Proves that reading a module's exports directly gives the same values as reading them through its namespace objects.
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
      [...methods].every((name) => this.#alwaysIgnoresReceiver(name)) &&
      [...interops.values()].every((interop) => this.#decidesAsAssumed(interop)) &&
      reads.every((read) => !this.#mayRunInheritedGetter(read) && this.#isSameThroughView(read))
    );
  }

  /** The result of `"name" in object`, if it is always the same. */
  answerTo({ node, name }: Read): boolean | undefined {
    return (!isFunctionMember(name, this.facts) && this.#isAssignedBefore(name, node)) || undefined;
  }

  // A getter on the prototype gets the object, or the namespace that it is read from:
  //   import * as tools from "./tools.cjs";  tools.should.have.property("default");
  #mayRunInheritedGetter({ kind, name }: Read): boolean {
    return kind !== "test" && !this.object.writes.has(name) && !isInteropMark(name);
  }

  // A method can tell whether it is called on the object or on the namespace:
  //   exports.self = function () { return this; };  namespace.self() === namespace;
  #alwaysIgnoresReceiver(name: string): boolean {
    if (isFunctionMember(name, this.facts)) return false;
    return this.object.writesOf(name).every(({ value }) => value !== undefined && ignoresReceiver(value));
  }

  // An interop helper sees the members that a module has at the time of the call:
  //   exports.default = 1;  setTimeout(() => { exports.__esModule = true; });
  #decidesAsAssumed({ call, helper, givesWhole }: Interop): boolean {
    const { object } = this;
    if (isNodeMode(call, helper)) return true;
    if (helper.signs.some((sign) => isFunctionMember(sign, this.facts))) return false;
    if (givesWhole) return helper.signs.some((sign) => !object.writes.has(sign));
    const isTrue = ({ value }: Write) => Boolean(value && constantOf(value)?.value);
    return (
      object.writesOf("__esModule").every(isTrue) && helper.signs.every((sign) => this.#isAssignedBefore(sign, call))
    );
  }

  // A namespace lacks a member that is added after it is made, and a copy misses every later write:
  //   exports.load = () => { exports.loaded = true; };  namespace.load(); namespace.loaded;
  #isSameThroughView({ name, view }: Read): boolean {
    if (!view) return true;
    // A view differs from the object in its prototype, and lacks the members that are not enumerable.
    if (isObjectMember(name, this.facts) || name === "__esModule") return false;
    const interop = interopOf(view);
    const isCopiedDefault = name === "default" && interop?.helper.kind === "default-export";
    if (isCopiedDefault && !this.#isFinalAt(name, interop.call)) return false;
    for (let at: View | undefined = view; at; at = at.parent) {
      if (at.members === "none") return false;
      if (!this.#isFinalAt(name, at.node) && !(at.members === "live" && this.#isAssignedBefore(name, at.node)))
        return false;
    }
    return true;
  }

  #isFinalAt(name: string, moment: Node): boolean {
    return this.object.writesOf(name).every(({ node }) => this.steps.isFinishedBefore(node, moment));
  }

  #isAssignedBefore(name: string, moment: Node): boolean {
    return this.object
      .writesOf(name)
      .some(
        ({ node, value }) => value && this.steps.has(outermostStore(node)) && this.steps.isFinishedBefore(node, moment),
      );
  }
}
