// What keeps a value from being garbage collected. V8 puts the captured variables of a scope in one context, and every
// closure created in that scope holds it, whichever variables it references. A suspended function holds all its
// variables, also those of blocks that it has left.
import {
  childToward,
  contains,
  isClass,
  isFunction,
  isLoop,
  isNamed,
  isSpread,
  isTarget,
  pathToRoot,
  propertyName,
  wholePathFrom,
  type FunctionNode,
  type Node,
} from "../syntax/tree/nodes.js";
import { childrenOf, some } from "../syntax/tree/walk.js";
import { mayReadCallee } from "./arguments.js";
import { awaits } from "./awaits.js";
import { bindingOf, enclosingFunctionOf, ownerOf, type Binding } from "./binding.js";
import { bodyOf } from "./body.js";
import { builtInPath } from "./built-ins.js";
import { callOf, holderOf, isOnlyCalled, isValueUsed } from "./calls.js";
import { definitionOf, knownValueOf } from "./definitions.js";
import { ownEffect, RUNS_CODE, runsAny } from "./effects.js";
import type { Facts } from "./facts.js";
import { useOf } from "./flow/uses.js";
import { isPlainPrimitive } from "./values.js";

/** Whether a variable may hold anything but primitives, or a function that is only called. */
export function mayHoldObject(binding: Binding): boolean {
  const definition = definitionOf(binding);
  if (!definition) return true;
  const { value } = definition;
  if (value && isFunction(value)) return binding.writes.length > 0 || !isOnlyCalled(binding);
  return (value !== undefined && !isPlainPrimitive(value)) || binding.writes.some(mayStoreObject);
}

function mayStoreObject({ parent }: Node): boolean {
  if (parent?.type !== "AssignmentExpression") return parent?.type !== "UpdateExpression";
  return /^(?:&&|\|\||\?\?)?=$/.test(parent.operator) && !isPlainPrimitive(parent.right);
}

// A variable that a closure writes lives as long as the closures of its scope, and so does what it holds:
//   let tray;  app.on("ready", () => { tray = new Tray(icon); });
/** Whether `holder`, or a member of it, may be all that keeps a value alive. `first` is its initial value. */
export function mayKeepAlive(holder: Binding, writes: readonly Node[], first: Node | undefined, facts: Facts): boolean {
  const isInClosure = (write: Node) => {
    const code = enclosingFunctionOf(write);
    // A function that a rewrite has created is no real closure: it only gives an inlined module its own scope.
    return code !== ownerOf(holder) && !code.isNew;
  };
  const lasts = (write: Node) => isInClosure(write) || mayWaitAfter(write, facts);
  return ((first !== undefined && mayBeShared(first)) || writes.some(storesSharedObject)) && writes.some(lasts);
}

/** Whether a use of a variable stores a shared object in it, in a member, or in the collection that it holds. */
export function storesThrough(use: Node): boolean {
  const path = wholePathFrom(use);
  if (isTarget(path)) return storesSharedObject(path);
  const isAdding = path.type === "MemberExpression" && /^(?:add|push|set|unshift)$/.test(propertyName(path) ?? "");
  return isAdding && (callOf(path)?.args?.some(mayBeShared) ?? false);
}

// The variable is all that keeps the listener alive, and the `WeakRef` is read later:
//   const listener = { notify() {} };  listeners.push(new WeakRef(listener));  await closed;
export function isHeldWeakly(read: Node): boolean {
  const use = useOf(read);
  const copy = use.kind === "alias" ? use.target.binding : parameterFor(read);
  return [use, ...(copy?.reads.map(useOf) ?? [])].some(
    (each) => each.kind === "argument" && isNamed(each.call.callee, "WeakRef"),
  );
}

/** Whether a value is like `new Tray(icon)`: of an unknown class, so that collecting it may end a resource. */
export function isForeignInstance(value: Node | undefined): boolean {
  if (value?.type !== "NewExpression") return false;
  return builtInPath(value.callee) === undefined && !isClass(knownValueOf(value.callee) ?? value.callee);
}

function storesSharedObject(target: Node): boolean {
  const store = target.parent;
  return (
    mayStoreObject(target) && (store?.type !== "AssignmentExpression" || isValueUsed(store) || mayBeShared(store.right))
  );
}

/** Whether a value may be or hold an object that other code has seen, and so could see being garbage collected. */
function mayBeShared(value: Node): boolean {
  const comesFromElsewhere = (node: Node) =>
    node.type === "Identifier"
      ? !isPlainPrimitive(node)
      : node.type === "ThisExpression" || holdsLocalObject(node) || (ownEffect(node) & RUNS_CODE) !== 0;
  return !isPlainPrimitive(value) && runsAny(value, comesFromElsewhere);
}

// A closure holds the variables of the call that made it:
//   let close;  app.on("ready", () => { const tray = new Tray(icon); close = () => tray.destroy(); });
function holdsLocalObject(closure: Node): boolean {
  const maker = isFunction(closure) ? enclosingFunctionOf(closure) : undefined;
  if (!maker || !isFunction(maker)) return false;
  return bodyOf(closure).free.some((each) => each.kind !== "global" && ownerOf(each) === maker && mayHoldObject(each));
}

/** Whether a function escapes, which it does by any use other than a call. */
export function mayEscape(fn: FunctionNode): boolean {
  if (fn.type === "FunctionExpression" && fn.id?.binding && !isOnlyCalled(fn.id.binding)) return true;
  if (mayReadCallee(fn)) return true;
  if (callOf(fn)) return false;
  const holder = holderOf(fn) ?? parameterFor(fn);
  return !holder || holder.writes.length > 0 || !isOnlyCalled(holder);
}

/** The parameter that receives an argument, if the callee is known and no closure captures that parameter. */
function parameterFor(argument: Node): Binding | undefined {
  const call = argument.parent;
  if (call?.type !== "CallExpression" || call.arguments.some(isSpread)) return undefined;
  const { callee } = call;
  const binding = bindingOf(callee);
  const fn = binding?.writes.length === 0 ? definitionOf(binding)?.value : callee;
  if (!fn || !isFunction(fn) || fn.async || fn.generator || bodyOf(fn).argumentsBinding) return undefined;
  const held = bindingOf(fn.params[call.arguments.findIndex((each) => each === argument)]);
  return held && !bodyOf(fn).captured.has(held) ? held : undefined;
}

const ARRAY_MAKERS = /^(?:Array\.(?:from|of)|Object\.(?:keys|values|entries|getOwnPropertyNames))$/;
const COPYING_METHODS = new Set(["concat", "filter", "flatMap", "map", "slice", "sort"]);
const ITERATING_METHODS = new Set([...COPYING_METHODS, "every", "find", "findIndex", "forEach", "reduce", "some"]);
const MAX_CHAIN = 8;

/**
 * Whether a callback is given to a built-in that calls it and does not keep it. An unknown `map`, such as an
 * observable's, may keep it.
 */
function isCalledAtOnce(fn: Node): boolean {
  const call = fn.parent;
  if (call?.type === "NewExpression") return builtInPath(call.callee) === "Promise";
  if (call?.type !== "CallExpression" || call.arguments[0] !== fn || call.callee.type !== "MemberExpression")
    return false;
  const method = propertyName(call.callee) ?? "";
  return method !== "concat" && ITERATING_METHODS.has(method) && isArray(call.callee.object, 0);
}

function isArray(node: Node, depth: number): boolean {
  const value = knownValueOf(node) ?? node;
  if (value.type !== "CallExpression" || value.callee.type !== "MemberExpression")
    return value.type === "ArrayExpression";
  if (ARRAY_MAKERS.test(builtInPath(value.callee) ?? "")) return true;
  return (
    depth < MAX_CHAIN &&
    COPYING_METHODS.has(propertyName(value.callee) ?? "") &&
    isArray(value.callee.object, depth + 1)
  );
}

/** Whether code creates a closure that may outlive it. Nodes for which `isSkipped` holds are ignored. */
export function makesLastingClosure(code: Node, isSkipped?: (node: Node) => boolean): boolean {
  const isLasting = (node: Node) => (isFunction(node) ? mayOutliveCreator(node) : node.type === "ClassBody");
  return some(
    code,
    (node) => isLasting(node) && !isSkipped?.(node),
    (node) => !isSkipped?.(node),
  );
}

function mayOutliveCreator(fn: FunctionNode): boolean {
  return fn.async || fn.generator || (mayEscape(fn) && !isCalledAtOnce(fn));
}

export function isCaptured(binding: Binding): boolean {
  if (binding.isExported || binding.hiddenUse || binding.kind === "global" || binding.kind === "import") return true;
  const owner = ownerOf(binding);
  const isInClosure = (use: Node) => enclosingFunctionOf(use) !== owner;
  return binding.reads.some(isInClosure) || binding.writes.some(isInClosure);
}

/**
 * Whether a closure created at `site` would keep an object alive that one created at `origin` does not. The variables
 * in `held` are ignored.
 */
export function holdsMoreAt(site: Node, origin: Node, held: readonly Binding[]): boolean {
  const around = new Set(pathToRoot(origin.parent));
  const isRetained = (binding: Binding) =>
    !around.has(binding.scope) && contains(binding.scope, site) && !held.includes(binding) && mayHoldObject(binding);
  let outermostScope: Node | undefined;
  for (let at = site.parent; at && !around.has(at); at = at.parent) {
    if (isFunction(at)) {
      if (capturesReceiver(at) || [...bodyOf(at).captured].some(isRetained)) return true;
      outermostScope = undefined;
    } else if (at.type.endsWith("Statement") && at.type !== "ExpressionStatement") outermostScope = at;
    else if (at.type === "StaticBlock") outermostScope = at;
  }
  return outermostScope !== undefined && [...bodyOf(outermostScope).captured].some(isRetained);
}

/** Whether an arrow in `fn` uses its `this` or `arguments`, which puts them in the context like captured variables. */
function capturesReceiver(fn: FunctionNode): boolean {
  if (fn.type === "ArrowFunctionExpression") return false;
  const { thisUses, argumentsBinding } = bodyOf(fn);
  return [...thisUses, ...(argumentsBinding?.reads ?? [])].some((use) => enclosingFunctionOf(use) !== fn);
}

/** How many nodes `mayWaitAfter` looks at before it assumes a suspension. */
const MAX_NODES_AFTER = 5_000;

/** Whether the function around a node may be suspended once the node has run. */
export function mayWaitAfter(node: Node, { hasTopLevelAwait }: Facts): boolean {
  const owner = enclosingFunctionOf(node);
  if (isFunction(owner) ? !owner.async && !owner.generator : owner.type !== "Program" || !hasTopLevelAwait)
    return false;
  let budget = MAX_NODES_AFTER;
  const suspends = (each: Node) => budget-- < 0 || each.type === "YieldExpression" || awaits(each);
  const holdsSuspension = (code: Node) => some(code, suspends, (each) => !isFunction(each));
  for (let at = node.parent; at && at !== owner.parent; at = at.parent) {
    if (isLoop(at) ? holdsSuspension(at) : suspends(at)) return true;
    if (at.type === "ReturnStatement" && at.parent?.parent === owner) return false;
    const children = childrenOf(at);
    if (children.slice(children.indexOf(childToward(at, node) as Node) + 1).some(holdsSuspension)) return true;
  }
  return false;
}
