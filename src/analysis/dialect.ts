// Types, enums, namespaces and JSX tags use names, but are not part of the tree. This file records on the bindings and
// nodes what those uses forbid.
import { append, getOrInsert } from "../syntax/collections.js";
import { spanAt } from "../syntax/text/source-text.js";
import {
  contains,
  isClass,
  isFunction,
  parentOf,
  pathToRoot,
  propertyName,
  statementAround,
  withExport,
  type Node,
  type Span,
} from "../syntax/tree/nodes.js";
import { some, walk } from "../syntax/tree/walk.js";
import type { Dialect, UnseenName } from "../syntax/typescript/dialect.js";
import { bindingOf, bindingsNamedIn, type Binding } from "./binding.js";
import { constructorOf } from "./declarations.js";
import type { Facts } from "./facts.js";

declare module "acorn" {
  interface Node {
    /** The node must stay: it may be the last use of a type or a private member, or hold an expected error. */
    mustKeepText?: boolean;
    /** The types, enums and namespaces that this scope declares. */
    unseenNames?: Set<string>;
  }
}

export function applyDialect(facts: Facts, dialect: Dialect): void {
  const resolve = resolverFor(facts);
  for (const use of dialect.uses) {
    if (use.meaning === "predicate") {
      const type = use.holder.signature?.returnType;
      const isOwn = type?.kind === "TSTypePredicate" && type.start <= use.start && use.end <= type.end;
      for (const binding of isOwn ? resolve(use) : [])
        if (binding.scope === use.holder) binding.nameInPredicate ??= use;
      continue;
    }
    for (const binding of resolve(use)) {
      if (use.meaning === "directive") binding.hiddenUse ??= "framework";
      else if (use.meaning !== "type" || binding.kind === "class") binding.hiddenUse ??= "types";
    }
    if (use.meaning !== "type") facts.unboundNames.add(use.name);
  }
  for (const { name, holder, meaning, isExported } of dialect.declarations) {
    const scope = meaning === "type-parameter" ? holder : withExport(holder).parent;
    if (scope) (scope.unseenNames ??= new Set()).add(name);
    const global = meaning === "value" ? facts.globals.get(name) : undefined;
    if (global) global.hiddenUse ??= "types";
    // Without its last use the compiler reports it, and drops `import setup = require("./setup")` with its effects.
    if (global && !isExported) global.whenUnused = "missed";
  }
  if (facts.hasElements) facts.factoryNames = factoryNamesOf(facts);
  for (const element of dialect.elements) noteElement(element, facts, resolve);
  if (!dialect.isTyped) return;
  for (const body of dialect.classBodies) {
    reserveNamesOfFields(body, facts);
    keepBaseClassName(parentOf(body), facts);
  }
  markNeededTypes(facts, dialect);
  markNeededCode(facts, dialect.privateMembers);
}

/** Gives the bindings that a name may mean: those of that name in every scope around it. */
type Resolve = (use: Pick<UnseenName, "name" | "holder">) => Binding[];

function resolverFor({ bindings }: Facts): Resolve {
  const byScope = new Map<Node, Map<string, Binding[]>>();
  for (const binding of bindings) {
    const names = getOrInsert(byScope, binding.scope, () => new Map());
    append(names, binding.name, binding);
  }
  return ({ name, holder }) => pathToRoot(holder).flatMap((scope) => byScope.get(scope)?.get(name) ?? []);
}

// The `.d.ts` file names the variable that a class extends, so that variable must not be renamed:
//   const Base = makeBase();  export class Task extends Base {}
function keepBaseClassName(node: Node, { program }: Facts): void {
  const base = isClass(node) ? bindingOf(node.superClass) : undefined;
  const isVariable = base?.declarations[0]?.parent?.type === "VariableDeclarator";
  if (isVariable && base.scope === program && !base.isExported) base.hiddenUse ??= "types";
}

/** Field initialisers may be compiled into the constructor, so no new variable may shadow a name in them. */
function reserveNamesOfFields(body: Node, { unboundNames }: Facts): void {
  for (const value of constructorOf(body) ? initializersOf(body) : []) {
    for (const { name, scope } of bindingsNamedIn(value)) if (!contains(value, scope)) unboundNames.add(name);
  }
}

/** The values of the fields that each instance has. */
export function initializersOf(body: Node): Node[] {
  const members = body.type === "ClassBody" ? body.body : [];
  return members.flatMap((each) => (each.type === "PropertyDefinition" && !each.static ? (each.value ?? []) : []));
}

// A JSX tag must stay a name, since no expression can stand there. An element also uses its factory, such as `React`.
function noteElement(element: Dialect["elements"][number], facts: Facts, resolve: Resolve): void {
  const component = element.tag?.binding;
  const isOwn = component && component.kind !== "global" && component.kind !== "import";
  if (isOwn && (component.hiddenUse ?? "types") === "types") component.hiddenUse = "component";
  for (const name of facts.factoryNames) {
    facts.unboundNames.add(name);
    for (const binding of resolve({ name, holder: element })) {
      if (binding.scope === facts.program && binding.kind !== "import") binding.hiddenUse ??= "component";
    }
  }
}

/** Whether code is a component, which React compares by identity: it has a capitalised name, and contains JSX. */
export function isComponent(code: Node): boolean {
  const holder = code.parent?.type === "VariableDeclarator" ? code.parent : code;
  const isCapitalised = "id" in holder && holder.id?.type === "Identifier" && /^[A-Z]/.test(holder.id.name);
  return isCapitalised && some(code, ({ type }) => type === "JSXElement");
}

function factoryNamesOf({ source, bindings, program }: Facts): string[] {
  const pragmas = [...source.text.matchAll(/@jsx(?:Frag)?\s+([\w$]+)/g)].map(([, name]) => name as string);
  const isAtTop = (name: string) => bindings.some((each) => each.name === name && each.scope === program);
  return ["React", ...pragmas, ...["h", "m", "jsx", "createElement", "Fragment"].filter(isAtTop)];
}

// Under `noUnusedLocals`, the last use of a type must not go:
//   import type { Size } from "./size";  function grow(size: Size) {}  grow(1);
function markNeededTypes({ bindings }: Facts, { uses, declarations }: Dialect): void {
  const watched = new Set([
    ...declarations.filter(({ isExported, meaning }) => !isExported && meaning !== "ambient").map(({ name }) => name),
    ...bindings.filter(({ kind, hiddenUse }) => kind === "import" || hiddenUse === "types").map(({ name }) => name),
  ]);
  const declaredAt = new Set(declarations.map(({ start }) => start));
  const real = uses.filter(({ start }) => !declaredAt.has(start));
  const typeParameters = new Set(
    declarations.filter(({ meaning }) => meaning === "type-parameter").map(({ name }) => name),
  );
  const ownNames = new Map(
    declarations.filter(({ name }) => !typeParameters.has(name)).map(({ holder, name }) => [holder, name]),
  );
  for (const { name, holder } of real) {
    if (!typeParameters.has(name) && ownNames.get(holder) !== name && isNeverDropped(holder)) watched.delete(name);
  }
  for (const { name, holder } of real) {
    if (watched.has(name) && !declaresTypeParameter(holder, name)) holder.mustKeepText = true;
  }
}

/** Whether a use of a type is where no rewrite removes it: in a top-level type, or the signature of an export. */
function isNeverDropped(holder: Node): boolean {
  const statement = statementAround(holder);
  if (statement.parent?.type !== "Program") return false;
  return statement.type === "OpaqueDeclaration" || (statement.type.startsWith("Export") && !holder.casts);
}

/** Whether `name` is a type parameter of the function whose signature uses it, so that both go together. */
function declaresTypeParameter(holder: Node, name: string): boolean {
  const parameter = holder.parent?.type === "AssignmentPattern" ? holder.parent : holder;
  const fn = isFunction(holder) ? holder : parameter.parent;
  return Boolean(fn && isFunction(fn) && fn.unseenNames?.has(name));
}

export function markNeededCode(facts: Facts, privateMembers: ReadonlySet<string>): void {
  const lines = suppressedLines(facts);
  for (const binding of facts.bindings) {
    // A variable or function with one plain declaration goes when its last use does.
    const declarer = binding.declarations[0]?.parent;
    const goesToo =
      (binding.kind === "function" || declarer?.type === "VariableDeclarator") && binding.writes.length === 0;
    if (binding.isExported || (binding.kind === "parameter" && binding.name.startsWith("_"))) continue;
    binding.whenUnused = goesToo && !binding.hiddenUse ? "removed" : "missed";
  }
  if (lines.length === 0 && privateMembers.size === 0) return;
  walk(facts.program, (node) => {
    if (node.type === "MemberExpression") {
      const name = node.property.type === "PrivateIdentifier" ? node.property.name : propertyName(node);
      if (privateMembers.has(name ?? "")) node.mustKeepText = true;
    }
    if (!spanAt(lines, node.start)) return true;
    node.mustKeepText = true;
    if (node.type === "Identifier" && node.binding && node.binding.kind !== "global")
      node.binding.hiddenUse ??= "types";
    if (node.type === "CallExpression" && isFunction(node.callee))
      parentOf(node.callee).annotations = new Set(["noinline"]);
    return true;
  });
}

export const SUPPRESSION = /@ts-(?:expect-error|ignore)/;

// A suppression comment applies to the next line, which must keep its error and gain no other line's:
//   // @ts-expect-error
//   double("two");
function suppressedLines({ source }: Facts): Span[] {
  return source.comments
    .filter((comment) => SUPPRESSION.test(source.slice(comment)))
    .map(({ end }) => {
      const lineEnd = source.text.indexOf("\n", source.skipTrivia(source.text[end] === "}" ? end + 1 : end));
      return { start: end, end: lineEnd < 0 ? source.text.length : lineEnd };
    });
}
