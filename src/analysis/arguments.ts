// In sloppy code, `arguments.callee` is the running function. So it escapes if `arguments` is passed on, or is read
// with a key that may be "callee".
import { isFunction, isSpread } from "../syntax/tree/nodes.js";
import type { FunctionNode, Identifier, Invocation, Node } from "../syntax/tree/nodes.js";
import { bodyOf } from "./body.js";
import { builtInPath } from "./built-ins.js";
import { knownValueOf } from "./definitions.js";
import { OriginSearch, type Origin } from "./flow/origins.js";
import { useOf } from "./flow/uses.js";
import { memberName } from "./keys.js";
import { modeOf } from "./strictness.js";

// Whoever gets the object, or picks a key of it, can get hold of the function:
//   function save(id) { trace(arguments); }    function area(key) { return arguments[key].name; }
export function mayReadCallee(fn: FunctionNode): boolean {
  const list = modeOf(fn) === "strict" ? undefined : bodyOf(fn).argumentsBinding;
  return list !== undefined && !list.reads.every(takesOnlyItems);
}

function takesOnlyItems(list: Identifier): boolean {
  const use = useOf(list);
  switch (use.kind) {
    case "read":
    case "write":
    case "delete":
      return use.name === undefined ? isNumber(use.member.property) : use.name !== "callee";
    case "argument":
      return !use.call.arguments.some(isSpread) && readsOnlyItemsOf(list, use.call);
    default:
      return use.kind === "operate" || use.kind === "test" || use.kind === "list";
  }
}

/** Whether a call only reads the items of `list`, as `run.apply(this, list)` and `Array.from(list)` do. */
function readsOnlyItemsOf(list: Node, { callee, arguments: args }: Invocation): boolean {
  if (callee.type !== "MemberExpression") return false;
  const [name, path] = [memberName(callee), builtInPath(callee) ?? ""];
  if (args[0] !== list) return name === "apply" && args[path === "Reflect.apply" ? 2 : 1] === list;
  if (name !== "call" && name !== "apply") return /^(?:Array\.from|Object\.(?:keys|values|entries))$/.test(path);
  const method = arrayMethodOf(knownValueOf(callee.object) ?? callee.object) ?? "";
  return ITEM_METHODS.test(method) || (ITERATING_METHODS.test(method) && name === "call" && ignoresList(args[1]));
}

const ITEM_METHODS = /^(?:at|includes|indexOf|join|lastIndexOf|pop|push|shift|slice|splice|unshift)$/;
const ITERATING_METHODS = /^(?:every|filter|find|findIndex|forEach|map|reduce|some)$/;

function arrayMethodOf(method: Node): string | undefined {
  if (method.type !== "MemberExpression") return undefined;
  const isOfArray = method.object.type === "ArrayExpression" || builtInPath(method.object) === "Array.prototype";
  return isOfArray ? memberName(method) : undefined;
}

/** Whether the callback of `forEach` or the like ignores its third argument, which is the list itself. */
function ignoresList(callback: Node | undefined): boolean {
  const fn = callback && (knownValueOf(callback) ?? callback);
  if (!fn || !isFunction(fn) || bodyOf(fn).argumentsBinding) return false;
  return fn.params.length <= 2 && fn.params.every(({ type }) => type !== "RestElement");
}

function isNumber(key: Node): boolean {
  return new NumberSearch().run([key], undefined).isComplete;
}

/** Proves that an expression is a number: the answer is complete if each origin is one, or is unassigned. */
class NumberSearch extends OriginSearch<true> {
  protected readonly found = true;
  protected override readonly limit = 100;

  protected visit({ kind, node }: Origin): boolean {
    if (kind === "variable") return this.follow(node.binding, undefined);
    if (kind === "implicit") return node.parent?.type !== "ForInStatement";
    if (node.type === "MemberExpression") return isLengthOfArguments(node.object, memberName(node));
    if (node.type === "Literal") return typeof node.value === "number";
    if (node.type !== "BinaryExpression" && node.type !== "AssignmentExpression")
      return node.type === "UpdateExpression";
    return !node.operator.startsWith("+") || this.followAll([node.left, node.right], undefined);
  }
}

function isLengthOfArguments(object: Node, name: string | undefined): boolean {
  return name === "length" && object.type === "Identifier" && object.binding?.kind === "arguments";
}
