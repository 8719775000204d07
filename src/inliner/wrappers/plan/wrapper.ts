// Recognises a module that a bundler has wrapped in a function, to run at the first call.
import { bindingOf, type Binding } from "../../../analysis/binding.js";
import { bodyOf } from "../../../analysis/body.js";
import { canReachItself } from "../../../analysis/calls.js";
import { definitionOf, isAnnotated, isConstant, knownValueOf, type Definition } from "../../../analysis/definitions.js";
import { hasOnlyKnownReferences } from "../../../analysis/flow/uses.js";
import { hasToolDirective } from "../../../analysis/strictness.js";
import { constantOf } from "../../../analysis/values.js";
import {
  contains,
  isDirective,
  isEmptyObject,
  isFunction,
  keyName,
  operandsOf,
  parentOf,
  propertyName,
  type CallNode,
  type Expression,
  type FunctionNode,
  type Node,
  type NodeOf,
} from "../../../syntax/tree/nodes.js";
import type { Context } from "../../context.js";
import { whyNotEdited, whyNotMoved, whyNotRemoved, whyNotReplaced } from "../../gate.js";
import { isKeptCall } from "../../markers.js";
import { isShadowedAt } from "../../names.js";
import type { Helpers } from "../templates.js";

interface Module {
  fn: FunctionNode;
  /** Its own statements and expressions, without directives and without what makes it run once. */
  code: Node[];
  /** It has a `return` of its own, and so may end early. */
  mayLeave: boolean;
}

/** `var require_a = __commonJS((exports, module) => {…})`, or `var init_a = __esm(() => {…})`. */
interface HelperWrapper extends Module {
  kind: "commonjs" | "esm";
  /** Absent where it is called as soon as it is made. */
  definition: Definition | undefined;
  remembersFailure: boolean;
}

/** `function requireA() { if (hasRequiredA) return a; hasRequiredA = 1; …; return a; }` */
interface GuardedWrapper extends Module {
  kind: "guarded";
  definition: Definition;
  /** A variable, or the `exports` of one. */
  result: Expression;
}

/** `(function (module, exports) {…})(a, a.exports)` */
export interface ImmediateWrapper extends Module {
  kind: "immediate";
  definition?: undefined;
  call: CallNode;
}

export type LazyWrapper = HelperWrapper | GuardedWrapper;
export type Wrapper = LazyWrapper | ImmediateWrapper;

export function lazyWrapperOf(definition: Definition, helpers: Helpers, context: Context): LazyWrapper | undefined {
  const { value } = definition;
  if (value?.type === "CallExpression") return helperWrapperOf(value, definition, helpers);
  return value && isFunction(value) ? guardedWrapperOf(definition, value, context) : undefined;
}

export function helperWrapperOf(
  call: CallNode,
  definition: Definition | undefined,
  helpers: Helpers,
): HelperWrapper | undefined {
  const [argument, surplus] = call.arguments;
  const fn = argument?.type === "ObjectExpression" ? onlyValueOf(argument) : argument;
  if (!fn || !isFunction(fn) || surplus) return undefined;
  const helper = helpers.calledBy(call);
  if (helper?.kind !== "commonjs" && helper?.kind !== "esm") return undefined;
  if (helper.isKeyed === (fn === argument) || fn.params.length > helper.inputs) return undefined;
  const module = moduleIn(fn);
  // The calls of an `esm` wrapper return what its function returns, so that must be nothing.
  if (helper.kind === "esm" && (module.mayLeave || fn.body.type !== "BlockStatement")) return undefined;
  return { ...module, kind: helper.kind, definition, remembersFailure: helper.remembersFailure };
}

function onlyValueOf({ properties: [property, second] }: NodeOf<"ObjectExpression">): Node | undefined {
  if (property?.type !== "Property" || second || property.kind !== "init") return undefined;
  return (keyName(property.key, property.computed) ?? "__proto__") === "__proto__" ? undefined : property.value;
}

function moduleIn(fn: FunctionNode): Module {
  const code = fn.body.type === "BlockStatement" ? fn.body.body.filter((each) => !isDirective(each)) : [fn.body];
  return { fn, code, mayLeave: bodyOf(fn).returns.length > 0 };
}

function guardedWrapperOf(definition: Definition, fn: FunctionNode, context: Context): GuardedWrapper | undefined {
  if (fn.params.length > 0 || fn.body.type !== "BlockStatement") return undefined;
  const guard = guardIn(fn.body.body.filter((each) => each.type !== "FunctionDeclaration" && !isDirective(each)));
  if (!guard) return undefined;
  const { flag, result } = guard;
  const [setsFlag, ...rest] = guard.rest.flatMap((node, index, all) =>
    index === 0 || index === all.length - 1
      ? operandsOf(node.type === "ExpressionStatement" ? node.expression : node)
      : node,
  );
  const [last, holder] = [rest.at(-1), variableIn(result)];
  if (!setsFlag || !last || !isFlag(flag, setsFlag, definition) || !holder || contains(fn, holder.scope)) return;
  const isStored = last.type === "AssignmentExpression" && last.left.type === "Identifier";
  if (!isSameReference(isStored ? last.left : last, result) || bodyOf(fn).returns.length > guard.returns) return;
  if (definition.binding.reads.some((use) => isShadowedAt(use, [holder], context))) return undefined;
  const functions = fn.body.body.filter((each) => each.type === "FunctionDeclaration");
  const code = [...functions, ...(isStored ? rest : rest.slice(0, -1))].sort(inOrderOf(fn.body));
  return { kind: "guarded", definition, fn, code, mayLeave: false, result };
}

function inOrderOf(body: Node): (a: Node, b: Node) => number {
  const rankOf = (node: Node): number => (node.parent && node.parent !== body ? rankOf(node.parent) : (node.rank ?? 0));
  return (a, b) => rankOf(a) - rankOf(b);
}

interface Guard {
  flag: Node;
  result: Expression;
  /** What runs while the flag is not set, up to the expression that is returned then. */
  rest: Node[];
  returns: number;
}

/** `if (flag) return result; …`, and for short modules `return flag ? result : (…)` or `return flag || (…), result`. */
function guardIn(statements: Node[]): Guard | undefined {
  const [first, last] = [statements[0], statements.at(-1)];
  const value = last?.type === "ReturnStatement" ? last.argument : undefined;
  if (!value) return undefined;
  if (first?.type === "IfStatement" && !first.alternate && first.consequent.type === "ReturnStatement") {
    const result = first.consequent.argument;
    return result ? { flag: first.test, result, rest: [...statements.slice(1, -1), value], returns: 2 } : undefined;
  }
  if (first !== last) return undefined;
  if (value.type === "ConditionalExpression") {
    return { flag: value.test, result: value.consequent, rest: [value.alternate], returns: 1 };
  }
  const [choice, result, more] = value.type === "SequenceExpression" ? value.expressions : [];
  if (choice?.type !== "LogicalExpression" || choice.operator !== "||" || !result || more) return undefined;
  return { flag: choice.left, result, rest: [choice.right, result], returns: 1 };
}

/**
 * Whether a test reads a run-once flag: a `var` that starts as `undefined`, is set first of all, and has no other use.
 */
function isFlag(test: Node, setter: Node, { binding: wrapper }: Definition): boolean {
  const flag = bindingOf(test);
  const definition = flag && definitionOf(flag);
  if (!definition || definition.value || flag.kind !== "var" || flag.scope !== wrapper.scope) return false;
  if (!hasOnlyKnownReferences(flag) || flag.reads.length > 1 || flag.writes.length > 1) return false;
  if (setter.type !== "AssignmentExpression" || setter.operator !== "=" || setter.left !== flag.writes[0]) return false;
  return Boolean(constantOf(setter.right)?.value);
}

/** The `a` of `a` or `a.exports`. */
function variableIn(node: Node): Binding | undefined {
  return bindingOf(isExportsMember(node) ? node.object : node);
}

function isExportsMember(node: Node): node is NodeOf<"MemberExpression"> {
  return node.type === "MemberExpression" && propertyName(node) === "exports";
}

function isSameReference(a: Node, b: Node): boolean {
  return a.type === b.type && variableIn(a) === variableIn(b);
}

export function immediateWrapperOf(call: Node): ImmediateWrapper | undefined {
  if (call.type !== "CallExpression" || call.callee.type !== "FunctionExpression") return undefined;
  const { callee: fn, arguments: args } = call;
  if (args.length === 0 || args.length > fn.params.length || call.annotations || fn.annotations) return undefined;
  return args.every(isModuleOrExports) ? { ...moduleIn(fn), kind: "immediate", call } : undefined;
}

function isModuleOrExports(node: Node): boolean {
  const value = knownValueOf(isExportsMember(node) ? node.object : node);
  return value !== undefined && (isModuleObject(value) || (!isExportsMember(node) && isEmptyObject(value)));
}

/** `{ exports: {} }` */
export function isModuleObject(value: Node): boolean {
  const exports = value.type === "ObjectExpression" ? onlyValueOf(value) : undefined;
  if (exports?.parent?.type !== "Property" || keyName(exports.parent.key, false) !== "exports") return false;
  return isEmptyObject(exports) || knownValueOf(exports) !== undefined;
}

/** Whether a module's code can run outside its function, and every use of the wrapper can be replaced. */
export function canBeUnwrapped(wrapper: Wrapper, context: Context): boolean {
  const { facts } = context;
  const { fn } = wrapper;
  const body = bodyOf(fn);
  if (fn.async || fn.generator || canReachItself(fn) || facts.dynamicNodes.has(fn)) return false;
  if (body.thisUses.length > 0 || body.usesSuperOrNewTarget || body.argumentsBinding) return false;
  if (hasToolDirective(fn)) return false;
  if (!fn.params.every(isPlainParameter)) return false;
  return (!wrapper.definition || areAllUsesPlainCalls(wrapper.definition)) && !isReadByTools(wrapper, context);
}

function isReadByTools({ fn, definition }: Wrapper, context: Context): boolean {
  // The text of a nested function that is read as a string must not change, not even in its indentation.
  if (whyNotEdited(fn, context) || whyNotMoved(fn, context, true)) return true;
  if (definition && whyNotRemoved(definition.declaration, context, [fn])) return true;
  const inputs = fn.params.flatMap((parameter) => bindingOf(parameter)?.uses ?? []);
  const calls = definition?.binding.reads.map(parentOf) ?? [];
  return [...inputs, ...calls].some((place) => whyNotReplaced(place, undefined, context));
}

function isPlainParameter(parameter: Node): boolean {
  const binding = bindingOf(parameter);
  return binding?.declarations.length === 1 && !binding.hiddenUse && !binding.namesFunction;
}

function areAllUsesPlainCalls(definition: Definition): boolean {
  const { binding } = definition;
  if (!hasOnlyKnownReferences(binding) || !isConstant(binding) || isAnnotated(definition, "noinline")) return false;
  return binding.reads.every(isPlainlyCalled);
}

export function isPlainlyCalled(callee: Node): boolean {
  const call = callee.parent;
  if (call?.type !== "CallExpression" || call.callee !== callee) return false;
  return call.arguments.length === 0 && !call.optional && !isKeptCall(call);
}
