// A module publishes its exports through `module.exports`, or through a variable that is declared before it. If that is
// assigned once, before any read, the assignment can become a declaration.
import { enclosingFunctionOf, ownerOf, type Binding } from "../../../analysis/binding.js";
import { definitionOf, isConstant, knownValueOf } from "../../../analysis/definitions.js";
import { allOf, type Answer } from "../../../analysis/flow/search.js";
import { hasOnlyKnownReferences, UseSearch, type Use } from "../../../analysis/flow/uses.js";
import { listAround, parentOf } from "../../../syntax/tree/nodes.js";
import type { Expression, Identifier, Node, NodeOf } from "../../../syntax/tree/nodes.js";
import type { Context } from "../../context.js";
import { whyNotRemoved, whyNotReplaced } from "../../gate.js";
import { isShadowedAt } from "../../names.js";
import { isOutOfScope } from "../../portability.js";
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

export function isEmptyObject(value: Node | undefined): boolean {
  return value?.type === "ObjectExpression" && value.properties.length === 0;
}

export interface ModuleExports {
  /** The variable that holds the module object, and the other names for it. */
  names: Binding[];
  /** Each `module.exports` that is not stored into. */
  reads: Node[];
  /** Absent where the first value stays. */
  store: OnlyStore | undefined;
  value: Expression;
  /** The value is a variable that can stand at each read. */
  isVariable: boolean;
}

/** Plans to replace `module.exports` by a variable, in `var module = { exports: {} }; … module.exports = value;`. */
export function moduleExportsOf(module: Binding, steps: Steps, context: Context): ModuleExports | undefined {
  const references = referencesToExports(module);
  if (!references || references.reads.length + references.writes.length === 0) return undefined;
  const { names, first, reads, writes } = references;
  const store = onlyStore(writes, reads, steps, context);
  if ((!store && writes.length > 0) || reads.some((read) => whyNotReplaced(read, undefined, context))) return undefined;
  const value = store?.node.right ?? first;
  const isVariable = reads.every((read) => canStandAt(read, value, context)) && isConstantVariable(value);
  return isVariable || enclosingFunctionOf(value) === ownerOf(module)
    ? { names, reads, store, value, isVariable }
    : undefined;
}

interface References {
  names: Binding[];
  /** What `exports` is at first. */
  first: Expression;
  reads: Node[];
  writes: Node[];
}

/**
 * The accesses to the `exports` of a module object. Absent if it is none, or if it or an alias is used in any other
 * way.
 */
export function referencesToExports(module: Binding): References | undefined {
  const object = definitionOf(module)?.value;
  if (object?.type !== "ObjectExpression" || !isModuleObject(object)) return undefined;
  if (!listAround(parentOf(parentOf(object)))) return undefined;
  const first = (object.properties[0] as { value: Expression }).value;
  return allOf(new ModuleSearch({ names: [module], first, reads: [], writes: [] }).search(module));
}

class ModuleSearch extends UseSearch<References> {
  constructor(protected readonly found: References) {
    super();
  }

  search(module: Binding): Answer<References> {
    return this.run([module], undefined);
  }

  protected override knowsAllReadsOf(name: Binding): boolean {
    return super.knowsAllReadsOf(name) && isConstant(name) && name.reads.every((read) => read.isInitialized);
  }

  protected visit(use: Use, _: undefined, read: Node): boolean {
    const alias = use.kind === "alias" && use.target.parent === read.parent ? use.target.binding : undefined;
    if (alias) return this.found.names.push(alias) > 0 && this.follow(alias, undefined);
    if (use.kind !== "read" && use.kind !== "write") return false;
    this.found[use.kind === "read" ? "reads" : "writes"].push(use.member);
    return use.name === "exports" && use.member.object === read && !use.member.optional;
  }
}

// In a cycle, a module is read before it has stored its exports:
//   require("./reads-me.cjs"); module.exports = 1;
function onlyStore(
  [target, second]: readonly Node[],
  reads: readonly Node[],
  steps: Steps,
  context: Context,
): OnlyStore | undefined {
  const node = target && !second ? parentOf(target) : undefined;
  if (node?.type !== "AssignmentExpression" || node.operator !== "=") return undefined;
  const step = outermostStore(node);
  if (steps.startingWith(node) !== step) return undefined;
  if (whyNotReplaced(node.left, undefined, context) || (step !== node && whyNotReplaced(node, undefined, context)))
    return;
  return reads.every((read) => steps.isFinishedBefore(step, read)) ? { node, step } : undefined;
}

function isConstantVariable(value: Node): value is Identifier {
  const binding = value.type === "Identifier" && value.isInitialized ? value.binding : undefined;
  return binding !== undefined && binding.kind !== "global" && binding.kind !== "arguments" && isConstant(binding);
}

export function canStandAt(site: Node, value: Node, context: Context): boolean {
  const variables = value.type === "Identifier" && value.binding ? [value.binding] : [];
  return !isOutOfScope(site, variables) && !isShadowedAt(site, variables, context);
}
