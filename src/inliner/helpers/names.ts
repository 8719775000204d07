// Decides whether the name that a helper gives to a function or class can ever be read.
import { mayReadCallee } from "../../analysis/arguments.js";
import { bodyOf } from "../../analysis/body.js";
import { builtInPath } from "../../analysis/built-ins.js";
import { callsOf } from "../../analysis/call-sites.js";
import { callOf } from "../../analysis/calls.js";
import { knownValueOf } from "../../analysis/definitions.js";
import { thisOwnerOf } from "../../analysis/effects.js";
import type { Facts } from "../../analysis/facts.js";
import { onlyOriginOf } from "../../analysis/flow/origins.js";
import { useByTarget, UseSearch, type Use } from "../../analysis/flow/uses.js";
import { leadsToStackRead } from "../../analysis/tool-patterns/stack.js";
import { constantOf } from "../../analysis/values.js";
import { childToward, contains, isClass, isFunction, isSpread, keyName, parentOf } from "../../syntax/tree/nodes.js";
import type { CallNode, ClassNode, Node, NodeOf } from "../../syntax/tree/nodes.js";
import type { Recogniser } from "../shapes/recogniser.js";
import type { CompilerHelper } from "./templates.js";

/** Whether a call is `__name(target, "name")`, or the `Object.defineProperty` that inlining makes of that. */
export function setsName(call: CallNode, helpers: Recogniser<CompilerHelper>): boolean {
  const [target, name, descriptor, surplus] = call.arguments;
  const text = name && constantOf(name)?.value;
  if (typeof text !== "string" || !target || isSpread(target) || surplus || call.optional) return false;
  if (!descriptor) return helpers.calledBy(call)?.kind === "set-name";
  const isDefinition =
    text === "name" && builtInPath(knownValueOf(call.callee) ?? call.callee) === "Object.defineProperty";
  return isDefinition && descriptor.type === "ObjectExpression" && descriptor.properties.every(isPartOfNameDescriptor);
}

// Any other descriptor may be invalid, or make a later call throw:
//   Object.defineProperty(run, "name", { value: "a", configurable: false });  __name(run, "b");
function isPartOfNameDescriptor(property: NodeOf<"Property" | "SpreadElement">): boolean {
  if (property.type !== "Property") return false;
  const [key, constant] = [keyName(property.key, property.computed), constantOf(property.value)];
  return constant !== undefined && (key === "value" || (key === "configurable" && constant.value === true));
}

/** Whether the name of a function or class cannot be observed, since it is only called, tested and given a name. */
export function hasUnobservedName(target: Node, helpers: Recogniser<CompilerHelper>, facts: Facts): boolean {
  const owner = target.type === "ThisExpression" ? thisOwnerOf(target) : undefined;
  const code = owner?.type === "StaticBlock" ? parentOf(parentOf(owner)) : onlyOriginOf(target);
  // `eval` and decorators get hold of a class with no use to show it.
  if (facts.dynamicNodes.has(code) || code.runsUnseenCode) return false;
  const selfReferences = isClass(code) ? staticThisUsesOf(code) : isFunction(code) && !mayReadCallee(code) && [];
  if (!selfReferences || !new NameSearch(code, helpers).run([code, ...selfReferences], undefined).isComplete)
    return false;
  // A stack trace shows the name of each function on it.
  return !leadsToStackRead(code, facts);
}

// Static code has the class as its `this`, and passes it on through `super`:
//   class Model extends Base { static { super.register(); } }
function staticThisUsesOf({ body }: ClassNode): Node[] | undefined {
  const bodies = body.body.flatMap((member) => {
    const code =
      member.type === "StaticBlock" ? member : member.type === "PropertyDefinition" && member.static && member.value;
    return code && code.type !== "FunctionExpression" ? bodyOf(code) : [];
  });
  return bodies.some((each) => each.usesSuperOrNewTarget) ? undefined : bodies.flatMap((each) => each.thisUses);
}

function isInMethodOf({ body }: ClassNode, node: Node): boolean {
  const member = childToward(body, node);
  return member?.type === "MethodDefinition" && contains(member.value, node);
}

/** Follows a function through variables, and into and out of the known functions that receive or return it. */
class NameSearch extends UseSearch<undefined> {
  protected readonly found = undefined;
  protected override readonly limit = 200;

  constructor(
    private readonly code: Node,
    private readonly helpers: Recogniser<CompilerHelper>,
  ) {
    super();
  }

  protected visit(use: Use, state: undefined, expression: Node): boolean {
    // The methods of a class never run unless some other use reaches them.
    if (isClass(this.code) && isInMethodOf(this.code, expression)) return true;
    switch (use.kind) {
      case "call":
      case "test":
        return true;
      case "method":
        return isFunction(this.code) && callOf(expression) !== undefined;
      case "argument":
        return use.call.type === "CallExpression" && this.#followArgument(use.call, use.operand);
      case "return":
        return this.#followResult(use.fn);
      default:
        return this.followCopies(use, state, expression);
    }
  }

  #followArgument(call: CallNode, argument: Node): boolean {
    const index = (call.arguments as Node[]).indexOf(argument);
    if (index === 0 && setsName(call, this.helpers)) return this.follow(call, undefined);
    const callee = onlyOriginOf(call.callee);
    if (!isFunction(callee) || bodyOf(callee).argumentsBinding || call.arguments.some(isSpread)) return false;
    const parameter = callee.params[index];
    return parameter !== undefined && this.visit(useByTarget(parameter), undefined, argument);
  }

  #followResult(fn: Node): boolean {
    const calls = isFunction(fn) && !fn.async && !fn.generator ? callsOf(fn) : undefined;
    return calls?.every(({ node }) => this.follow(node, undefined)) ?? false;
  }
}
