// What a value may be, as far as methods are concerned: properties are told apart by name, and an instance stands for
// its class.
import { holdsArguments, type Binding, type HiddenUse } from "../../../analysis/binding.js";
import { resultsOf } from "../../../analysis/body.js";
import { globalAtRootOf } from "../../../analysis/built-ins.js";
import { constructorOf } from "../../../analysis/declarations.js";
import { knownValueOf } from "../../../analysis/definitions.js";
import { thisOwnerOf } from "../../../analysis/effects.js";
import { OriginSearch, type Origin } from "../../../analysis/flow/origins.js";
import { someOf, type Answer } from "../../../analysis/flow/search.js";
import { memberName, propertyKey } from "../../../analysis/keys.js";
import { quotedIfNeeded, referenceOf, WHOLE, type ImportSpecifier } from "../../../analysis/module-entries.js";
import { isClass, isFunction, isSpread, parentOf } from "../../../syntax/tree/nodes.js";
import type { FunctionNode, Identifier, Node, NodeOf } from "../../../syntax/tree/nodes.js";
import { sideOf } from "../receiver.js";
import { Origins, type FlowQueries } from "./answers.js";
import { isRequire, moduleLoadOf } from "./loaders.js";

/** Built-ins that give their first argument, or an object of the same class. */
const SAME_CLASS = new Set(["create", "getPrototypeOf"]);
export const SAME_VALUE = new Set(
  "Object assign freeze seal preventExtensions defineProperty defineProperties setPrototypeOf".split(" "),
);
const LANGUAGE = new Set(["Object", "Reflect", "Function", "Array", "JSON", "console"]);
const CLASS_LINKS = new Set(["prototype", "__proto__", "constructor"]);
const ITERATING_METHODS = new Set(["forEach", "map", "flatMap", "filter", "some", "every", "find"]);
const HIDDEN_WRITES = new Set<HiddenUse | undefined>(["direct-eval", "with", "block-function"]);

const MAX_STEPS = 500;
/** After an incomplete search each class that escapes is kept anyway, so little is gained by going on. */
const MAX_STEPS_ONCE_INCOMPLETE = 30;

/** The state, `isDerived`, says that the search has passed `new` or `.prototype`, so that only the class counts. */
export class ClassSearch extends OriginSearch<Origins, boolean> {
  protected readonly found = new Origins();
  protected override readonly limit = MAX_STEPS;
  protected override readonly limitOnceIncomplete = MAX_STEPS_ONCE_INCOMPLETE;

  constructor(private readonly flow: FlowQueries) {
    super();
  }

  search(start: Node): Answer<Origins> {
    return this.run([start], false);
  }

  protected override knowsAllWritesOf(binding: Binding): boolean {
    return !holdsArguments(binding) && !binding.isAliased && !HIDDEN_WRITES.has(binding.hiddenUse);
  }

  protected visit(origin: Origin, isDerived: boolean): boolean {
    switch (origin.kind) {
      case "made":
        return this.#made(origin.node, isDerived);
      case "variable":
        return this.#variable(origin.node, isDerived);
      case "member":
        return this.#member(origin.object, origin.name, isDerived);
      case "element":
        return this.#elements(origin.list, isDerived);
      case "parameter":
        return origin.node.type !== "RestElement" && this.#parameter(origin.fn, origin.index, isDerived);
      case "result":
        return this.#result(origin.node, isDerived);
      case "instance":
        return this.#instance(origin.node, isDerived);
      case "receiver":
        return this.#receiver(origin.node, isDerived);
      case "import":
        if (origin.node.type === "ImportExpression") return this.#namespace(origin.node);
        return this.found.imports.push(referenceOf(origin.node.parent as ImportSpecifier)) > 0;
      // The result of an async function stands for its promise. A `then` of the program's own may give any value.
      case "awaited":
        return !this.flow.storesOf("then").some(isFunction);
      case "implicit":
        return true;
      case "rest":
      case "unknown":
        return false;
    }
  }

  #made(node: Node, isDerived: boolean): boolean {
    if (node.type === "UnaryExpression" || node.type === "UpdateExpression") return true;
    if (node.type === "AssignmentExpression") return this.followAll([node.left, node.right], isDerived);
    for (const each of node.type === "ObjectExpression" ? node.properties : [])
      if (each.type === "Property" && propertyKey(each) === "__proto__") this.follow(each.value, true);
    if (!isDerived) this.found.values.add(node);
    else if (isFunction(node) || isClass(node)) this.found.owners.add(node);
    else this.found.isBehindLiteral = true;
    return true;
  }

  #variable({ binding, name }: Identifier, isDerived: boolean): boolean {
    this.follow(binding, isDerived);
    if (binding?.kind !== "global") return true;
    this.found.platform.add(name);
    return binding.isBuiltIn || this.#platformMember(name, isDerived);
  }

  /** The program may have put one of its own values there: `window.Shape = Shape`. */
  #platformMember(name: string, isDerived: boolean): boolean {
    this.followAll(this.flow.storesOf(name), isDerived);
    return !this.flow.hasUnseenGlobal(name);
  }

  /** More may be put into a list than its literal shows. */
  #elements(list: Node, isDerived: boolean): false {
    for (const value of someOf(this.flow.originsOf(list)).values)
      if (value.type === "ArrayExpression") this.followAll(value.elements, isDerived);
    return false;
  }

  #parameter(fn: FunctionNode, index: number, isDerived: boolean): boolean {
    const calls = this.flow.callsOf(fn);
    let isFollowed = calls.isComplete;
    for (const { args } of someOf(calls)) {
      if (!args || args.some((each, at) => at <= index && isSpread(each))) isFollowed = false;
      else this.follow(args[index], isDerived);
    }
    const callee = fn.parent?.type === "CallExpression" ? fn.parent.callee : undefined;
    const isIterator = callee?.type === "MemberExpression" && ITERATING_METHODS.has(memberName(callee) ?? "");
    return isIterator && index === 0 ? this.#elements(callee.object, isDerived) : isFollowed;
  }

  #receiver(node: Node, isDerived: boolean): boolean {
    const code = thisOwnerOf(node);
    const member = isFunction(code) ? parentOf(code) : code;
    if (member.parent?.type === "ClassBody") {
      // In a static member it may be a subclass too.
      if (sideOf(member) === "static") this.follow(member.parent.parent, isDerived);
      return this.follow(member.parent.parent, true);
    }
    const owner = member.type === "AssignmentExpression" ? prototypeOwnerOf(member.left) : undefined;
    // Any object may inherit from a built-in.
    if (owner) return this.follow(owner, true) && !globalAtRootOf(owner);
    if (isFunction(code)) this.follow(code, true);
    return !isFunction(code);
  }

  #member(object: Node, name: string | undefined, isDerived: boolean): boolean {
    this.found.isFoundByKey ||= name === undefined;
    if (name === undefined) return this.#elements(object, isDerived);
    this.found.mayBePrototype ||= name === "prototype" || name === "__proto__";
    if (CLASS_LINKS.has(name)) return this.follow(object, true);
    const holder = this.flow.originsOf(object);
    const { values, owners, imports, platform } = someOf(holder);
    const namespaces = imports.filter((each) => each.name === WHOLE);
    for (const { specifier } of namespaces) this.found.imports.push({ specifier, name: quotedIfNeeded(name) });
    if (platform.size > 0) this.found.platform.add(name);
    if (holder.isComplete && platform.size > 0 && values.size + owners.size + imports.length === 0)
      return [...platform].every((each) => LANGUAGE.has(each)) || this.#platformMember(name, isDerived);
    const stored = this.flow.storesOf(name);
    this.found.isFoundByName = true;
    if (stored.length > MAX_STEPS / 10) return false;
    for (const value of stored)
      this.followAll(isGetter(value) && isFunction(value) ? resultsOf(value) : [value], isDerived);
    return (
      holder.isComplete && namespaces.length === imports.length && stored.length > 0 && !this.flow.hasUnseenStores(name)
    );
  }

  #instance({ callee, arguments: [first] }: NodeOf<"NewExpression">, isDerived: boolean): boolean {
    this.follow(callee, true);
    const constructors = this.flow.originsOf(callee);
    const { platform } = someOf(constructors);
    const values = new Set(someOf(constructors).values);
    // A constructor may return another object, also for a subclass:
    //   function Shape() { return new Circle(); }  class Round extends Shape {}
    for (const value of values) {
      const parent = isClass(value) && value.superClass;
      if (parent) for (const each of someOf(this.flow.originsOf(parent)).values) values.add(each);
      const code = isClass(value) ? constructorOf(value.body) : value;
      if (code && isFunction(code)) this.followAll(resultsOf(code), isDerived);
    }
    if (platform.has("Proxy")) this.follow(first, isDerived);
    return constructors.isComplete && !platform.has("Proxy");
  }

  #result(call: NodeOf<"CallExpression">, isDerived: boolean): boolean {
    const [first] = call.arguments;
    if (first && isRequire(call, this.flow.facts)) return this.#namespace(call);
    const callees = this.flow.originsOf(call.callee);
    const { values, platform } = someOf(callees);
    let isFollowed = areAllCallees(callees);
    this.found.mayBePrototype ||= platform.has("getPrototypeOf");
    for (const name of platform) {
      if (SAME_CLASS.has(name) || SAME_VALUE.has(name)) this.follow(first, isDerived || SAME_CLASS.has(name));
      else isFollowed = false;
    }
    for (const fn of [...values].filter(isFunction)) {
      if (fn.generator) isFollowed = false;
      else this.followAll(resultsOf(fn), isDerived);
    }
    return isFollowed;
  }

  #namespace(load: NodeOf<"ImportExpression" | "CallExpression">): boolean {
    const { specifier } = moduleLoadOf(load);
    const isRequired = load.type === "CallExpression";
    return specifier !== undefined && this.found.imports.push({ specifier, name: WHOLE, isRequired }) > 0;
  }
}

// Whether the functions among the origins of a callee are all that it may be. A method that is found by its name may
// be a namesake that is built in, inherited from outside or stored by a key:
//   class Stack { push() {} }  plugins.push(new Plugin());
export function areAllCallees(answer: Answer<Origins>): boolean {
  const { owners, imports, isFoundByName } = someOf(answer);
  return answer.isComplete && !isFoundByName && owners.size + imports.length === 0;
}

export function isGetter({ parent }: Node): boolean {
  return parent !== null && "kind" in parent && parent.kind === "get";
}

// The `Shape` in `Shape.prototype.area`, or in `proto.area` after either of these:
//   var proto = Shape.prototype;    var proto = (Shape.prototype = Object.create(Base.prototype));
export function prototypeOwnerOf(target: Node): Node | undefined {
  const value = target.type === "MemberExpression" ? (knownValueOf(target.object) ?? target.object) : undefined;
  const prototype = value?.type === "AssignmentExpression" && value.operator === "=" ? value.left : value;
  return prototype?.type === "MemberExpression" && memberName(prototype) === "prototype" ? prototype.object : undefined;
}
