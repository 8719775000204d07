// Renaming cannot resolve a clash with a name that has no binding, or that shows in a `.d.ts` file. These rules prevent
// such clashes.
import { bindingOf, type Binding } from "../../analysis/binding.js";
import { bodyOf } from "../../analysis/body.js";
import { onlyCalls } from "../../analysis/calls.js";
import { constructorOf } from "../../analysis/declarations.js";
import { initializersOf } from "../../analysis/dialect.js";
import type { Facts } from "../../analysis/facts.js";
import { append } from "../../syntax/collections.js";
import { spansIn } from "../../syntax/text/source-text.js";
import { contains, isFunction, nearestStatement, parentOf } from "../../syntax/tree/nodes.js";
import type { FunctionNode, Node, Span } from "../../syntax/tree/nodes.js";
import { some } from "../../syntax/tree/walk.js";
import type { Dialect } from "../../syntax/typescript/dialect.js";

/** The uses of names that the tree does not show, as in types, within a span of the input. */
export function unseenUsesIn(span: Span, { dialect }: Facts): Dialect["uses"] {
  return spansIn(dialect?.uses ?? [], span);
}

// A name in a type is never renamed, so no scope around the new place may shadow it:
//   type Item = string;  function first(): Item { … }  function run<Item>() { first(); }
export function isAnyNameShadowed(names: Set<string>, code: Node, site: Node, facts: Facts): boolean {
  const between = new Set<Node>();
  for (let at = site.parent; at && !contains(at, code); at = at.parent) between.add(at);
  if (between.size === 0 || names.size === 0) return false;
  if ([...between].some(({ unseenNames }) => [...(unseenNames ?? [])].some((name) => names.has(name)))) return true;
  const isUnbound = [...names].some((name) => facts.unboundNames.has(name));
  const hides = ({ name, scope, kind }: Binding) =>
    between.has(scope) && (kind === "class" || facts.unboundNames.has(name));
  return isUnbound
    ? [...names].some((name) => bindingsNamed(name, facts).some(hides))
    : [...between].some(({ fixedNames }) => [...names].some((name) => fixedNames?.has(name)));
}

const indexes = new WeakMap<Facts, { count: number; byName: Map<string, Binding[]> }>();

/**
 * The bindings of a name. The index only has to grow: rewrites only append bindings, and rename none before the last
 * edit.
 */
function bindingsNamed(name: string, facts: Facts): Binding[] {
  const index = indexes.get(facts) ?? { count: 0, byName: new Map<string, Binding[]>() };
  indexes.set(facts, index);
  for (const binding of facts.bindings.slice(index.count)) append(index.byName, binding.name, binding);
  index.count = facts.bindings.length;
  return index.byName.get(name) ?? [];
}

/**
 * Whether a free variable of `code` would, at `site`, clash with a name in a way that matters only to the TypeScript
 * compiler.
 */
export function clashesWithCompilerName(code: Node, site: Node): boolean {
  const { free } = bodyOf(code);
  for (let at = site; at.parent && !contains(at.parent, code); at = at.parent) {
    const { parent } = at;
    if (isFunction(parent) && hidesBehindPublicParameter(parent, free)) return true;
    if (parent.type === "ClassBody" && clashesInConstructor(code, at)) return true;
  }
  return false;
}

// The parameter would be renamed, in the declaration file too:
//   const sum = () => total;  export function add(total: number) { return total + sum(); }
function hidesBehindPublicParameter(fn: FunctionNode, free: readonly Binding[]): boolean {
  const names = new Set(free.filter(({ scope }) => scope !== fn).map(({ name }) => name));
  return fn.params.some((parameter) => declaresAny(parameter, names)) && mayBePublic(fn);
}

function mayBePublic(fn: FunctionNode): boolean {
  const holder = fn.type === "FunctionDeclaration" ? fn : parentOf(fn);
  if (holder.type !== "FunctionDeclaration" && holder.type !== "VariableDeclarator") return mayPassOnType(fn);
  const binding = bindingOf(holder.id);
  return !binding || binding.isExported || binding.hiddenUse !== undefined || binding.reads.some(mayPassOnType);
}

function mayPassOnType(use: Node): boolean {
  const statement = nearestStatement(use);
  const isDiscarded = statement.type === "ExpressionStatement" && statement.expression.type === "CallExpression";
  return !isDiscarded && !onlyCalls(use);
}

// Without `useDefineForClassFields`, the values of fields are compiled into the constructor, among its variables:
//   const start = () => size;  class Box { width = start(); constructor(size: number) {} }
function clashesInConstructor(code: Node, member: Node): boolean {
  const constructor = constructorOf(parentOf(member));
  const initializers = initializersOf(parentOf(member));
  if (!constructor) return false;
  const namesIn = (node: Node) => bodyOf(node).free.map(({ name }) => name);
  if (member === constructor.parent) return declaresAny(code, new Set(initializers.flatMap(namesIn)));
  return initializers.some(({ parent }) => parent === member) && declaresAny(constructor, new Set(namesIn(code)));
}

function declaresAny(root: Node, names: ReadonlySet<string>): boolean {
  return some(root, (node) => node.type === "Identifier" && node.role === "declare" && names.has(node.name));
}
