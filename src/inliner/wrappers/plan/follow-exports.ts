// Follows a module's exports object to all of its uses: through its aliases, and through the namespaces that interop
// helpers create from it.
import { bindingOf, type Binding } from "../../../analysis/binding.js";
import { builtInPath } from "../../../analysis/built-ins.js";
import { canReachItself, isValueUsed } from "../../../analysis/calls.js";
import { isConstant, knownValueOf, type Definition } from "../../../analysis/definitions.js";
import { outermostWithValueOf } from "../../../analysis/flow/passing.js";
import { ignoresReceiver } from "../../../analysis/flow/receivers.js";
import { allOf } from "../../../analysis/flow/search.js";
import { UseSearch, type MemberUse, type Use } from "../../../analysis/flow/uses.js";
import { disguisedKey, propertyKey } from "../../../analysis/keys.js";
import { constantOf } from "../../../analysis/values.js";
import { append } from "../../../syntax/collections.js";
import { isFunction, lastOperandOf, parentOf, plainStoreOf } from "../../../syntax/tree/nodes.js";
import type { CallNode, Node } from "../../../syntax/tree/nodes.js";
import type { Context } from "../../context.js";
import type { Helpers } from "../templates.js";
import { ExportsObject, interopOf, isNodeMode, makesView } from "./exports-object.js";
import type { Interop, Read, View, Write } from "./exports-object.js";

/** Finds the uses of an exports object, unless it may escape. */
export function followExports(definition: Definition, helpers: Helpers, context: Context): ExportsObject | undefined {
  // The comma in `(0, function () {})` only keeps a function from taking the name of its variable.
  return definition.value && new ExportsSearch(lastOperandOf(definition.value), helpers, context).search(definition);
}

/** The members that lead to a prototype, or from a function back to itself. */
const LEAKING_NAMES = new Set(["__proto__", "prototype"]);

/** The state of the search is the view that an expression evaluates to, or `undefined` for the object itself. */
class ExportsSearch extends UseSearch<ExportsObject, View | undefined> {
  protected readonly found = new ExportsObject();
  /** The uses that depend on whether the object is an ES module. They wait until all writes to it are known. */
  readonly #waiting: (() => boolean)[] = [];

  constructor(
    /** The code that creates the object. */
    private readonly value: Node,
    private readonly helpers: Helpers,
    private readonly context: Context,
  ) {
    super();
  }

  search({ binding, declaration }: Definition): ExportsObject | undefined {
    if (!this.#noteValue(declaration)) return undefined;
    let answer = this.run([binding], undefined);
    for (let note = this.#waiting.pop(); note && answer.isComplete; note = this.#waiting.pop()) {
      if (!note()) return undefined;
      answer = this.run([], undefined);
    }
    return allOf(answer);
  }

  protected override knowsAllReadsOf(variable: Binding): boolean {
    return super.knowsAllReadsOf(variable) && isConstant(variable);
  }

  #noteValue(declaration: Node): boolean {
    const { value } = this;
    if (isFunction(value)) return !value.generator && !canReachItself(value);
    if (value.type !== "ObjectExpression") return false;
    return value.properties.every((property) => {
      if (property.type !== "Property" || property.kind !== "init") return false;
      return this.#noteWrite(propertyKey(property), { node: declaration, value: property.value });
    });
  }

  protected visit(use: Use, view: View | undefined, expression: Node): boolean {
    // An uninitialised variable holds no object. That is harmless only in a member access, which throws either way.
    const mayBeUninitialized = expression.type === "Identifier" && !expression.isInitialized;
    if (mayBeUninitialized && !("member" in use && use.name !== undefined && use.name !== "default")) return false;
    switch (use.kind) {
      case "test":
        // The namespace of a function is an object.
        return !view || this.#isPlainObject;
      case "alias":
        return this.followCopies(use, view, expression);
      case "call":
        return !view;
      case "destructure":
        return use.pattern.properties.every((property) => {
          const name = property.type === "Property" ? propertyKey(property) : undefined;
          return !(name === "default" && interopOf(view)) && this.#noteRead(property, "read", name, view);
        });
      case "list":
        return this.#noteListed(use.operand, view);
      case "argument":
        return (
          use.call.type === "CallExpression" &&
          use.call.arguments[0] === use.operand &&
          this.#noteArgument(use.call, view)
        );
      case "escape":
      case "store":
        return !view && this.#noteLater(() => this.#noteMerge(outermostWithValueOf(expression)));
      case "read":
      case "write":
      case "method":
        return this.#noteMember(use, view);
      default:
        return false;
    }
  }

  #noteMember({ kind, member, name: plainName }: MemberUse, view: View | undefined): boolean {
    const name = plainName ?? (member.computed ? disguisedKey(member.property, this.context.facts) : undefined);
    if (name !== undefined && plainName === undefined) this.found.disguisedKeys.set(member.property, name);
    if (kind === "write") {
      return !view && this.#noteWrite(name, { node: parentOf(member), value: plainStoreOf(member)?.right });
    }
    if (name === undefined) return kind === "read" && this.#noteAllRead(view);
    if (name !== "default" || !interopOf(view)?.givesWhole)
      return this.#noteRead(member, kind === "method" ? kind : "read", name, view);
    // `namespace.default()` has the namespace as `this`.
    const { value } = this;
    if (member.optional || (kind === "method" && !(isFunction(value) && ignoresReceiver(value)))) return false;
    this.found.wholes.push(member);
    return this.follow(member, undefined);
  }

  get #isPlainObject(): boolean {
    return this.value.type === "ObjectExpression";
  }

  #noteRead(node: Node, kind: Read["kind"], name: string | undefined, view: View | undefined): boolean {
    if (name === undefined || name === TO_STRING_TAG || LEAKING_NAMES.has(name)) return false;
    this.found.reads.push({ node, kind, name, view });
    return true;
  }

  #noteWrite(name: string | undefined, write: Write): boolean {
    if (name === undefined || LEAKING_NAMES.has(name)) return false;
    append(this.found.writes, name, write);
    return true;
  }

  #noteListed(operand: Node, view: View | undefined): boolean {
    const parent = parentOf(operand);
    if (parent.type === "SpreadElement") return this.#noteSpread(parentOf(parent), view);
    const name = parent.type === "BinaryExpression" ? disguisedKey(parent.left, this.context.facts) : undefined;
    const isDecidable = name !== undefined && name !== "default" && operand.type === "Identifier";
    return isDecidable ? this.#noteRead(parent, "test", name, view) : this.#noteListing(view);
  }

  #noteListing(view: View | undefined): boolean {
    this.found.isListed = true;
    this.found.hasListedView ||= view !== undefined;
    return true;
  }

  // A namespace may have the object as its `default`:
  //   const copy = { ...namespace, more }; copy.default.size = 0;
  #noteAllRead(view: View | undefined): boolean {
    return this.#isPlainObject && !interopOf(view)?.givesWhole && this.#noteListing(view);
  }

  #noteSpread(list: Node, parent: View | undefined): boolean {
    if (list.type !== "ObjectExpression" || !this.#isPlainObject) return false;
    if (!parent || list.properties.length > 1) return this.#noteAllRead(parent);
    return this.#noteView({ node: list, parent, members: "copied", interop: undefined });
  }

  #noteView(view: View): boolean {
    this.found.views.push(view);
    return this.follow(view.node, view);
  }

  #noteArgument(call: CallNode, view: View | undefined): boolean {
    const builtIn = builtInPath(call.callee);
    if (builtIn === "Object.keys") return this.#noteListing(view);
    if (view) return false;
    if (builtIn === "Object.defineProperty") return this.#noteMarker(call);
    return this.#noteLater(() => this.#noteInterop(call));
  }

  #noteLater(note: () => boolean): true {
    this.#waiting.push(note);
    return true;
  }

  /** `Object.defineProperty(exports, "__esModule", { value: true })`, or the same for `Symbol.toStringTag`. */
  #noteMarker(call: CallNode): boolean {
    const [, key, descriptor, surplus] = call.arguments;
    const [property, second] = descriptor?.type === "ObjectExpression" ? descriptor.properties : [];
    if (!key || surplus || second || property?.type !== "Property" || isValueUsed(call)) return false;
    if (propertyKey(property) !== "value" || !constantOf(property.value)) return false;
    const name = builtInPath(key) === "Symbol.toStringTag" ? TO_STRING_TAG : constantOf(key)?.value;
    if (name !== TO_STRING_TAG && name !== "__esModule") return false;
    this.found.markers.set(name, call);
    return this.#noteWrite(name, { node: call, value: property.value });
  }

  #noteInterop(call: CallNode): boolean {
    const interop = this.#interopOf(call);
    if (!interop) return false;
    const { helper, givesWhole } = interop;
    const members = helper.kind === "to-esm" ? "live" : "none";
    if (makesView(interop)) return this.#noteView({ node: call, parent: undefined, members, interop });
    if (givesWhole || helper.kind === "default-holder") this.follow(call, undefined);
    return true;
  }

  /**
   * Decides what a helper call does. The answer is cached, so that all later checks are made against the same decision.
   */
  #interopOf(call: CallNode): Interop | undefined {
    const { interops } = this.found;
    if (interops.has(call)) return interops.get(call);
    const helper = this.helpers.calledBy(call);
    if (!helper || !("signs" in helper) || !call.arguments.slice(1).every((each) => constantOf(each))) return undefined;
    // A helper that does not test `__esModule` tests `typeof` instead, so the exports must be a plain object.
    if (!helper.signs.includes("__esModule") && !this.#isPlainObject) return undefined;
    const hasSigns = helper.signs.every((sign) => this.found.writes.has(sign));
    const interop = { call, helper, givesWhole: isNodeMode(call, helper) || !hasSigns };
    interops.set(call, interop);
    return interop;
  }

  /** `_mergeNamespaces({ __proto__: null, default: getDefaultExportFromCjs(exports) }, [exports])` */
  #noteMerge(operand: Node): boolean {
    const outer = operand.parent?.parent;
    const call = outer?.type === "ObjectExpression" ? outer.parent : outer;
    if (call?.type !== "CallExpression" || this.helpers.calledBy(call)?.kind !== "merge-namespaces") return false;
    const parts = partsOfMerge(call);
    const interop = parts && this.#isPlainObject ? this.#interopOf(parts.getsDefault) : undefined;
    if (!parts || interop?.helper.kind !== "default-export") return false;
    if (operand !== parts.source) return operand === parts.defaultValue;
    return this.#noteView({ node: call, parent: undefined, members: "live", interop });
  }
}

/** Stands for `Symbol.toStringTag` among the names. */
const TO_STRING_TAG = "[Symbol.toStringTag]";

function partsOfMerge({ arguments: [target, list, surplus] }: CallNode) {
  if (target?.type !== "ObjectExpression" || list?.type !== "ArrayExpression" || surplus) return undefined;
  const [source, second] = list.elements;
  const [prototype, fallback, more] = target.properties;
  if (source?.type !== "Identifier" || second || more) return undefined;
  if (prototype?.type !== "Property" || prototype.computed || propertyKey(prototype) !== "__proto__") return undefined;
  if (fallback?.type !== "Property" || propertyKey(fallback) !== "default") return undefined;
  const getsDefault = knownValueOf(fallback.value) ?? fallback.value;
  if (constantOf(prototype.value)?.value !== null || getsDefault.type !== "CallExpression") return undefined;
  const isOfSource = bindingOf(getsDefault.arguments[0]) === source.binding;
  return isOfSource ? { source, defaultValue: fallback.value, getsDefault } : undefined;
}
