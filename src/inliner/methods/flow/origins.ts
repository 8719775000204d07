// What a value may be, as far as methods are concerned: properties are told apart by name, and an instance stands for
// its class.
import { holdsArguments, type Binding } from "../../../analysis/binding.js";
import { resultsOf } from "../../../analysis/body.js";
import { constructorOf } from "../../../analysis/declarations.js";
import { thisOwnerOf } from "../../../analysis/effects.js";
import { OriginSearch, type Origin } from "../../../analysis/flow/origins.js";
import { someOf, type Answer } from "../../../analysis/flow/search.js";
import { memberName, propertyKey } from "../../../analysis/keys.js";
import { constantOf } from "../../../analysis/values.js";
import { isClass, isFunction, isSpread, keyName, parentOf } from "../../../syntax/tree/nodes.js";
import type { FunctionNode, Identifier, Node, NodeOf } from "../../../syntax/tree/nodes.js";
import { Origins, type FlowQueries, type Import } from "./answers.js";

/** Built-ins that give their first argument, or an object of the same class. */
const SAME_CLASS = new Set(["create", "getPrototypeOf"]);
export const SAME_VALUE = new Set(
  "Object assign freeze seal preventExtensions defineProperty defineProperties setPrototypeOf".split(" "),
);
const LANGUAGE = new Set(["Object", "Reflect", "Function", "Array", "JSON", "console"]);
const CLASS_LINKS = new Set(["prototype", "__proto__", "constructor"]);
const ITERATING_METHODS = new Set(["forEach", "map", "flatMap", "filter", "some", "every", "find"]);

const MAX_STEPS = 500;

/** Properties are told apart by name, so little is asked of the object that holds one, once it may be anything. */
const MAX_STEPS_TO_UNKNOWN_HOLDER = 16;

export function findOrigins(start: Node, flow: FlowQueries): Answer<Origins> {
  return new ClassSearch(flow, MAX_STEPS).search(start);
}

// For an object of which a named member is read. What has not been reached may be of the platform:
//   const pick = (O) => O.freeze(value);  pick(unknown);  pick({});  …  pick(Object);
export function findOriginsOfHolder(object: Node, flow: FlowQueries): Answer<Origins> {
  const search = new ClassSearch(flow, MAX_STEPS_TO_UNKNOWN_HOLDER);
  const answer = search.search(object);
  if (search.isCutShort) someOf(answer).platform.add("globalThis");
  return answer;
}

/** Its state says whether the way has led through `new`, `.prototype` or the like, so that only the class counts. */
class ClassSearch extends OriginSearch<Origins, boolean> {
  protected readonly found = new Origins();
  protected override readonly limit = MAX_STEPS;

  constructor(
    private readonly flow: FlowQueries,
    protected override readonly limitOnceIncomplete: number,
  ) {
    super();
  }

  search(start: Node): Answer<Origins> {
    return this.run([start], false);
  }

  protected override knowsAllWritesOf(binding: Binding): boolean {
    const { pin, isAliased } = binding;
    return (
      !holdsArguments(binding) && !isAliased && pin !== "direct-eval" && pin !== "with" && pin !== "block-function"
    );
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
        if (origin.node.type === "ImportExpression") return this.#namespace(origin.node.source);
        return this.found.imports.push(importBehind(origin.node)) > 0;
      // The result of an async function stands for its promise.
      case "awaited":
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
      if (isNamedProperty(each, "__proto__")) this.follow(each.value, true);
    if (!isDerived) this.found.values.add(node);
    else if (isFunction(node) || isClass(node)) this.found.owners.add(node);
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
    return !this.flow.isShared(this.flow.facts.sourceType === "script" ? name : `.${name}`);
  }

  /** More may be put into a list than its literal shows. */
  #elements(list: Node, isDerived: boolean): false {
    for (const value of someOf(this.flow.originsOf(list)).values)
      if (value.type === "ArrayExpression") this.followAll(value.elements, isDerived);
    return false;
  }

  #parameter(fn: FunctionNode, index: number, isDerived: boolean): boolean {
    if (isValueOfProperty(fn)) this.found.isFoundByName = true;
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
      const isStatic = member.type === "StaticBlock" || ("static" in member && member.static);
      // In a static member it may be a subclass too.
      if (isStatic) this.follow(member.parent.parent, isDerived);
      return this.follow(member.parent.parent, true);
    }
    const owner = member.type === "AssignmentExpression" ? prototypeOwnerOf(member.left) : undefined;
    if (owner) return this.follow(owner, true);
    if (isFunction(code)) this.follow(code, true);
    return !isFunction(code);
  }

  #member(object: Node, name: string | undefined, isDerived: boolean): boolean {
    if (name === undefined) return this.#elements(object, isDerived);
    if (CLASS_LINKS.has(name)) return this.follow(object, true);
    const holder = this.flow.originsOfHolder(object);
    const { values, owners, imports, platform } = someOf(holder);
    const namespaces = imports.filter((each) => each.name === "*");
    for (const { specifier } of namespaces) this.found.imports.push({ specifier, name });
    if (platform.size > 0) this.found.platform.add(name);
    if (holder.isComplete && values.size + owners.size + imports.length === 0)
      return [...platform].every((each) => LANGUAGE.has(each)) || this.#platformMember(name, isDerived);
    const stored = this.flow.storesOf(name);
    this.found.isFoundByName = true;
    if (stored.length > MAX_STEPS / 10) return false;
    for (const value of stored) {
      const isGetter = value.parent !== null && "kind" in value.parent && value.parent.kind === "get";
      this.followAll(isGetter && isFunction(value) ? resultsOf(value) : [value], isDerived);
    }
    return holder.isComplete && namespaces.length === imports.length && stored.length > 0 && !this.flow.isShared(name);
  }

  #instance({ callee, arguments: [first] }: NodeOf<"NewExpression">, isDerived: boolean): boolean {
    this.follow(callee, true);
    const constructors = this.flow.originsOf(callee);
    const { values, platform } = someOf(constructors);
    //   function Shape() { return new Circle(); }
    for (const value of values) {
      const code = isClass(value) ? constructorOf(value.body) : value;
      if (code && isFunction(code)) this.followAll(resultsOf(code), isDerived);
    }
    if (platform.has("Proxy")) this.follow(first, isDerived);
    return constructors.isComplete && !platform.has("Proxy");
  }

  #result(call: NodeOf<"CallExpression">, isDerived: boolean): boolean {
    const [first] = call.arguments;
    if (first && isRequire(call)) return this.#namespace(first, true);
    const callees = this.flow.originsOf(call.callee);
    const { values, owners, imports, platform } = someOf(callees);
    let isFollowed = callees.isComplete && owners.size + imports.length === 0;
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

  #namespace(source: Node, isRequired = false): boolean {
    const specifier = constantOf(source)?.value;
    return typeof specifier === "string" && this.found.imports.push({ specifier, name: "*", isRequired }) > 0;
  }
}

function isValueOfProperty({ parent }: FunctionNode): boolean {
  if (parent?.type === "AssignmentExpression") return parent.left.type === "MemberExpression";
  return parent !== null && "key" in parent;
}

function isNamedProperty(node: Node, name: string): node is NodeOf<"Property"> {
  return node.type === "Property" && propertyKey(node) === name;
}

/** The `Shape` in `Shape.prototype.area`. */
export function prototypeOwnerOf(target: Node): Node | undefined {
  const prototype = target.type === "MemberExpression" ? target.object : undefined;
  return prototype?.type === "MemberExpression" && memberName(prototype) === "prototype" ? prototype.object : undefined;
}

/** CommonJS's own `require`, or the stand-in that a bundler writes into a module. */
export function isRequire({ callee }: NodeOf<"CallExpression">): boolean {
  if (callee.type !== "Identifier") return false;
  return callee.name === "require" ? callee.binding?.kind === "global" : callee.name === "__require";
}

export function importBehind(local: Identifier): Import {
  const clause = parentOf(local);
  const declaration = parentOf(clause) as NodeOf<"ImportDeclaration">;
  const specifier = String(declaration.source.value);
  if (clause.type === "ImportSpecifier") return { specifier, name: keyName(clause.imported, false) ?? "*" };
  return { specifier, name: clause.type === "ImportDefaultSpecifier" ? "default" : "*" };
}
