// A module hands out its exports through `module.exports`, or through a variable that is declared ahead of it. Where
// that is stored once, before anything reads it, the store is as good as a declaration.
import { enclosingFunctionOf, ownerOf, type Binding } from "../../../analysis/binding.js";
import { definitionOf, isConstant } from "../../../analysis/definitions.js";
import { areUsesInSight, useOf } from "../../../analysis/escape.js";
import {
  listAround,
  parentOf,
  type Expression,
  type Identifier,
  type Node,
  type NodeOf,
} from "../../../syntax/tree/nodes.js";
import type { Context } from "../../context.js";
import { whyNotReplaced } from "../../gate.js";
import { isHiddenAt } from "../../names.js";
import { isOutOfScope } from "../../portability.js";
import type { Timeline } from "./timeline.js";
import { isModuleObject } from "./wrapper.js";

type Assignment = NodeOf<"AssignmentExpression">;

/** `var a; … a = value;` */
export function onlyStoreOfVariable(variable: Binding, timeline: Timeline, context: Context): Assignment | undefined {
  const definition = definitionOf(variable);
  if (!definition || definition.value || variable.kind !== "var" || !areUsesInSight(variable)) return undefined;
  const store = onlyStore(variable.writes, variable.reads, timeline, context);
  // `(a) = () => {}` gives the function no name.
  return store && !store.left.outer && enclosingFunctionOf(store) === ownerOf(variable) ? store : undefined;
}

export interface ModuleExports {
  /** The variable that holds the module object, and the other names for it. */
  names: Binding[];
  /** Each `module.exports` that is not stored into. */
  reads: Node[];
  /** Absent where the first value stays. */
  store: Assignment | undefined;
  value: Expression;
  /** The value is a variable that can stand at each read. */
  isVariable: boolean;
}

/** `var module = { exports: {} }; … module.exports = value;` */
export function moduleExportsOf(module: Binding, timeline: Timeline, context: Context): ModuleExports | undefined {
  const object = definitionOf(module)?.value;
  if (object?.type !== "ObjectExpression" || !isModuleObject(object)) return undefined;
  if (!listAround(parentOf(parentOf(object)))) return undefined;
  const references = referencesToExports(module);
  if (!references || references.reads.length + references.writes.length === 0) return undefined;
  const { names, reads, writes } = references;
  const store = onlyStore(writes, reads, timeline, context);
  if ((!store && writes.length > 0) || reads.some((read) => whyNotReplaced(read, undefined, context))) return undefined;
  const value = store?.right ?? (object.properties[0] as { value: Expression }).value;
  const isVariable = reads.every((read) => canStandAt(read, value, context)) && isConstantVariable(value);
  return isVariable || enclosingFunctionOf(value) === ownerOf(module)
    ? { names, reads, store, value, isVariable }
    : undefined;
}

/** Absent where anything else is done with the object, or with another name for it. */
function referencesToExports(module: Binding): { names: Binding[]; reads: Node[]; writes: Node[] } | undefined {
  const names = [module];
  const references = { names, reads: [] as Node[], writes: [] as Node[] };
  for (const name of names) {
    if (!areUsesInSight(name) || !isConstant(name)) return undefined;
    for (const read of name.reads) {
      const use = useOf(read);
      if (!read.isSet) return undefined;
      if (use.kind === "alias" && use.target.binding && use.target.parent === read.parent)
        names.push(use.target.binding);
      else if (use.kind !== "read" && use.kind !== "write") return undefined;
      else if (use.name !== "exports" || use.member.object !== read || use.member.optional) return undefined;
      else references[use.kind === "read" ? "reads" : "writes"].push(use.member);
    }
  }
  return references;
}

// In a cycle, a module is read before it has stored its exports:
//   require("./reads-me.cjs"); module.exports = 1;
function onlyStore(
  [target, second]: readonly Node[],
  reads: readonly Node[],
  timeline: Timeline,
  context: Context,
): Assignment | undefined {
  const store = target && !second ? parentOf(target) : undefined;
  if (store?.type !== "AssignmentExpression" || store.operator !== "=") return undefined;
  const time = timeline.timeOf(store);
  if (time === undefined || whyNotReplaced(store.left, undefined, context)) return undefined;
  return reads.every((read) => timeline.earliest(read) > time) ? store : undefined;
}

function isConstantVariable(value: Node): value is Identifier {
  const binding = value.type === "Identifier" && value.isSet ? value.binding : undefined;
  return binding !== undefined && binding.kind !== "global" && binding.kind !== "arguments" && isConstant(binding);
}

function canStandAt(site: Node, value: Node, context: Context): boolean {
  const variables = value.type === "Identifier" && value.binding ? [value.binding] : [];
  return !isOutOfScope(site, variables) && !isHiddenAt(site, variables, context);
}
