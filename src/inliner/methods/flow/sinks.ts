// Follows a value forwards, to the code that does something with it.
import { Binding, enclosingFunctionOf } from "../../../analysis/binding.js";
import { bodyOf } from "../../../analysis/body.js";
import { callOf } from "../../../analysis/calls.js";
import { constructorOf } from "../../../analysis/declarations.js";
import { everyUse } from "../../../analysis/flow/uses.js";
import { memberName, propertyKey } from "../../../analysis/keys.js";
import { isClass, isFunction, isSpread, parentOf, withExport } from "../../../syntax/tree/nodes.js";
import type { FunctionNode, Node, NodeOf } from "../../../syntax/tree/nodes.js";
import { isReadByPlatform } from "../names/platform.js";
import { Sinks, type CallNode, type FlowQueries } from "./answers.js";
import { SAME_VALUE } from "./origins.js";

const MAX_STEPS = 500;

/** With `stopsAtEscape` the search ends once the value is lost or stored. */
export function traceSinks(starts: Iterable<Node | Binding>, flow: FlowQueries, stopsAtEscape = false): Sinks {
  return new Tracer(starts, flow).trace(stopsAtEscape);
}

class Tracer {
  readonly #found = new Sinks();
  readonly #reached: Set<Node | Binding>;
  #steps = 0;

  constructor(
    starts: Iterable<Node | Binding>,
    private readonly flow: FlowQueries,
  ) {
    this.#reached = new Set(starts);
  }

  trace(stopsAtEscape: boolean): Sinks {
    const found = this.#found;
    for (const next of this.#reached) {
      if (this.#steps > MAX_STEPS) found.lose();
      if (this.#steps > MAX_STEPS || (stopsAtEscape && (found.isLost || found.isStored))) break;
      if (next instanceof Binding) this.#variable(next);
      else this.#expression(next);
    }
    return found;
  }

  #follow(next: Node | Binding): void {
    this.#steps++;
    this.#reached.add(next);
  }

  #variable(binding: Binding): void {
    const { kind, pin, isAliased, isExported, isLexical, name, reads } = binding;
    if (kind === "global" || isAliased) this.#found.lose();
    if (pin === "script-global" ? !isLexical && this.flow.loadsOf(name).length > 0 : pin && pin !== "types")
      this.#found.lose();
    if (this.flow.facts.unboundNames.has(name) || (pin === "script-global" && this.flow.isShared(name)))
      this.#found.lose();
    if (isExported) this.#found.isExported = true;
    for (const read of reads) this.#reached.add(read);
  }

  #expression(node: Node): void {
    const parent = parentOf(node);
    if ((isFunction(node) || isClass(node)) && node.id?.binding) this.#follow(node.id.binding);
    if (node.type.endsWith("Declaration") && withExport(node) === node) return;
    switch (parent.type) {
      case "LogicalExpression":
        // `value && other` gives the value only where it is falsy, and so no object.
        return void ((parent.operator === "&&" && parent.left === node) || this.#follow(parent));
      case "ConditionalExpression":
        return void (parent.test === node || this.#follow(parent));
      case "SequenceExpression":
        return void (parent.expressions.at(-1) === node && this.#follow(parent));
      case "ChainExpression":
      case "AwaitExpression":
        return this.#follow(parent);
      case "YieldExpression":
        return isLoweredAwait(parent) ? this.#follow(parent) : this.#found.lose();
      case "VariableDeclarator":
        return this.#target(parent.id);
      case "AssignmentExpression":
        this.#follow(parent);
        return void (parent.left === node || this.#target(parent.left));
      case "AssignmentPattern":
        return void (parent.left === node || this.#target(parent.left));
      case "Property":
      case "PropertyDefinition":
      case "MethodDefinition":
        return parent.key === node && parent.computed ? void this.#found.uses.push(node) : this.#member(parent, node);
      case "ReturnStatement":
        return this.#result(enclosingFunctionOf(parent));
      case "ArrowFunctionExpression":
        return this.#result(parent);
      case "CallExpression":
      case "NewExpression":
        return parent.callee === node ? void this.#found.uses.push(node) : this.#argument(parent, node);
      case "ExportDefaultDeclaration":
      case "ExportNamedDeclaration":
        return void (this.#found.isExported = true);
      case "ArrayExpression":
      case "ThrowStatement":
      case "WithStatement":
      case "JSXElement":
        return this.#found.lose();
      case "TemplateLiteral":
        if (parent.parent?.type === "TaggedTemplateExpression") this.#found.lose();
    }
    this.#found.uses.push(node);
  }

  #target(target: Node): void {
    if (target.type === "Identifier" && target.binding) this.#follow(target.binding);
    else if (target.type === "AssignmentPattern") this.#target(target.left);
    else if (target.type === "MemberExpression") this.#store(memberName(target));
    else this.#found.uses.push(target);
  }

  #member(member: NodeOf<"Property" | "PropertyDefinition" | "MethodDefinition">, value: Node): void {
    const kind = "kind" in member ? member.kind : "init";
    if (kind === "constructor") this.#follow(parentOf(parentOf(member)));
    else if ((kind === "get" || kind === "set") && isFunction(value)) this.#found.lose();
    else this.#store(member.key.type === "PrivateIdentifier" ? undefined : propertyKey(member));
  }

  #store(name: string | undefined): void {
    this.#found.isStored = true;
    // That makes it the prototype of other objects. Whoever reads it from there is followed from that read.
    if (name === "prototype" || name === "__proto__") return;
    const loads = name === undefined ? [] : this.flow.loadsOf(name);
    if (name === undefined || this.flow.hasUnseenLoads(name)) this.#found.lose();
    else if (loads.length === 0 || (name !== "getPrototypeOf" && isReadByPlatform(name))) this.#found.isUnread = true;
    if (loads.length > MAX_STEPS / 10) return this.#found.lose();
    for (const load of loads) {
      if (load.type === "Property") this.#target(load.value);
      else this.#follow(load);
    }
  }

  #result(fn: Node): void {
    if (!isFunction(fn) || fn.generator) return this.#found.lose();
    const { calls, isComplete } = this.flow.callsOf(fn);
    if (!isComplete) this.#found.lose();
    for (const { node } of calls) this.#follow(node);
  }

  #argument(call: CallNode, argument: Node): void {
    const { callee } = call;
    const indirect = callee.type === "MemberExpression" ? callOf(callee.object) : undefined;
    const index = (call.arguments as Node[]).indexOf(argument) - (indirect ? 1 : 0);
    const isApplied = indirect !== undefined && callee.type === "MemberExpression" && memberName(callee) === "apply";
    if (call.arguments.some((each, at) => at <= index && isSpread(each)) || (isApplied && index >= 0))
      return this.#found.lose();
    if (isPrivateCollection(callee)) return;
    const subject = indirect && callee.type === "MemberExpression" ? callee.object : callee;
    const { values, owners, imports, platform, isPartial } = this.flow.originsOf(subject);
    if (isPartial || owners.size + imports.length > 0) this.#found.unknownCalls.push(call);
    for (const name of platform) {
      this.#found.platformArguments.push({ callee: name, call, index });
      if (index === 0 && SAME_VALUE.has(name)) this.#follow(call);
    }
    for (const value of values) {
      const fn = isClass(value) ? constructorOf(value.body) : value;
      if (fn && isFunction(fn)) this.#parameter(fn, index);
      else if (isClass(value) && value.superClass) this.#found.lose();
    }
  }

  #parameter(fn: FunctionNode, index: number): void {
    const body = bodyOf(fn);
    if (index < 0) return body.thisUses.forEach((use) => this.#follow(use));
    const parameter = fn.params[index] ?? fn.params.at(-1);
    if (body.argumentsBinding || parameter?.type === "RestElement") this.#found.lose();
    else if (parameter && index < fn.params.length) this.#target(parameter);
  }
}

/** Compilers write `await` as `yield`, in a generator that they pass to a helper. */
function isLoweredAwait(node: NodeOf<"YieldExpression">): boolean {
  const fn = enclosingFunctionOf(node);
  return !node.delegate && fn.parent?.type === "CallExpression" && fn.parent.callee !== fn;
}

const OPAQUE_MEMBERS = new Set(["push", "add", "has", "includes", "indexOf", "delete", "length", "size"]);

/** `seen.add(value)`, on a list or set of which nothing is ever taken out. */
function isPrivateCollection(callee: Node): boolean {
  const binding = callee.type === "MemberExpression" && callee.object.type === "Identifier" && callee.object.binding;
  const declarator = binding && binding.writes.length === 0 ? binding.declarations[0]?.parent : undefined;
  const value = declarator?.type === "VariableDeclarator" ? declarator.init : undefined;
  const isBuiltIn =
    value?.type === "NewExpression" && value.callee.type === "Identifier" && value.callee.binding?.isBuiltIn;
  if (!binding || !(isBuiltIn || value?.type === "ArrayExpression")) return false;
  return everyUse(binding, (use) => "name" in use && OPAQUE_MEMBERS.has(use.name ?? ""));
}
