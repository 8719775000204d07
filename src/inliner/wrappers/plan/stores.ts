// A module publishes its exports through `module.exports`, or through a variable that is declared before it. If that is
// assigned once, before any read, the assignment can become a declaration.
import { bindingOf, enclosingFunctionOf, ownerOf, type Binding } from "../../../analysis/binding.js";
import { constantReadBy, definitionOf, isConstant, knownValueOf } from "../../../analysis/definitions.js";
import { everyUse, hasOnlyKnownReferences, type Use } from "../../../analysis/flow/uses.js";
import { isEmptyObject, listAround, parentOf, plainStoreOf } from "../../../syntax/tree/nodes.js";
import type { Expression, Identifier, Node, NodeOf } from "../../../syntax/tree/nodes.js";
import type { Context } from "../../context.js";
import { whyNotRemoved, whyNotReplaced } from "../../gate.js";
import { isVisibleAt } from "../../portability.js";
import { outermostStore, type Steps } from "./steps.js";
import { isModuleObject } from "./wrapper.js";

export interface OnlyStore {
  node: NodeOf<"AssignmentExpression">;
  /** The assignment itself, or a chain that starts with it, such as `var api = (exports = value)`. */
  step: Node;
}

/** The only store in `var a; … a = value;`. The variable may also start as an alias of the empty exports object. */
export function onlyStoreOfVariable(variable: Binding, steps: Steps, context: Context): OnlyStore | undefined {
  const definition = variable.writes.length === 1 ? definitionOf(variable) : undefined;
  if (!definition || variable.kind !== "var" || !hasOnlyKnownReferences(variable)) return undefined;
  const { value, declaration } = definition;
  if (value && !(isEmptyObject(knownValueOf(value)) && isInitializedBeforeWrites(variable, declaration, steps)))
    return undefined;
  if (value && whyNotRemoved(declaration, context)) return undefined;
  const store = onlyStore(variable.writes, variable.reads, steps, context);
  // `(a) = () => {}` gives the function no name.
  return store && !store.node.left.outer && enclosingFunctionOf(store.node) === ownerOf(variable) ? store : undefined;
}

// The initialiser must run before the store, or it would overwrite it:
//   a = 1;  var a = exports;  log(a);
function isInitializedBeforeWrites({ writes }: Binding, declaration: Node, steps: Steps): boolean {
  return writes.every((write) => steps.isFinishedBefore(declaration, write));
}

export interface ModuleExports {
  names: ExportsReferences["names"];
  /** Each `module.exports` that is not stored into. */
  reads: Node[];
  /** Absent where the first value stays. */
  store: OnlyStore | undefined;
  value: Expression;
  /** The value is a variable that can stand at each read. */
  isVariable: boolean;
}

/** Plans to replace `module.exports` by a variable, in `var module = { exports: {} }; … module.exports = value;`. */
export function moduleExportsOf(
  references: ExportsReferences,
  steps: Steps,
  context: Context,
): ModuleExports | undefined {
  const { names, first, reads, writes } = references;
  if (reads.length + writes.length === 0) return undefined;
  const store = onlyStore(writes, reads, steps, context);
  if ((!store && writes.length > 0) || reads.some((read) => whyNotReplaced(read, undefined, context))) return undefined;
  const value = store?.node.right ?? first;
  const isVariable = reads.every((read) => canStandAt(read, value, context)) && constantReadBy(value) !== undefined;
  return isVariable || enclosingFunctionOf(value) === ownerOf(names[0])
    ? { names, reads, store, value, isVariable }
    : undefined;
}

export interface ExportsReferences {
  /** The variable that holds the module object, and its aliases. */
  names: [Binding, ...Binding[]];
  /** What `exports` is at first. */
  first: Expression;
  reads: Node[];
  writes: Node[];
}

/**
 * The accesses to the `exports` of a module object. Absent if it is none, or if it or an alias is used in any other
 * way.
 */
export function referencesToExports(module: Binding): ExportsReferences | undefined {
  const object = definitionOf(module)?.value;
  if (object?.type !== "ObjectExpression" || !isModuleObject(object)) return undefined;
  if (!listAround(parentOf(parentOf(object)))) return undefined;
  const first = (object.properties[0] as { value: Expression }).value;
  const found: ExportsReferences = { names: [module], first, reads: [], writes: [] };
  for (const name of found.names)
    if (!isConstant(name) || !everyUse(name, (use, read) => noteUse(use, read, found))) return undefined;
  return found;
}

/** Records an alias of a module object, or an access to its `exports`. Returns `false` for any other use. */
function noteUse(use: Use, read: Identifier, { names, reads, writes }: ExportsReferences): boolean {
  if (!read.isInitialized) return false;
  const alias = use.kind === "alias" && use.target.parent === read.parent ? use.target.binding : undefined;
  if (alias) return names.push(alias) > 0;
  if (use.kind !== "read" && use.kind !== "write") return false;
  (use.kind === "read" ? reads : writes).push(use.member);
  return use.name === "exports" && use.member.object === read && !use.member.optional;
}

// In a cycle, a module is read before it has stored its exports:
//   require("./reads-me.cjs"); module.exports = 1;
function onlyStore(
  [target, second]: readonly Node[],
  reads: readonly Node[],
  steps: Steps,
  context: Context,
): OnlyStore | undefined {
  const node = target && !second ? plainStoreOf(target) : undefined;
  if (!node) return undefined;
  const step = outermostStore(node);
  if (steps.startingWith(node) !== step) return undefined;
  if (whyNotReplaced(node.left, undefined, context) || (step !== node && whyNotReplaced(node, undefined, context)))
    return;
  return reads.every((read) => steps.isFinishedBefore(step, read)) ? { node, step } : undefined;
}

export function canStandAt(site: Node, value: Node, context: Context): boolean {
  const variable = bindingOf(value);
  return !variable || isVisibleAt(site, variable, context);
}
