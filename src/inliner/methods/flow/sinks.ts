// Where a value goes, as far as methods are concerned: through variables, calls, results, and properties by their
// names.
import { bindingOf, enclosingFunctionOf, type Binding } from "../../../analysis/binding.js";
import { bodyOf } from "../../../analysis/body.js";
import { callOf } from "../../../analysis/calls.js";
import { constructorOf } from "../../../analysis/declarations.js";
import { outermostWithValueOf } from "../../../analysis/flow/passing.js";
import { someOf, type Answer, type Holder } from "../../../analysis/flow/search.js";
import { everyUse, useByTarget, useOf, UseSearch, type Use } from "../../../analysis/flow/uses.js";
import { memberName, propertyKey } from "../../../analysis/keys.js";
import { isNullish } from "../../../analysis/values.js";
import { isClass, isFunction, isSpread, parentOf } from "../../../syntax/tree/nodes.js";
import type { FunctionNode, Invocation, Node, NodeOf } from "../../../syntax/tree/nodes.js";
import { isReadByPlatform } from "../names/platform.js";
import { Sinks, type FlowQueries } from "./answers.js";
import { areAllCallees, SAME_VALUE } from "./origins.js";

const MAX_STEPS = 500;

export interface SinkOptions {
  /** The search gives up once the value is stored or goes to unknown code. */
  stopsAtEscape?: boolean;
  /** The class that the value is, or is an instance of. Only who has such a value can call its methods. */
  owner?: Node;
}

export class SinkSearch extends UseSearch<Sinks> {
  protected readonly found = new Sinks();
  protected override readonly limit = MAX_STEPS;
  protected override readonly limitOnceIncomplete: number;

  constructor(
    private readonly flow: FlowQueries,
    private readonly options: SinkOptions,
  ) {
    super();
    this.limitOnceIncomplete = options.stopsAtEscape ? 0 : Infinity;
  }

  search(starts: Iterable<Holder>): Answer<Sinks> {
    return this.run(starts, undefined);
  }

  protected override knowsAllReadsOf({ kind, hiddenUse, isAliased, isExported, isLexical, name }: Binding): boolean {
    const { flow } = this;
    this.found.isExported ||= isExported;
    if (kind === "global" || isAliased || flow.facts.unboundNames.has(name)) return false;
    if (hiddenUse !== "script-global") return !hiddenUse || hiddenUse === "types";
    return !flow.shared.has(name) && (isLexical || flow.loadsOf(name).length === 0);
  }

  protected visit(use: Use, _: undefined, expression: Node): boolean {
    const { found } = this;
    switch (use.kind) {
      case "test":
      case "await":
        return true;
      case "pass":
      case "alias":
      case "fallback":
        return this.followCopies(use, undefined, expression);
      case "store":
        return this.#store(use.place, use.name);
      case "argument":
        return this.#argument(use.call, use.operand);
      case "return":
        return this.#result(use.fn);
      case "export":
        return (found.isExported = true);
      case "escape": {
        const { parent } = use.operand;
        return parent?.type === "YieldExpression" && isLoweredAwait(parent) && this.follow(parent, undefined);
      }
      case "method":
        found.uses.push(outermostWithValueOf(expression));
        return !isReaction(parentOf(use.member)) || this.#reaction(parentOf(use.member) as Invocation, use.name);
      case "destructure":
        return found.uses.push(use.pattern) > 0;
      case "list":
      case "operate":
        return found.uses.push(use.operand) > 0;
      default:
        return found.uses.push(outermostWithValueOf(expression)) > 0;
    }
  }

  #target(target: Node): boolean {
    return this.visit(useByTarget(target), undefined, target);
  }

  #store(place: Node, name: string | undefined): boolean {
    const kind = "kind" in place ? place.kind : "init";
    if (kind === "constructor") return this.follow(parentOf(parentOf(place)), undefined);
    if (kind === "get" || kind === "set") return false;
    // That makes it the prototype of other objects. Whoever reads it from there is followed from that read.
    if (name === "prototype" || name === "__proto__") return (this.found.isInherited = true);
    this.found.isStored = true;
    const loads = name === undefined ? [] : this.flow.loadsOf(name);
    if (name === undefined || this.options.stopsAtEscape || loads.length > MAX_STEPS / 10) return false;
    let isFollowed = !this.flow.hasUnseenLoads(name);
    for (const load of loads)
      isFollowed = (load.type === "Property" ? this.#target(load.value) : this.follow(load, undefined)) && isFollowed;
    return isFollowed;
  }

  // A promise stands for its value:
  //   load().then((plugin) => use(plugin));
  #reaction(call: Invocation, name: string | undefined): boolean {
    const [callback] = call.arguments;
    this.follow(call, undefined);
    return name !== "then" || (callback !== undefined && isFunction(callback) && this.#parameter(callback, 0));
  }

  #result(fn: Node): boolean {
    if (!isFunction(fn) || fn.generator) return false;
    const member = parentOf(fn);
    if (isOnImport(member)) return this.follow(member, undefined);
    const name = member.type === "MethodDefinition" ? propertyKey(member) : undefined;
    if (name !== undefined && member.parent?.parent === this.options.owner) return this.#resultOfOwnMethod(name);
    // The result of a proxy's trap goes to a call of the same name.
    if (member.type === "Property" && propertyKey(member) === "getPrototypeOf") return true;
    const calls = this.flow.callsOf(fn);
    for (const { node } of someOf(calls)) this.follow(node, undefined);
    return calls.isComplete;
  }

  // The result of a method of the owner goes to each call of that name:
  //   class Query { where() { return this; } }
  #resultOfOwnMethod(name: string): boolean {
    const calls = this.flow.loadsOf(name).map((load) => callOf(load)?.node);
    this.followAll(calls, undefined);
    return !calls.includes(undefined) && !isReadByPlatform(name) && !this.flow.shared.has(name);
  }

  #argument(call: Invocation, argument: Node): boolean {
    const { callee } = call;
    // The function in `fn.call(…)` or `fn.apply(…)`, whose first argument is its `this`.
    const indirect = callee.type === "MemberExpression" && callOf(callee.object) ? callee : undefined;
    const index = (call.arguments as Node[]).indexOf(argument) - (indirect ? 1 : 0);
    const isApplied = indirect !== undefined && memberName(indirect) === "apply";
    if (call.arguments.some((each, at) => at <= index && isSpread(each)) || (isApplied && index >= 0)) return false;
    if (isPrivateCollection(callee) && useOf(call).kind === "test") return true;
    const callees = this.flow.originsOf(indirect?.object ?? callee);
    const { values, platform } = someOf(callees);
    if (!areAllCallees(callees)) this.found.unknownCalls.push(call);
    for (const name of platform) {
      this.found.platformArguments.push({ callee: name, call, index });
      if (index === 0 && SAME_VALUE.has(name)) this.follow(call, undefined);
    }
    let isFollowed = !this.options.stopsAtEscape || this.found.unknownCalls.length === 0;
    for (const value of values) {
      const fn = isClass(value) ? constructorOf(value.body) : value;
      isFollowed =
        (fn && isFunction(fn) ? this.#parameter(fn, index) : !(isClass(value) && value.superClass)) && isFollowed;
    }
    return isFollowed;
  }

  #parameter(fn: FunctionNode, index: number): boolean {
    const body = bodyOf(fn);
    if (index < 0) return this.followAll(body.thisUses, undefined);
    const parameter = fn.params[index] ?? fn.params.at(-1);
    if (body.argumentsBinding || parameter?.type === "RestElement") return false;
    return !parameter || index >= fn.params.length || this.#target(parameter);
  }
}

// Whether a call is a `then`, `catch` or `finally` on the promise of an `import()`:
//   import(path).then((module) => module.start())
export function isOnImport(call: Node): boolean {
  let at = call;
  while (isReaction(at) && "callee" in at && at.callee.type === "MemberExpression") at = at.callee.object;
  return at !== call && at.type === "ImportExpression";
}

function isReaction(call: Node): boolean {
  const callee = call.type === "CallExpression" ? call.callee : undefined;
  return callee?.type === "MemberExpression" && /^(?:then|catch|finally)$/.test(memberName(callee) ?? "");
}

// Compilers write `await` as `yield`, in a generator that they pass to a helper. Any other function may keep what it
// yields.
//   __awaiter(this, void 0, void 0, function* () { … })    _asyncToGenerator(function* () { … })
function isLoweredAwait(node: NodeOf<"YieldExpression">): boolean {
  const fn = enclosingFunctionOf(node);
  if (node.delegate || fn.parent?.type !== "CallExpression") return false;
  const { callee, arguments: args } = fn.parent;
  const [receiver] = args;
  const takesReceiver = receiver !== undefined && (receiver.type === "ThisExpression" || isNullish(receiver));
  return args.length > 2 ? takesReceiver : callee.type === "Identifier" && /async_?to_?generator/i.test(callee.name);
}

const OPAQUE_MEMBERS = new Set(["push", "add", "has", "includes", "indexOf", "delete", "length", "size"]);

/** `seen.add(value)`, on a list or set of which nothing is ever taken out. */
function isPrivateCollection(callee: Node): boolean {
  const binding = callee.type === "MemberExpression" ? bindingOf(callee.object) : undefined;
  const declarator = binding?.writes.length === 0 ? binding.declarations[0]?.parent : undefined;
  const value = declarator?.type === "VariableDeclarator" ? declarator.init : undefined;
  const isBuiltIn = value?.type === "NewExpression" && bindingOf(value.callee)?.isBuiltIn;
  if (!binding || !(isBuiltIn || value?.type === "ArrayExpression")) return false;
  return everyUse(binding, (use) => "name" in use && OPAQUE_MEMBERS.has(use.name ?? ""));
}
