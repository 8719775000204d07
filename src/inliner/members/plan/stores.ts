// Finds dead stores: those to a variable that is never read, or to a member of a function, class or object that is
// never used.
import type { Binding } from "../../../analysis/binding.js";
import { isValueUsed } from "../../../analysis/calls.js";
import { definitionOf, knownValueOf } from "../../../analysis/definitions.js";
import { throwsOnlyIfUsed } from "../../../analysis/discarded-reads.js";
import { hasEffect, OBSERVABLE } from "../../../analysis/effects.js";
import type { Facts } from "../../../analysis/facts.js";
import { hasOnlyKnownReferences, useOf } from "../../../analysis/flow/uses.js";
import { isFunctionMember, isObjectMember } from "../../../analysis/inherited.js";
import { propertyKey } from "../../../analysis/keys.js";
import { mayKeepAlive } from "../../../analysis/lifetimes.js";
import { sideEffectsOf } from "../../../analysis/purity.js";
import { closest, isAnonymous, isClass, isFunction, plainStoreOf } from "../../../syntax/tree/nodes.js";
import type { Expression, Identifier, Node } from "../../../syntax/tree/nodes.js";
import type { Candidate } from "../../candidate.js";
import type { Context } from "../../context.js";
import { canRemoveAll } from "../../gate.js";
import type { Store } from "./assignments.js";
import { onlyResultOf, shapeOf } from "./shape.js";

export interface DeadStore {
  store: Store;
  /** Its value has no side effects, and is removed too. */
  isInert: boolean;
}

/** The assignments to a variable that is only read, if at all, from inside the assigned values. */
export function planDeadAssignments(binding: Binding, context: Context): DeadStore[] | undefined {
  const { keepNames, facts } = context;
  const { writes, reads } = binding;
  if (writes.length === 0 || !hasOnlyKnownReferences(binding)) return undefined;
  const storesFunction = ({ parent }: Node) => parent?.type === "AssignmentExpression" && isFunction(parent.right);
  if (reads.length > 0 && !writes.some(storesFunction)) return undefined;
  if (!hasRemovableInitializer(binding) || mayKeepAlive(binding, writes, definitionOf(binding)?.value, facts))
    return undefined;
  const stores: Store[] = [];
  for (const write of writes) {
    const store = plainStoreOf(write);
    if (!store || (binding.kind !== "var" && !write.isInitialized)) return undefined;
    // `log(handler = () => {})` shows a function named "handler", and a class can see its own name.
    if (keepNames && isAnonymous(store.right) && (isValueUsed(store) || isClass(store.right))) return undefined;
    stores.push(store);
  }
  return deadUnlessRead(stores, reads, [], context);
}

// The first value must be removable too, since a store may be what lets it be collected:
//   let table = load();  table = null;
function hasRemovableInitializer(binding: Binding): boolean {
  const definition = definitionOf(binding);
  return definition !== undefined && (!definition.value || sideEffectsOf(definition.value as Expression).length === 0);
}

/** The stores into an object that is used in no other way: `Banner.displayName = "Banner"`. */
export function planDeadMembers(
  { binding, value, code, mustStay }: Candidate,
  context: Context,
): DeadStore[] | undefined {
  const { facts } = context;
  if (!value || mustStay || (!code && value.type !== "CallExpression")) return undefined;
  const stores: Store[] = [];
  const others: Identifier[] = [];
  for (const read of binding.reads) {
    const store =
      read.isInitialized && read.parent?.type === "MemberExpression" ? storeThrough(read, value, facts) : undefined;
    if (store) stores.push(store);
    else if (others.push(read) > MAX_INNER_USES) return undefined;
  }
  if (stores.length === 0 || (code && isClass(code) && hasEffect(code, OBSERVABLE))) return undefined;
  const dead = deadUnlessRead(stores, others, code ? [code] : [], context);
  const targets = dead?.map(({ store }) => store.left) ?? [];
  return dead && !mayKeepAlive(binding, targets, undefined, facts) ? dead : undefined;
}

/** With more uses than this besides its stores, a function is unlikely to be used only by itself. */
const MAX_INNER_USES = 100;

/** The outermost stores, if every read is in a stored value or in `inner`, the code that only the target leads to. */
function deadUnlessRead(
  stores: readonly Store[],
  reads: readonly Node[],
  inner: readonly Node[],
  context: Context,
): DeadStore[] | undefined {
  const dead = stores.map((store) => ({ store, isInert: !isValueUsed(store) && !hasEffect(store.right, OBSERVABLE) }));
  const unreachable = new Set([...inner, ...dead.flatMap(({ store, isInert }) => (isInert ? store.right : []))]);
  const isUnreachable = (node: Node) => closest(node, (at) => unreachable.has(at)) !== undefined;
  if (!reads.every(isUnreachable)) return undefined;
  const outermost = dead.filter(({ store }) => !isUnreachable(store.parent as Node) && !unreachable.has(store));
  const canRemove = ({ store }: DeadStore) => !throwsOnlyIfUsed(store.right) && canRemoveAll([store], context);
  return outermost.length > 0 && outermost.every(canRemove) ? outermost : undefined;
}

/** The store `value.name = …` or `value.prototype.name = …`, if it only creates or changes a plain property. */
function storeThrough(read: Identifier, value: Node, facts: Facts): Store | undefined {
  const use = useOf(read);
  if (!("member" in use) || use.name === undefined) return undefined;
  if (use.kind === "read") {
    const inner = use.name === "prototype" && isConstructor(value) ? useOf(use.member) : undefined;
    const isPlain =
      inner?.kind === "write" && inner.member.object === use.member && isPlainName(inner.name, value, false, facts);
    return isPlain ? plainStoreOf(inner.member) : undefined;
  }
  const store = use.kind === "write" ? plainStoreOf(use.member) : undefined;
  if (!store) return undefined;
  if (value.type === "CallExpression")
    return makesPlainObject(value) && !isObjectMember(use.name, facts) ? store : undefined;
  if (use.name !== "prototype")
    return !isFunctionMember(use.name, facts) && isPlainName(use.name, value, true, facts) ? store : undefined;
  // What is stored into a prototype is seen by all that share it:
  //   Copy.prototype = Original.prototype;  Copy.prototype.size = 1;
  return isFunction(value) && !isValueUsed(store) && isPlainLiteral(store.right) ? store : undefined;
}

function isConstructor(value: Node): boolean {
  if (!isFunction(value)) return isClass(value);
  return value.type !== "ArrowFunctionExpression" && !value.async && !value.generator;
}

// A store runs a setter, and throws where there is only a getter:
//   class Store { static set version(number) { log(number); } }  Store.version = 2;
function isPlainName(name: string | undefined, owner: Node, isStatic: boolean, facts: Facts): boolean {
  if (name === undefined || (isObjectMember(name, facts) && !/^(?:constructor|toString|valueOf)$/.test(name)))
    return false;
  if (!isClass(owner)) return true;
  const mayIntercept = (member: Node) =>
    member.type === "MethodDefinition" &&
    (member.kind === "get" || member.kind === "set") &&
    member.static === isStatic &&
    (propertyKey(member) ?? name) === name;
  return !owner.superClass && !owner.body.body.some(mayIntercept);
}

function isPlainLiteral(value: Node): boolean {
  const shape = value.type === "ObjectExpression" ? shapeOf(value) : undefined;
  return shape?.properties.every(({ kind }) => kind === "init") ?? false;
}

/** Whether a call runs a function that only returns an object literal, as React's `forwardRef` does. */
function makesPlainObject(call: Node): boolean {
  const fn = call.type === "CallExpression" ? knownValueOf(call.callee) : undefined;
  const result = fn && isFunction(fn) && !fn.async && !fn.generator ? onlyResultOf(fn) : undefined;
  return result !== undefined && isPlainLiteral(result);
}
