// Decides how a variable that gets its value by assignment can get it in its declaration instead. Compilers create
// namespaces and enums that way, and so does the splitting of an object into variables:
//   var App;  App || (App = {});    var App = App || {};    var size = {};  size = 2;
import { bindingOf, type Binding } from "../../../analysis/binding.js";
import { isValueUsed } from "../../../analysis/calls.js";
import { definitionOf, knownValueOf } from "../../../analysis/definitions.js";
import { effectsOf } from "../../../analysis/effects.js";
import type { Facts } from "../../../analysis/facts.js";
import { isInMethodOf } from "../../../analysis/flow/initialization.js";
import { hasRun } from "../../../analysis/flow/timeline.js";
import { everyUse } from "../../../analysis/flow/uses.js";
import { canDelayAcross, prefixTo } from "../../../analysis/order.js";
import { sideEffectsOf } from "../../../analysis/purity.js";
import { constantOf, isKnownObject } from "../../../analysis/values.js";
import {
  childToward,
  contains,
  isFunction,
  lastOperandOf,
  listAround,
  parentOf,
  plainStoreOf,
  statementAround,
  withExport,
  type Declarator,
  type Expression,
  type Identifier,
  type Node,
  type NodeOf,
} from "../../../syntax/tree/nodes.js";
import type { Context } from "../../context.js";
import { canRemoveAll, whyNotMoved, whyNotReplaced } from "../../gate.js";

export type Store = NodeOf<"AssignmentExpression">;
export type NamespaceGuard = NodeOf<"LogicalExpression">;

/** A variable with many stores is no namespace, and comparing them all with one another would take long. */
const MAX_STORES = 200;

/** The identifiers through which a variable is given a value: in assignments, and in declarators that initialise it. */
function targetsOf({ declarations, writes }: Binding): Identifier[] {
  const assignsValue = ({ parent }: Node) =>
    parent?.type !== "VariableDeclarator" || Boolean(parent.init) || !listAround(withExport(parentOf(parent)));
  return [...declarations.filter(assignsValue), ...writes];
}

/** The statement that contains a node, if the node runs exactly once in the lifetime of the variable. */
function onlyRunOf(node: Node, { scope }: Binding): Node | undefined {
  const statement = statementAround(node);
  if (statement.parent !== scope || !listAround(statement)) return undefined;
  return prefixTo(node, statement)?.isConditional === false ? statement : undefined;
}

/** Whether `node`, which is in `statement`, runs before the store to each target, or contains that store. */
function precedesAll(node: Node, statement: Node, targets: readonly Identifier[], facts: Facts): boolean {
  let step = node;
  while (step !== statement && step.type !== "VariableDeclarator") step = parentOf(step);
  return targets.every((target) => {
    const store = parentOf(target);
    const isOutermost = store.type === "AssignmentExpression" || store.type === "VariableDeclarator";
    return (isOutermost && contains(store, node)) || contains(node, target) || hasRun(step, target, facts);
  });
}

function guardOf(read: Identifier): NamespaceGuard | undefined {
  const { parent } = read;
  return parent?.type === "LogicalExpression" && parent.left === read && parent.operator !== "&&" ? parent : undefined;
}

function guardedStoreOf({ parent }: Identifier): Store | undefined {
  const isGuarded = parent?.type === "AssignmentExpression" && (parent.operator === "||=" || parent.operator === "??=");
  return isGuarded ? parent : undefined;
}

/**
 * Finds an `App || …` or `App ||= …` that runs before anything can have assigned `App`, and so always takes its right
 * side.
 */
export function planFirstGuard(binding: Binding, context: Context): NamespaceGuard | Store | undefined {
  if (binding.writes.length + binding.declarations.length > MAX_STORES) return undefined;
  let targets: Identifier[] | undefined;
  let tries = 0;
  for (const use of binding.uses) {
    const guard = use.role === "write" ? guardedStoreOf(use) : guardOf(use);
    if (!guard || (binding.kind !== "var" && !use.isInitialized) || !makesObject(guard.right)) continue;
    if (tries++ === MAX_STORES) break;
    const statement = onlyRunOf(guard, binding);
    if (statement && precedesAll(guard, statement, (targets ??= targetsOf(binding)), context.facts))
      return whyNotReplaced(guard, guard.right, context) ? undefined : guard;
  }
  return undefined;
}

function lastValueOf(value: Expression): Expression {
  let last = value;
  while (last.type === "AssignmentExpression" && last.operator === "=") last = last.right;
  return last;
}

function makesObject(value: Expression): boolean {
  return lastValueOf(value).type === "ObjectExpression";
}

/** The stores that cannot change a variable once it holds an object: `App || (App = {})`, and `App = App || {}`. */
export function planRedundantStores(binding: Binding, context: Context): Node[] | undefined {
  const [first, ...others] = binding.declarations.length + binding.writes.length > 1 ? targetsOf(binding) : [];
  const declarator = first?.parent;
  if (declarator?.type !== "VariableDeclarator" || !declarator.init || !isKnownObject(declarator.init))
    return undefined;
  const redundant: Node[] = [];
  for (const target of others) {
    const store = redundantStoreOf(target, binding);
    if (!store || !hasRun(declarator, store, context.facts)) return undefined;
    redundant.push(store);
  }
  return redundant.length > 0 && canRemoveAll(redundant, context) ? redundant : undefined;
}

function redundantStoreOf(target: Identifier, binding: Binding): Node | undefined {
  const isGuard = (node: Node | null | undefined) =>
    node?.type === "LogicalExpression" && node.operator !== "&&" && bindingOf(node.left) === binding;
  const store = parentOf(target);
  if (store.type === "VariableDeclarator") {
    return isGuard(store.init) && listAround(parentOf(store)) ? store : undefined;
  }
  if (store.type !== "AssignmentExpression") return undefined;
  if (store.operator === "||=" || store.operator === "??=" || (store.operator === "=" && isGuard(store.right)))
    return store;
  let outermost: Node = store;
  while (outermost.parent?.type === "AssignmentExpression") outermost = outermost.parent;
  return isGuard(outermost.parent) ? parentOf(outermost) : undefined;
}

/** The redundant `var App;` declarators, one of which comes from each file of a namespace. */
export function planRepeatedDeclarators({ declarations, reads }: Binding, context: Context): Node[] | undefined {
  if (declarations.length < 2 || !reads.some(guardOf)) return undefined;
  const isBare = (node: Node) => node.type === "VariableDeclarator" && !node.init && listAround(parentOf(node));
  const bare = declarations.map(parentOf).filter(isBare);
  const repeated = bare.length === declarations.length ? bare.slice(1) : bare;
  return repeated.length > 0 && canRemoveAll(repeated, context) ? repeated : undefined;
}

/** Finds a `size = void 0` that runs before any other assignment. Compilers announce exports that way. */
export function planNeedlessStore(binding: Binding, facts: Facts): Store | undefined {
  const definition = definitionOf(binding);
  if (!definition || definition.value || binding.writes.length > MAX_STORES) return undefined;
  for (const write of binding.writes) {
    const store = plainStoreOf(write);
    const constant = store && constantOf(lastValueOf(store));
    if (!store || !constant || constant.value !== undefined || (binding.kind !== "var" && !write.isInitialized))
      continue;
    const statement = isValueUsed(store) && !plainStoreOf(store) ? undefined : statementAround(store);
    const others = binding.writes.filter((other) => other !== write);
    const isOnce = statement?.type === "ExpressionStatement" && statement.parent === binding.scope;
    if (isOnce && others.every((other) => hasRun(statement, other, facts)) && isOnlyChained(store, statement))
      return store;
  }
  return undefined;
}

/** Whether only assignments and commas lie between a node and its statement. */
function isOnlyChained(node: Node, statement: Node): boolean {
  for (let at = node; at !== statement; at = parentOf(at))
    if (!/^(?:Assignment|Sequence)Expression$/.test(at.type)) return false;
  return true;
}

export interface Promotion {
  /** This store becomes the declaration, and `declarator` is removed. */
  store: Store;
  declarator: Declarator;
}

/** The one write to a variable, or the first of several where that gives it an object. */
function firstWriteOf({ writes, scope }: Binding, facts: Facts): Identifier | undefined {
  if (writes.length === 1 || writes.length > MAX_STORES) return writes.length === 1 ? writes[0] : undefined;
  return writes.find((write) => {
    const statement = plainStoreOf(write)?.right.type === "ObjectExpression" ? statementAround(write) : undefined;
    if (statement?.parent !== scope) return false;
    return writes.every((other) => other === write || hasRun(statement, other, facts));
  });
}

/**
 * Plans to turn the first assignment of a variable into its declaration, if it is a statement of the variable's own
 * scope.
 */
export function planPromotion(binding: Binding, context: Context): Promotion | undefined {
  const { facts } = context;
  const write = firstWriteOf(binding, facts);
  const store = write && plainStoreOf(write);
  const definition = store && definitionOf(binding);
  if (!store || definition?.declaration.type !== "VariableDeclarator") return undefined;
  const { declaration: declarator } = definition;
  // For a variable that the author has declared, this only enables other rewrites if the value is an object.
  if (!declarator.isNew && !mayBeNamespace(lastOperandOf(store.right))) return undefined;
  const statement = statementAround(store);
  const home = withExport(parentOf(declarator));
  if (statement.parent !== binding.scope || !listAround(statement) || !listAround(home)) return undefined;
  if (!canHoistStore(store, statement) || (binding.kind !== "var" && (!write?.isInitialized || binding.isExported)))
    return undefined;
  // Before the store, a read sees the first value of a `var`, or the `undefined` of a `let`. Moving the declaration
  // would change that:
  //   let size;  log(size);  size = 2;
  if (binding.kind !== "var" || declarator.init) {
    if (binding.isExported || (declarator.init && !isOverwritten(declarator, store, facts))) return undefined;
    if (!binding.reads.every((read) => hasRun(statement, read, facts) || runsAfterHoistedStore(read, store, statement)))
      return undefined;
  }
  return !whyNotMoved(store.right, context) && canRemoveAll([declarator], context) ? { store, declarator } : undefined;
}

/** Whether a read in the store's own statement will run after the store, once that is hoisted out. */
function runsAfterHoistedStore(read: Node, store: Store, statement: Node): boolean {
  if (contains(store, read)) return isInMethodOf(store.right, read);
  const { parent } = store;
  if (parent?.type !== "SequenceExpression" || parent.parent !== statement) return contains(statement, read);
  return parent.expressions.indexOf(childToward(parent, read) as Expression) > parent.expressions.indexOf(store);
}

/**
 * The effects to hoist out of `var Basket = (log(), { add: add })`, which a minified wrapper leaves, if only members of
 * it are used.
 */
export function planLeadingEffects(
  declarator: Declarator,
  binding: Binding,
  context: Context,
): Expression[] | undefined {
  const { init } = declarator;
  if (init?.type !== "SequenceExpression" || !listAround(parentOf(declarator))) return undefined;
  const result = lastOperandOf(init);
  if ((knownValueOf(result) ?? result).type !== "ObjectExpression" || binding.reads.length === 0) return undefined;
  if (!everyUse(binding, (use) => "member" in use || use.kind === "destructure")) return undefined;
  return !whyNotMoved(init, context) && canRemoveAll([init], context) ? init.expressions.slice(0, -1) : undefined;
}

function mayBeNamespace(value: Node): boolean {
  if (value.type === "CallExpression") return isFunction(value.callee);
  return (knownValueOf(value) ?? value).type === "ObjectExpression";
}

function isOverwritten(declarator: Declarator, store: Store, facts: Facts): boolean {
  const init = declarator.init as Expression;
  return sideEffectsOf(init).length === 0 && hasRun(declarator, store, facts);
}

/** Whether a store may run as a statement of its own, before the rest of what stands in its statement. */
function canHoistStore(store: Store, statement: Node): boolean {
  const { parent, right } = store;
  const isWholeStep = parent === statement || (parent?.type === "SequenceExpression" && parent.parent === statement);
  if (isWholeStep) return statement.type === "ExpressionStatement";
  if (right.type !== "ObjectExpression" && right.type !== "Identifier") return false;
  if (!/^(?:ExpressionStatement|ReturnStatement|VariableDeclaration)$/.test(statement.type)) return false;
  const prefix = prefixTo(store, statement);
  // The value may reference the declarators before it.
  if (!prefix || prefix.operands.some(({ type }) => type === "VariableDeclarator")) return false;
  return canDelayAcross(effectsOf(store), prefix);
}
