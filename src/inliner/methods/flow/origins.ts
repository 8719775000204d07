// Follows a value backwards, to what it may be.
import { Binding, holdsArguments } from "../../../analysis/binding.js";
import { resultsOf } from "../../../analysis/body.js";
import { constructorOf } from "../../../analysis/declarations.js";
import { thisOwnerOf } from "../../../analysis/effects.js";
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

export function traceOrigins(start: Node, flow: FlowQueries): Origins {
  return new Tracer(flow, MAX_STEPS).trace(start);
}

// For an object of which a named member is read. What has not been reached may be of the platform:
//   const pick = (O) => O.freeze(value);  pick(unknown);  pick({});  …  pick(Object);
export function traceHolder(object: Node, flow: FlowQueries): Origins {
  const tracer = new Tracer(flow, MAX_STEPS_TO_UNKNOWN_HOLDER);
  const origins = tracer.trace(object);
  if (tracer.isExhausted) origins.platform.add("globalThis");
  return origins;
}

class Tracer {
  readonly #found = new Origins();
  readonly #steps: { next: Node | Binding; isDerived: boolean }[] = [];
  /** The steps, and the names whose stores have been followed. */
  readonly #seen = new Set<Node | Binding | string>();
  readonly #seenDerived = new Set<Node | Binding | string>();
  /** The current step leads through `new`, `.prototype` or the like, so that only the class counts. */
  #isDerived = false;
  /** There were more steps than may be taken. Those that are queued still are, but lead to no others. */
  #isExhausted = false;

  constructor(
    private readonly flow: FlowQueries,
    private readonly maxStepsOncePartial: number,
  ) {}

  get isExhausted(): boolean {
    return this.#isExhausted;
  }

  trace(start: Node): Origins {
    this.#follow(start);
    let taken = 0;
    for (const { next, isDerived } of this.#steps) {
      if (this.#found.isPartial && taken >= this.maxStepsOncePartial) {
        this.#isExhausted = true;
        break;
      }
      taken++;
      this.#isDerived = isDerived;
      if (next instanceof Binding) this.#variable(next);
      else this.#expression(next);
    }
    return this.#found;
  }

  #follow(next: Node | Binding | null | undefined, isDerived = this.#isDerived): void {
    if (!next || this.#isExhausted || !this.#isNew(next, isDerived)) return;
    this.#isExhausted = this.#steps.length >= (this.#found.isPartial ? this.maxStepsOncePartial : MAX_STEPS);
    if (this.#isExhausted) this.#giveUp();
    else this.#steps.push({ next, isDerived });
  }

  #isNew(item: Node | Binding | string, isDerived: boolean): boolean {
    const seen = isDerived ? this.#seenDerived : this.#seen;
    return seen.size < seen.add(item).size;
  }

  #giveUp(): void {
    this.#found.isPartial = true;
  }

  #expression(node: Node): void {
    switch (node.type) {
      case "Identifier":
        return this.#follow(node.binding);
      case "ThisExpression":
      case "Super":
        return this.#receiver(node);
      case "MemberExpression":
        return this.#member(node.object, memberName(node));
      case "CallExpression":
        return this.#result(node);
      case "NewExpression":
        return this.#instance(node);
      case "ChainExpression":
        return this.#follow(node.expression);
      case "AwaitExpression":
        return this.#follow(node.argument);
      case "SequenceExpression":
        return this.#follow(node.expressions.at(-1));
      case "ConditionalExpression":
        return (this.#follow(node.consequent), this.#follow(node.alternate));
      case "LogicalExpression":
      case "AssignmentExpression":
        if (node.operator !== "=" && node.operator !== "&&") this.#follow(node.left);
        return this.#follow(node.right);
      case "ImportExpression":
        return this.#namespace(node.source);
      case "UnaryExpression":
      case "UpdateExpression":
        return;
      case "BinaryExpression":
      case "TemplateLiteral":
      case "Literal":
      case "ArrayExpression":
        return void (this.#isDerived || this.#found.values.add(node));
      case "ObjectExpression":
        for (const each of node.properties) if (isNamedProperty(each, "__proto__")) this.#follow(each.value, true);
        return void (this.#isDerived || this.#found.values.add(node));
      default:
        if (!isFunction(node) && !isClass(node)) return this.#giveUp();
        (this.#isDerived ? this.#found.owners : this.#found.values).add(node);
    }
  }

  #variable(binding: Binding): void {
    const { kind, name, pin, isAliased, isBuiltIn } = binding;
    if (kind === "global") this.#found.platform.add(name);
    if (kind === "global" && !isBuiltIn) this.#platformMember(name);
    if (holdsArguments(binding) || isAliased || pin === "direct-eval" || pin === "with" || pin === "block-function")
      this.#giveUp();
    for (const target of binding.declarations) this.#target(target);
    for (const target of binding.writes) this.#target(target);
  }

  /** The program may have put one of its own values there: `window.Shape = Shape`. */
  #platformMember(name: string): void {
    if (this.flow.isShared(this.flow.facts.sourceType === "script" ? name : `.${name}`)) this.#giveUp();
    for (const value of this.flow.storesOf(name)) this.#follow(value);
  }

  /** What a name or a pattern is given. */
  #target(target: Node): void {
    const parent = parentOf(target);
    if (isFunction(parent) && parent.id !== target) return this.#parameter(parent, target);
    switch (parent.type) {
      case "VariableDeclarator":
        return parent.init ? this.#follow(parent.init) : this.#loopVariable(parentOf(parent));
      case "AssignmentExpression":
        return this.#follow(parent.right);
      case "AssignmentPattern":
        return (this.#follow(parent.right), this.#target(parent));
      case "Property":
        return this.#destructured(parent);
      case "ImportSpecifier":
      case "ImportDefaultSpecifier":
      case "ImportNamespaceSpecifier":
        return void this.#found.imports.push(importBehind(parent.local));
      case "UpdateExpression":
        return;
      default:
        return isFunction(parent) || isClass(parent) ? this.#follow(parent) : this.#loopVariable(target, true);
    }
  }

  #loopVariable(head: Node, isGivenValue = false): void {
    const loop = head.parent;
    if (loop?.type === "ForOfStatement" && loop.left === head) this.#elements(loop.right);
    else if (isGivenValue && loop?.type !== "ForInStatement") this.#giveUp();
  }

  /** More may be put into a list than its literal shows. */
  #elements(list: Node): void {
    this.#giveUp();
    for (const value of this.flow.originsOf(list).values) {
      if (value.type === "ArrayExpression") for (const element of value.elements) this.#follow(element);
    }
  }

  #destructured(property: NodeOf<"Property">): void {
    const pattern = parentOf(property);
    const source = this.flow.sourceOf(pattern);
    if (source) this.#member(source, propertyKey(property));
    else this.#giveUp();
  }

  #parameter(fn: FunctionNode, parameter: Node): void {
    const index = (fn.params as Node[]).indexOf(parameter);
    if (isValueOfProperty(fn)) this.#found.isFoundByName = true;
    if (this.#isExhausted) return;
    const { calls, isComplete } = this.flow.callsOf(fn);
    if (!isComplete) this.#giveUp();
    for (const { args } of calls) {
      if (!args || args.some((each, at) => at <= index && isSpread(each))) this.#giveUp();
      else this.#follow(args[index]);
    }
    const callee = fn.parent?.type === "CallExpression" ? fn.parent.callee : undefined;
    if (index === 0 && callee?.type === "MemberExpression" && ITERATING_METHODS.has(memberName(callee) ?? ""))
      this.#elements(callee.object);
  }

  #receiver(node: Node): void {
    const code = thisOwnerOf(node);
    const member = isFunction(code) ? parentOf(code) : code;
    if (member.parent?.type === "ClassBody") {
      const isStatic = member.type === "StaticBlock" || ("static" in member && member.static);
      // In a static member it may be a subclass too.
      if (isStatic) this.#follow(member.parent.parent);
      return this.#follow(member.parent.parent, true);
    }
    const owner = member.type === "AssignmentExpression" ? prototypeOwnerOf(member.left) : undefined;
    if (owner) this.#follow(owner, true);
    else if (isFunction(code)) {
      this.#follow(code, true);
      this.#giveUp();
    }
  }

  #member(object: Node, name: string | undefined): void {
    if (name === undefined) return this.#elements(object);
    if (CLASS_LINKS.has(name)) return this.#follow(object, true);
    const { values, owners, imports, platform, isPartial } = this.flow.originsOfHolder(object);
    for (const { specifier, name: imported } of imports) {
      if (imported === "*") this.#found.imports.push({ specifier, name });
      else this.#giveUp();
    }
    if (platform.size > 0) this.#found.platform.add(name);
    const isOfPlatform = values.size + owners.size + imports.length === 0 && !isPartial;
    if (isOfPlatform) return [...platform].every((each) => LANGUAGE.has(each)) ? undefined : this.#platformMember(name);
    const stored = this.flow.storesOf(name);
    this.#found.isFoundByName = true;
    if (isPartial || stored.length === 0 || this.flow.isShared(name)) this.#giveUp();
    if (stored.length > MAX_STEPS / 10) return this.#giveUp();
    if (this.#isExhausted || !this.#isNew(name, this.#isDerived)) return;
    for (const value of stored) {
      const isGetter = value.parent !== null && "kind" in value.parent && value.parent.kind === "get";
      if (isGetter && isFunction(value)) for (const result of resultsOf(value)) this.#follow(result);
      else this.#follow(value);
    }
  }

  #instance({ callee, arguments: [first] }: NodeOf<"NewExpression">): void {
    if (this.#isExhausted) return;
    this.#follow(callee, true);
    const { values, platform, isPartial } = this.flow.originsOf(callee);
    if (isPartial) this.#giveUp();
    //   function Shape() { return new Circle(); }
    for (const value of values) {
      const code = isClass(value) ? constructorOf(value.body) : value;
      if (code && isFunction(code)) for (const result of resultsOf(code)) this.#follow(result);
    }
    if (!platform.has("Proxy")) return;
    this.#follow(first);
    this.#giveUp();
  }

  #result(call: NodeOf<"CallExpression">): void {
    const [first] = call.arguments;
    if (first && isRequire(call)) return this.#namespace(first, true);
    if (this.#isExhausted) return;
    const { values, owners, imports, platform, isPartial } = this.flow.originsOf(call.callee);
    if (isPartial || owners.size + imports.length > 0) this.#giveUp();
    for (const name of platform) {
      if (SAME_CLASS.has(name)) this.#follow(first, true);
      else if (SAME_VALUE.has(name)) this.#follow(first);
      else this.#giveUp();
    }
    for (const fn of values) {
      if (isFunction(fn) && fn.generator) this.#giveUp();
      else if (isFunction(fn)) for (const result of resultsOf(fn)) this.#follow(result);
    }
  }

  #namespace(source: Node, isRequired = false): void {
    const specifier = constantOf(source)?.value;
    if (typeof specifier === "string") this.#found.imports.push({ specifier, name: "*", isRequired });
    else this.#giveUp();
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
