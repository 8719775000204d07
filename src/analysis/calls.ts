// Tells the calls of a function from the uses that let it escape, and reads the arguments of a call.
import { isCallee, isFunction, isSpread, propertyName } from "../syntax/tree/nodes.js";
import type { Expression, FunctionNode, Node, NodeOf } from "../syntax/tree/nodes.js";
import { mayReadCallee } from "./arguments.js";
import { bindingOf, enclosingFunctionOf, type Binding } from "./binding.js";
import { definitionOf, isRepeatedByParent } from "./definitions.js";
import { hasOnlyKnownReferences } from "./flow/uses.js";

export type Argument = Expression | NodeOf<"SpreadElement">;

export interface Call {
  node: NodeOf<"CallExpression">;
  /** From `.call` or `.apply`. */
  thisArgument: Argument | undefined;
  /** Absent for `.apply` with a list that is only known at run time. */
  args: Argument[] | undefined;
}

/** The call that invokes `callee`, directly or through `.call` or `.apply`. */
export function callOf(callee: Node): Call | undefined {
  const { parent } = callee;
  if (parent?.type === "CallExpression" && parent.callee === callee) {
    return { node: parent, thisArgument: undefined, args: flattenSpreads(parent.arguments) };
  }
  if (parent?.type !== "MemberExpression" || parent.object !== callee) return undefined;
  const node = parent.parent;
  if (node?.type !== "CallExpression" || node.callee !== parent) return undefined;
  const method = propertyName(parent);
  if (method !== "call" && method !== "apply") return undefined;
  const [thisArgument, ...rest] = flattenSpreads(node.arguments);
  return { node, thisArgument, args: method === "call" ? rest : appliedArguments(rest) };
}

/** Flattens spread array literals: `...[a, b]` becomes `a, b`. */
function flattenSpreads(args: Argument[]): Argument[] {
  if (!args.some(isSpread)) return args;
  return args.flatMap((argument) => {
    const list = argument.type === "SpreadElement" && !argument.argument.casts ? argument.argument : undefined;
    return list?.type === "ArrayExpression" && list.elements.every((each) => each !== null) ? list.elements : argument;
  });
}

function appliedArguments([list, surplus]: Argument[]): Argument[] | undefined {
  if (!list) return [];
  if (surplus || list.type !== "ArrayExpression") return undefined;
  return list.elements.every((element) => element !== null) ? flattenSpreads(list.elements) : undefined;
}

/** Whether a use only calls the function, so that no code can read its name or compare it. */
export function onlyCalls(use: Node): boolean {
  return isCallee(use) || callOf(use) !== undefined;
}

/** Whether every read of a variable is known, and only calls what it holds. */
export function isOnlyCalled(variable: Binding): boolean {
  return hasOnlyKnownReferences(variable) && variable.reads.every(onlyCalls);
}

/** Whether a function can refer to itself by the name of its expression, or through `arguments.callee`. */
export function canReachItself(fn: FunctionNode): boolean {
  if (fn.type === "FunctionExpression" && fn.id?.binding && fn.id.binding.uses.length > 0) return true;
  return mayReadCallee(fn);
}

/** Whether a node runs at most once each time that the code of `region` does. */
export function runsOncePer(node: Node, region: Node): boolean {
  const entered = new Set<Node>();
  for (let at = node; at !== region;) {
    const { parent } = at;
    if (!parent || isRepeatedByParent(at)) return false;
    if (parent.type === "PropertyDefinition" && !parent.static && enclosingFunctionOf(at) === parent) return false;
    if (!isFunction(parent)) at = parent;
    else {
      const call = entered.has(parent) ? undefined : onlyCallOf(parent);
      if (!call) return false;
      entered.add(parent);
      at = call;
    }
  }
  return true;
}

function onlyCallOf(fn: FunctionNode): Node | undefined {
  if (canReachItself(fn)) return undefined;
  const binding = holderOf(fn);
  if (!binding) return callOf(fn)?.node;
  const [use] = binding.reads;
  const isOnlyUse = use?.isInitialized && binding.reads.length === 1 && !binding.isExported && !binding.hiddenUse;
  return isOnlyUse ? callOf(use)?.node : undefined;
}

/** The binding that a function is declared as, or is the initial value of. */
export function holderOf(fn: FunctionNode): Binding | undefined {
  const declaration = fn.parent?.type === "VariableDeclarator" ? fn.parent : fn;
  const binding = bindingOf(declaration.id);
  return binding && definitionOf(binding)?.value === fn ? binding : undefined;
}

/** Whether an expression may give a classic script its result. */
export function isScriptResult({ protection }: Node): boolean {
  return protection?.reader === "script-result";
}

/** Whether the value of an expression is used, and not discarded. */
export function isValueUsed(node: Node): boolean {
  for (let at = node; at.parent; at = at.parent) {
    const { parent } = at;
    switch (parent.type) {
      case "ExpressionStatement":
        return isScriptResult(at);
      case "ForStatement":
        return parent.test === at;
      case "SequenceExpression":
        if (parent.expressions.at(-1) !== at) return false;
        break;
      case "UnaryExpression":
        if (parent.operator !== "!") return parent.operator !== "void";
        break;
      case "LogicalExpression":
        if (parent.left === at) return true;
        break;
      case "ConditionalExpression":
        if (parent.test === at) return true;
        break;
      default:
        return true;
    }
  }
  return true;
}
