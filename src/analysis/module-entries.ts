// What the `import` and `export` statements of a module say, as one entry for each name.
import { isBuiltin } from "node:module";
import { isClass, isFunction, parentOf } from "../syntax/tree/nodes.js";
import type { Identifier, Node, NodeOf, Program } from "../syntax/tree/nodes.js";
import { childrenOf } from "../syntax/tree/walk.js";
import { bindingOf, type Binding } from "./binding.js";
import type { Facts } from "./facts.js";

/** An export of another module, by the specifier and name that this module uses for it. */
export interface Reference {
  specifier: string;
  name: string;
}

/** The `name` of a reference to the namespace or the exports object itself. */
export const WHOLE = "*";

export type ImportSpecifier = NodeOf<"ImportDeclaration">["specifiers"][number];

export interface ExportEntry {
  /** Absent for `export * from`. */
  name: string | undefined;
  statement: Node;
  /** The identifier that is declared or listed, what follows `export default`, or the statement of an `export *`. */
  node: Node;
  /** The variable that `node` declares or reads. */
  binding?: Binding | undefined;
  /** Present for a re-export. */
  from?: Reference;
}

/** A name as an import or export writes it. One that is no identifier gets quotes, so `"*"` differs from `WHOLE`. */
export function quotedIfNeeded(name: string): string {
  return /^[\p{ID_Start}$_][\p{ID_Continue}$\u200c\u200d]*$/u.test(name) ? name : JSON.stringify(name);
}

export function nameOf(node: NodeOf<"Identifier" | "Literal">): string {
  return quotedIfNeeded(node.type === "Identifier" ? node.name : String(node.value));
}

export function specifierOf({ source }: { source?: NodeOf<"Literal"> | null }): string {
  return String(source?.value);
}

/** Whether a specifier that names no file of the program may lead to a package. `node:module` can load any. */
export function mayLeadToPackage(specifier: string): boolean {
  return !isBuiltin(specifier) || /^(?:node:)?module$/.test(specifier);
}

/** The imports and re-exports. */
export function moduleRequestsOf({ body }: Program) {
  return body.flatMap((statement) => ("source" in statement && statement.source ? statement : []));
}

/** The imports, re-exports and `require` calls whose specifier matches a pattern. */
export function requestsMatching(pattern: RegExp, { program, globals }: Facts): Node[] {
  const matches = (specifier?: Node | null) => specifier?.type === "Literal" && pattern.test(String(specifier.value));
  const users = globals.get("require")?.reads.map(parentOf) ?? [];
  return [
    ...moduleRequestsOf(program).filter(({ source }) => matches(source)),
    ...users.filter((user) => user.type === "CallExpression" && matches(user.arguments[0])),
  ];
}

export function importSpecifiersOf({ body }: Program): ImportSpecifier[] {
  return body.flatMap((statement) => (statement.type === "ImportDeclaration" ? statement.specifiers : []));
}

/** The specifier that declares a variable, if that is an import. */
export function importSpecifierOf({ kind, declarations }: Binding): ImportSpecifier | undefined {
  return kind === "import" ? (declarations[0]?.parent as ImportSpecifier | undefined) : undefined;
}

export function referenceOf(node: ImportSpecifier): Reference {
  const specifier = specifierOf(node.parent as NodeOf<"ImportDeclaration">);
  if (node.type === "ImportSpecifier") return { specifier, name: nameOf(node.imported) };
  return { specifier, name: node.type === "ImportDefaultSpecifier" ? "default" : WHOLE };
}

export function topLevelBindingsOf({ bindings, program }: Facts): Map<string, Binding> {
  return new Map(bindings.filter(({ scope }) => scope === program).map((each) => [each.name, each]));
}

export function* exportEntriesOf(facts: Facts): Generator<ExportEntry> {
  // The `f` in `export { f as t }` has no `binding` of its own.
  const topLevel = topLevelBindingsOf(facts);
  for (const statement of facts.program.body) {
    if (statement.type === "ExportDefaultDeclaration") {
      const node = statement.declaration as Node;
      const binding = bindingOf(isFunction(node) || isClass(node) ? node.id : node);
      yield { name: "default", statement, node, binding };
    } else if (statement.type === "ExportAllDeclaration") {
      const from = { specifier: specifierOf(statement), name: WHOLE };
      yield { name: statement.exported ? nameOf(statement.exported) : undefined, statement, node: statement, from };
    } else if (statement.type === "ExportNamedDeclaration") {
      for (const node of statement.declaration ? declaredNames(statement.declaration) : [])
        yield { name: node.name, statement, node, binding: node.binding };
      for (const { local, exported } of statement.specifiers) {
        const entry = { name: nameOf(exported), statement, node: local };
        if (statement.source) yield { ...entry, from: { specifier: specifierOf(statement), name: nameOf(local) } };
        else yield { ...entry, binding: topLevel.get(nameOf(local)) };
      }
    }
  }
}

/** The identifiers that a declaration or a pattern binds. */
export function declaredNames(node: Node): Identifier[] {
  if (node.type === "Identifier") return [node];
  if ("id" in node) return node.id ? declaredNames(node.id) : [];
  if (node.type === "AssignmentPattern") return declaredNames(node.left);
  return node.type === "Property" ? declaredNames(node.value) : childrenOf(node).flatMap(declaredNames);
}
