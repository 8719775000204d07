// Decides whether a value is a property key already, so that no conversion can change it or run any code.
import { builtInPath, isFixedMember } from "../../analysis/built-ins.js";
import { callsOf } from "../../analysis/call-sites.js";
import type { Call } from "../../analysis/calls.js";
import { OriginSearch, type Origin } from "../../analysis/flow/origins.js";
import { constantOf } from "../../analysis/values.js";
import { isSpread, propertyName, type FunctionNode, type Node, type NodeOf } from "../../syntax/tree/nodes.js";
import type { Recogniser } from "../shapes/recogniser.js";
import type { CompilerHelper } from "./templates.js";

/** Whether an expression always gives a string or a symbol. */
export function isPropertyKey(expression: Node, helpers: Recogniser<CompilerHelper>): boolean {
  return new KeySearch(helpers).run([expression], undefined).isComplete;
}

class KeySearch extends OriginSearch<undefined> {
  protected readonly found = undefined;
  protected override readonly limit = 2000;

  constructor(private readonly helpers: Recogniser<CompilerHelper>) {
    super();
  }

  protected visit(origin: Origin): boolean {
    switch (origin.kind) {
      case "made":
        return origin.node.type === "TemplateLiteral" || isString(origin.node);
      case "variable":
        // Before its declaration, a `var` is undefined.
        return origin.node.isInitialized === true && this.follow(origin.node.binding, undefined);
      case "member":
        return isFixedMember(origin.node) && builtInPath(origin.object) === "Symbol";
      case "parameter":
        return origin.node.type === "Identifier" && this.#followArguments(origin.fn, origin.index);
      case "result":
        return isConcatenation(origin.node) || this.helpers.calledBy(origin.node)?.kind === "to-key";
      default:
        return false;
    }
  }

  #followArguments(fn: FunctionNode, index: number): boolean {
    const followArgument = ({ args }: Call) =>
      args?.[index] !== undefined && !args.some(isSpread) && this.follow(args[index], undefined);
    return callsOf(fn)?.every(followArgument) ?? false;
  }
}

function isString(node: Node): boolean {
  const isSum = node.type === "BinaryExpression" && node.operator === "+";
  return [node, ...(isSum ? [node.left, node.right] : [])].some((each) => typeof constantOf(each)?.value === "string");
}

/** `"a".concat(b).concat(c)`, as Babel writes a template. */
function isConcatenation(call: NodeOf<"CallExpression">): boolean {
  let start: Node = call;
  while (start.type === "CallExpression" && start.callee.type === "MemberExpression") {
    if (propertyName(start.callee) !== "concat") return false;
    start = start.callee.object;
  }
  return isString(start);
}
