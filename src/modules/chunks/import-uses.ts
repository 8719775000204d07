// What a rewritten chunk still does with each of its imports. Where it only takes members of an object, or of the
// exports of a CommonJS module, it asks the other chunk for those members alone:
//   var React = __toESM(require_react(), 1);  React.useState(0);
import type { Binding } from "../../analysis/binding.js";
import { isValueUsed } from "../../analysis/calls.js";
import { isConstant, isResource } from "../../analysis/definitions.js";
import type { Facts } from "../../analysis/facts.js";
import { allOf, type Answer } from "../../analysis/flow/search.js";
import { useOf, UseSearch, type MemberUse, type Use } from "../../analysis/flow/uses.js";
import { disguisedKey } from "../../analysis/keys.js";
import { nameOf } from "../../analysis/module-entries.js";
import type { ImportedName } from "../../inliner/link.js";
import type { Passed } from "../../inliner/propagation/solver/premises.js";
import { isPlainlyCalled } from "../../inliner/wrappers/plan/wrapper.js";
import { isLicence } from "../../syntax/annotations.js";
import { indexIn, isCallee, listAround, parentOf, spanOf } from "../../syntax/tree/nodes.js";
import type { Identifier, Node, Span } from "../../syntax/tree/nodes.js";
import { isShorthand } from "../summary/syntax.js";
import { importedNameOf, type Export } from "./summary.js";

/** A span of a text, and what replaces it. */
export interface TextEdit extends Span {
  text: string;
}

/**
 * An expression that gives the object: an import, the call of an imported wrapper, or a namespace made of its result.
 */
export interface Root extends ImportedName {
  isCalled: boolean;
  /** The interop helper that the result is passed to, and the text of its other arguments. */
  interop: (ImportedName & { flags: string }) | undefined;
}

/** In a path, it stands for `{ ...object }`. */
export const COPY = "...";

export interface ImportAccess {
  /** The names of the members that lead from the root to the value. */
  path: string[];
  /** The last of them is called on its object. */
  isMethod: boolean;
}

/** The span of an expression that is to be replaced. */
export interface Place extends Span {
  /** It is in the callee of a `new`, where a call needs parentheses. */
  isConstructed: boolean;
}

/** One root in the text, with all that is taken from it. */
export interface RootUse {
  root: Root;
  span: Place;
  /** Absent where the object is needed as a whole. */
  accesses: (ImportAccess & Place)[] | undefined;
  /** What is of no more use once the accesses have been replaced. */
  leftovers: TextEdit[];
}

export interface ImportUses {
  /** The declarations that list names in braces, and nothing else. `source` is where the specifier starts. */
  clauses: (Span & { source: number; specifier: string; names: { name: string; local: string }[] })[];
  sites: RootUse[];
  /** The imports that are used outside the sites. For one that is only called, also what the calls pass. */
  others: (ImportedName & { passed?: Passed | undefined })[];
  /** It occurs nowhere in the text, so that a new name with it clashes with no other. */
  suffix: string;
}

/** What is known of an import, by its specifier and name. */
export type ExportLookup = (imported: ImportedName) => Export | undefined;

/** For the imports from `specifiers`. The code from `end` on is not searched for sites. */
export function findImportUses(
  facts: Facts,
  specifiers: ReadonlySet<string>,
  exportOf: ExportLookup,
  end: number,
  passedTo: (imported: Binding) => Passed | undefined,
): ImportUses {
  let suffix = "$$";
  while (facts.source.text.includes(suffix)) suffix += "_";
  const uses: ImportUses = { clauses: [], sites: [], others: [], suffix };
  const imports = new Map<Binding, ImportedName>();
  for (const statement of facts.program.body) {
    if (!("source" in statement) || statement.source?.type !== "Literal" || !("specifiers" in statement)) continue;
    const specifier = String(statement.source.value);
    if (!specifiers.has(specifier)) continue;
    const names = statement.specifiers.map((each) => ({ name: importedNameOf(each) ?? "", local: each.local }));
    if (statement.type !== "ImportDeclaration" || !statement.specifiers.every(isPlainImport)) {
      uses.others.push(...names.map(({ name }) => ({ specifier, name })));
      continue;
    }
    for (const { name, local } of names) imports.set((local as Identifier).binding as Binding, { specifier, name });
    const listed = names.map(({ name, local }) => ({ name, local: nameOf(local) }));
    uses.clauses.push({ ...spanOf(statement), source: statement.source.start, specifier, names: listed });
  }

  /** The reads of imports that sites account for. */
  const covered = new Set<Node>();
  const importOf = (node: Node) => (node.type === "Identifier" && node.binding ? imports.get(node.binding) : undefined);
  for (const [binding, imported] of imports) {
    const kind = binding.hiddenUse || facts.mayRunEarly ? undefined : exportOf(imported)?.kind;
    for (const read of kind ? binding.reads : []) {
      const site = read.start < end ? siteAt(read, imported, kind, { facts, end, importOf, exportOf }) : undefined;
      if (!site || wouldLoseLicence(site.site, facts)) continue;
      uses.sites.push(site.site);
      for (const each of site.reads) covered.add(each);
    }
  }
  for (const [binding, imported] of imports) {
    const isUsed = binding.hiddenUse || binding.isExported || binding.uses.some((use) => !covered.has(use));
    const isOnlyCalled =
      exportOf(imported)?.takesArguments && binding.reads.every((read) => isCallee(read) && !covered.has(read));
    if (isUsed) uses.others.push({ ...imported, passed: isOnlyCalled ? passedTo(binding) : undefined });
  }
  return uses;
}

function wouldLoseLicence({ span, accesses = [], leftovers }: RootUse, { source }: Facts): boolean {
  const comments = [span, ...accesses, ...leftovers].flatMap((each) => source.commentsIn(each));
  return comments.some((comment) => isLicence(source.slice(comment)));
}

function isPlainImport(specifier: Node): boolean {
  return specifier.type === "ImportSpecifier" && specifier.imported.type === "Identifier";
}

interface Surroundings {
  facts: Facts;
  /** Where the stubs start. */
  end: number;
  importOf(node: Node): ImportedName | undefined;
  exportOf: ExportLookup;
}

/** The site that starts with the read of an import, and the reads of imports that it consists of. */
function siteAt(read: Identifier, imported: ImportedName, kind: Export["kind"], around: Surroundings) {
  if (isShorthand(read) || read.parent?.type === "ExportSpecifier") return undefined;
  const call = kind === "object" && isPlainlyCalled(read) ? parentOf(read) : undefined;
  const namespace = call && namespaceMadeOf(call, around);
  const node = namespace?.node ?? call ?? read;
  const root = { ...imported, isCalled: call !== undefined, interop: namespace?.interop };
  const found =
    kind === "primitive"
      ? { accesses: [{ path: [], isMethod: false, ...placeOf(read) }], leftovers: [] }
      : allOf(new AccessSearch(root, around.facts, around.end).search(node));
  if (!found && !call) return undefined;
  const site: RootUse = { root, span: placeOf(node), accesses: found?.accesses, leftovers: found?.leftovers ?? [] };
  return { site, reads: namespace ? [read, namespace.node.callee] : [read] };
}

/** `__toESM(exports, 1)`, with an imported helper. */
function namespaceMadeOf(exports: Node, { facts, importOf, exportOf }: Surroundings) {
  const node = parentOf(exports);
  if (node.type !== "CallExpression" || node.optional || node.arguments[0] !== exports) return undefined;
  const imported = importOf(node.callee);
  const helper = imported && exportOf(imported)?.helper;
  const flags = node.arguments.slice(1);
  if (!imported || !helper || !("signs" in helper) || !flags.every(isPlainLiteral)) return undefined;
  return { node, interop: { ...imported, flags: flags.map((flag) => `, ${facts.source.slice(flag)}`).join("") } };
}

type Found = Pick<RootUse, "leftovers"> & { accesses: NonNullable<RootUse["accesses"]> };

/**
 * Follows an object through constant variables and copies to the accesses of its members. Its state is the path so far.
 */
class AccessSearch extends UseSearch<Found, string[]> {
  protected readonly found: Found = { accesses: [], leftovers: [] };

  constructor(
    private readonly root: Root,
    private readonly facts: Facts,
    private readonly end: number,
  ) {
    super();
  }

  search(node: Node): Answer<Found> {
    return this.run([node], []);
  }

  protected override knowsAllReadsOf(variable: Binding): boolean {
    const isPlain = isConstant(variable) && !isResource(variable);
    return super.knowsAllReadsOf(variable) && isPlain && variable.reads.every((read) => read.isInitialized);
  }

  protected visit(use: Use, path: string[], object: Node): boolean {
    // A variable that a stub uses is about to be exported.
    if (object.start >= this.end) return false;
    const parent = parentOf(object);
    switch (use.kind) {
      case "read":
      case "method":
        return use.member === parent && this.#noteAccess(use, path);
      case "alias":
        if (parent.type !== "VariableDeclarator") return false;
        return this.#drop(parent, object) && this.followCopies(use, path, object);
      case "list": {
        const copy = parent.parent;
        const isCopy = this.root.isCalled && copy?.type === "ObjectExpression" && copy.properties.length === 1;
        return isCopy && this.follow(copy, [...path, COPY]);
      }
      case "test":
        return !isValueUsed(object) && this.#drop(parent, object);
      default:
        return false;
    }
  }

  #noteAccess({ kind, member, name: plainName }: MemberUse, path: string[]): boolean {
    const name = plainName ?? (member.computed ? disguisedKey(member.property, this.facts) : undefined);
    if (name === undefined || !/^[A-Za-z_$][\w$]*$/.test(name) || member.optional) return false;
    if (kind === "method" && member.parent?.type === "TaggedTemplateExpression") return false;
    const inner = name === "default" && this.root.interop ? useOf(member) : undefined;
    if ((inner?.kind === "read" || inner?.kind === "method") && inner.member.object === member)
      if (this.#noteAccess(inner, [...path, name])) return true;
    return this.found.accesses.push({ path: [...path, name], isMethod: kind === "method", ...placeOf(member) }) > 0;
  }

  /** `owner` is the declarator or other code that takes the object and will have no use for it. */
  #drop(owner: Node, object: Node): true {
    const statement = owner.type === "VariableDeclarator" ? parentOf(owner) : owner;
    const isAlone =
      statement.type === "VariableDeclaration"
        ? statement.declarations.length === 1
        : statement.type === "ExpressionStatement";
    if (!isAlone || !listAround(statement)) this.found.leftovers.push({ ...spanOf(object), text: "0" });
    else
      this.found.leftovers.push({
        ...spanOf(statement),
        text: followsClosedStatement(statement, this.facts) ? "" : ";",
      });
    return true;
  }
}

// Otherwise the statement before it may run into the one after it:
//   log(0) ⏎ const kit = load() ⏎ ;[1].forEach(use)
function followsClosedStatement(statement: Node, { source }: Facts): boolean {
  const list = listAround(statement) ?? [];
  const previous = list[indexIn(list, statement) - 1];
  return !previous || previous.type === "FunctionDeclaration" || source.text[previous.end - 1] === ";";
}

function placeOf(node: Node): Place {
  let callee = node;
  while (/^(?:Member|TaggedTemplate)Expression$/.test(parentOf(callee).type)) callee = parentOf(callee);
  const parent = parentOf(callee);
  return { ...spanOf(node), isConstructed: parent.type === "NewExpression" && parent.callee === callee };
}

/** A number, a string or the like, with any operator before it. */
export function isPlainLiteral(node: Node): boolean {
  const literal = node.type === "UnaryExpression" ? node.argument : node;
  return literal.type === "Literal" && !literal.regex;
}
