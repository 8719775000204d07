// Decides which reads each define replaces. The user has asked for these edits, so the gate is not consulted.
import { enclosingFunctionOf, type Binding } from "../../analysis/binding.js";
import { isAnnotated, isLoopVariable } from "../../analysis/definitions.js";
import type { Facts } from "../../analysis/facts.js";
import { dominates } from "../../analysis/flow/timeline.js";
import {
  isDirective,
  isInWith,
  isOperandOf,
  isTag,
  isTarget,
  parentOf,
  propertyName,
  wholePathFrom,
  type Declarator,
  type Identifier,
  type Node,
} from "../../syntax/tree/nodes.js";
import { walk } from "../../syntax/tree/walk.js";
import { isDeclaredAround } from "../names.js";
import type { Define } from "./read.js";

export interface Substitution {
  define: Required<Define>;
  reads: Node[];
}

/** Finds the reads of each define. The defines must be sorted with the longest path first. */
export function planSubstitutions(defines: readonly Required<Define>[], facts: Facts): Substitution[] {
  const taken = new Set<Node>();
  return defines.map((define) => {
    // A longer path has taken the reads that are part of it.
    const reads = readsOf(define.path, facts).filter((read) => !isPartOf(read, taken) && !isShadowed(define, read));
    for (const read of reads) taken.add(read);
    return { define, reads };
  });
}

/**
 * The statement before which to declare a variable, so that all reads of an object value get the same object. A classic
 * script gets none, since that variable would be a global.
 */
export function planSharing({ define, reads }: Substitution, { program, sourceType }: Facts): Node | undefined {
  if (reads.length < 2 || sourceType === "script" || !("isObject" in define.value && define.value.isObject))
    return undefined;
  return program.body.find((each) => !isDirective(each) && each.type !== "ImportDeclaration");
}

function isPartOf(node: Node, taken: Set<Node>): boolean {
  const path = wholePathFrom(node);
  return path !== node && taken.has(path);
}

function isShadowed({ value }: Required<Define>, read: Node): boolean {
  return "path" in value && isDeclaredAround(read, value.path[0] as string);
}

/** The places where a path is read, as a global that nothing shadows. */
function readsOf(path: readonly string[], facts: Facts): Node[] {
  const isMeta = path[0] === "import" && path[1] === "meta";
  const global = facts.globals.get(path[0] ?? "");
  if (global?.hiddenUse === "types") return [];
  const roots = isMeta ? importMetas(facts) : (global?.reads ?? []).filter((use) => !isInWith(use));
  return roots.flatMap((root) => {
    const node = followPath(root, path.slice(isMeta ? 2 : 1));
    return !node || isTarget(node) || isOperandOf(node, "delete") || isTag(root) ? [] : node;
  });
}

/** The access `root.a.b`, for the names `a` and `b`. */
export function followPath(root: Node, names: readonly string[]): Node | undefined {
  return names.reduce<Node | undefined>((node, name) => memberOf(node, (key) => key === name), root);
}

/** The access to a member of `object`, if its key is wanted. */
export function memberOf(object: Node | undefined, isWanted: (key: string) => boolean): Node | undefined {
  const parent = object?.parent;
  const key = parent?.type === "MemberExpression" && parent.object === object ? propertyName(parent) : undefined;
  return key !== undefined && isWanted(key) ? (parent as Node) : undefined;
}

function importMetas({ program }: Facts): Node[] {
  const found: Node[] = [];
  walk(program, (node) => {
    if (node.type === "MetaProperty" && node.meta.name === "import") found.push(node);
    return true;
  });
  return found;
}

/** The declarators of a variable that carry `@define`. */
export function markedDeclaratorsOf({ declarations }: Binding): Declarator[] {
  return declarations.filter(isMarkedForDefine).map((id) => parentOf(id) as Declarator);
}

function isMarkedForDefine(id: Identifier): boolean {
  const declaration = parentOf(id);
  if (declaration.type !== "VariableDeclarator" || declaration.id !== id || isLoopVariable(declaration)) return false;
  return isAnnotated({ declaration, value: declaration.init ?? undefined }, "define");
}

// The uses of a script's `@define` variable that get its value. No other rewrite propagates a global, but the
// annotation promises that no other script writes it, and that no function reads it early.
export function planUsesOfGlobal(
  binding: Binding,
  marked: readonly Declarator[],
  { value }: Required<Define>,
): Identifier[] {
  if (binding.hiddenUse !== "script-global" || binding.writes.length > 0 || !("isObject" in value) || value.isObject)
    return [];
  if (marked.length < binding.declarations.length) return [];
  const isLate = (use: Identifier) => use.isInitialized || marked.some((declarator) => dominates(declarator, use));
  return binding.reads.filter((use) => isLate(use) || enclosingFunctionOf(use) !== binding.scope);
}
