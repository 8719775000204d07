// Makes the text edits that copy definitions from other modules into a file. Each becomes a private variable, the
// chosen uses are redirected to it, and what its code needs is imported.
import type { Binding } from "../../analysis/binding.js";
import type { Facts } from "../../analysis/facts.js";
import {
  importSpecifierOf,
  importSpecifiersOf,
  referenceOf,
  specifierOf,
  WHOLE,
  type ImportSpecifier,
} from "../../analysis/module-entries.js";
import { MappedText, type Snippet } from "../../emit/pieces.js";
import { styleOf, type Style } from "../../emit/style.js";
import { addNew, append, getOrInsert } from "../../syntax/collections.js";
import { isDirective, spanOf, type NodeOf, type Span } from "../../syntax/tree/nodes.js";
import type { PlannedImport } from "../plan.js";
import { namesInTypes, topLevelNames } from "../summary/dialect.js";
import type { Site } from "../summary/sites.js";
import { keyOf, type Dependency } from "../summary/summary.js";
import { isShorthand } from "../summary/syntax.js";
import { moduleRulesOf } from "../summary/type-rules.js";
import { endOfLine, inserting, partsAfter, replacing, unmapped, type Edit } from "./edits.js";

export interface ImportedDefinition {
  planned: PlannedImport;
  /** The uses to redirect, in source order. */
  sites: Site[];
}

export class Splice {
  readonly edits: Edit[] = [];
  /** The variable that each definition has become. */
  readonly names = new Map<ImportedDefinition, string>();
  /** The local names of the imports that were added. */
  readonly imported: string[] = [];
  readonly #style: Style;
  readonly #taken: Set<string>;
  readonly #suffixes = new Map<string, number>();
  /** The local name of each import of the file, keyed by `keyOf`. */
  readonly #locals = new Map<string, string>();
  /** The clauses of the new imports, by the declaration that they follow and then by specifier. */
  readonly #additions = new Map<NodeOf<"ImportDeclaration">, Map<string, Clause[]>>();

  constructor(
    definitions: readonly ImportedDefinition[],
    private readonly facts: Facts,
  ) {
    this.#style = styleOf(facts.source);
    const globals = definitions.flatMap(({ planned }) => planned.candidate.globals);
    this.#taken = new Set([
      ...facts.globals.keys(),
      ...facts.bindings.map(({ name }) => name),
      ...globals,
      ...namesInTypes(facts),
      ...topLevelNames(facts),
      ...facts.unboundNames,
    ]);
    for (const specifier of importSpecifiersOf(facts.program))
      if (!mayBeElided(specifier, facts)) this.#locals.set(keyOf(referenceOf(specifier)), specifier.local.name);
    const declarations = definitions.map((definition) => this.#declare(definition));
    for (const [preceding, additions] of this.#additions) this.#addImports(preceding, additions);
    this.#place(declarations);
  }

  #declare(definition: ImportedDefinition): Edit["parts"] {
    const { planned, sites } = definition;
    const { candidate, value } = planned;
    const [{ node: first }] = sites as [Site];
    const stem = value.name !== "default" ? value.name : first.type === "Identifier" ? first.name : "value";
    const name = this.#freshName(stem, candidate.text);
    this.names.set(definition, name);
    for (const site of sites) this.edits.push(redirecting(site, name));
    const declared = { start: first.start, end: first.start, text: name };
    return [
      unmapped(`${candidate.keyword} `),
      declared,
      unmapped(`${candidate.annotation} = (`),
      this.#codeOf(definition),
      unmapped(");"),
    ];
  }

  #codeOf({ planned: { candidate, dependencySpecifiers }, sites }: ImportedDefinition): Snippet {
    const edits = candidate.dependencies.flatMap((dependency, index) => {
      const local = this.#localFor(dependency, dependencySpecifiers[index] as string, candidate.text, sites[0] as Site);
      return local === dependency.local
        ? []
        : dependency.references.map((use) => renaming(use, use.isShorthand, local));
    });
    const { text, pieces } = MappedText.from(candidate).revise(partsAfter(edits, candidate.text));
    return { text, pieces };
  }

  #localFor({ name, local: wanted }: Dependency, specifier: string, code: string, { root }: Site): string {
    const known = this.#locals.get(keyOf({ specifier, name }));
    if (known !== undefined && (known === wanted || !containsName(code, known))) return known;
    const local = this.#taken.has(wanted) ? this.#freshName(wanted, code) : wanted;
    this.#taken.add(local);
    this.#locals.set(keyOf({ specifier, name }), local);
    this.imported.push(local);
    const preceding = importSpecifierOf(root?.binding as Binding)?.parent as NodeOf<"ImportDeclaration">;
    const additions = getOrInsert(this.#additions, preceding, () => new Map([[specifierOf(preceding), []]]));
    append(additions, specifier, { name, local });
    return local;
  }

  /** A name that neither the file nor the imported code has in it. */
  #freshName(stem: string, code: string): string {
    const base = stem.replace(/(?<=.)\$\d+$/, "").replace(/^".*"$/s, "value");
    for (let suffix = this.#suffixes.get(base) ?? 1; ; suffix++) {
      const name = `${base}$${suffix}`;
      if (containsName(code, name) || !addNew(this.#taken, name)) continue;
      this.#suffixes.set(base, suffix + 1);
      return name;
    }
  }

  #addImports(preceding: NodeOf<"ImportDeclaration">, additions: Map<string, Clause[]>): void {
    const { source } = this.facts;
    const quote = (specifier: string) =>
      source.text[preceding.source.start] === "'" && /^[^'\\\n\r]*$/.test(specifier)
        ? `'${specifier}'`
        : JSON.stringify(specifier);
    const end = source.text[preceding.end - 1] === ";" ? ";" : "";
    const lines = [...additions].flatMap(([specifier, clauses]) =>
      formatClauses(clauses).map((clause) => `${this.#style.newline}import ${clause} from ${quote(specifier)}${end}`),
    );
    this.edits.push(inserting(endOfLine(preceding, source), unmapped(lines.join(""))));
  }

  /**
   * Inserts the declarations after the leading imports, so that they are initialised before any use runs. Each gets its
   * own line, which is removed with it.
   */
  #place(declarations: Edit["parts"][]): void {
    const { program, source } = this.facts;
    const newline = unmapped(this.#style.newline);
    const firstCode = program.body.findIndex((each) => !isDirective(each) && each.type !== "ImportDeclaration");
    const lastOfHead = firstCode === 0 ? undefined : program.body.at(firstCode < 0 ? -1 : firstCode - 1);
    const start = /^#!.*[\r\n]*/.exec(source.text)?.[0].length ?? 0;
    const offset = lastOfHead && endOfLine(lastOfHead, source);
    const sharesLine = offset !== undefined && source.text[offset - 1] === ";" && !source.endsLine(offset);
    for (const parts of declarations) {
      if (offset === undefined) this.edits.push(inserting(start, ...parts, newline));
      else this.edits.push(inserting(offset, sharesLine ? "" : newline, ...parts));
    }
  }
}

// TypeScript drops an import that no code uses. If copied code came to use it, its module would run earlier than
// before:
//   import { Cart } from "./cart.js";  import "./setup.js";  let cart: Cart;
function mayBeElided({ local: { binding } }: ImportSpecifier, facts: Facts): boolean {
  return moduleRulesOf(facts).elidesImports && !binding?.uses.length;
}

interface Clause {
  name: string;
  local: string;
}

function formatClauses(clauses: readonly Clause[]): string[] {
  const named = clauses.filter(({ name }) => name !== WHOLE && name !== "default");
  const list = named.map(({ name, local }) => (name === local ? name : `${name} as ${local}`)).join(", ");
  return [
    ...clauses.filter(({ name }) => name === "default").map(({ local }) => local),
    ...clauses.filter(({ name }) => name === WHOLE).map(({ local }) => `* as ${local}`),
    ...(list ? [`{ ${list} }`] : []),
  ];
}

function redirecting({ node, root }: Site, name: string): Edit {
  if (root || node.type !== "MemberExpression") return renaming(node, isShorthand(node), name);
  // In `require("./time.js").HOUR` the call still has to run.
  return replacing(node, "(", spanOf(node.object), `, ${name})`);
}

/** Replaces a name. The shorthand `{ old }` becomes `{ old: name }`. */
function renaming(use: Span, isShorthand: boolean, name: string): Edit {
  if (!isShorthand) return replacing(use, name);
  return replacing(use, spanOf(use), ": ", name);
}

// Whether code has a name in it, which may be written with escapes:
//   (\u{6b}) => k
function containsName(code: string, name: string): boolean {
  const unescaped = code.replace(/\\u(?:\{0*([\da-f]{1,5})\}|([\da-f]{4}))/gi, (_, long?: string, short?: string) =>
    String.fromCodePoint(parseInt(long ?? short ?? "", 16)),
  );
  return unescaped.split(/[^\p{ID_Continue}$\u200c\u200d]/u).includes(name);
}
