// Writes code from other modules into a file: each as a private variable, which the chosen uses then mean.
import type { Binding } from "../../analysis/binding.js";
import type { Facts } from "../../analysis/facts.js";
import { Edition, type Passage } from "../../emit/pieces.js";
import { styleOf, type Style } from "../../emit/style.js";
import { isDirective, type NodeOf, type Span } from "../../syntax/tree/nodes.js";
import type { Invitation } from "../brief.js";
import { namesInTypes, topLevelNames } from "../summary/dialect.js";
import { importSpecifiersOf, referenceOf, type ImportSpecifier } from "../summary/imports.js";
import type { Site } from "../summary/sites.js";
import { keyOf, WHOLE, type Need } from "../summary/summary.js";
import { importOf, isShorthand, specifierOf } from "../summary/syntax.js";
import { endOfLine, filler, inserting, partsAfter, replacing, type Edit } from "./edits.js";

export interface Guest {
  invitation: Invitation;
  /** In the order of the text. */
  sites: Site[];
}

export interface Seating {
  edits: Edit[];
  /** The variable that each guest has become. */
  names: Map<Guest, string>;
  /** The local names of the imports that were added. */
  imported: string[];
}

export function seat(guests: readonly Guest[], facts: Facts): Seating {
  return new Usher(guests, facts).seating;
}

class Usher {
  readonly seating: Seating = { edits: [], names: new Map(), imported: [] };
  readonly #style: Style;
  readonly #taken: Set<string>;
  readonly #suffixes = new Map<string, number>();
  /** By `keyOf`, the local name of what the file imports. */
  readonly #locals = new Map<string, string>();
  /** The clauses of the new imports, by the declaration that they follow and then by specifier. */
  readonly #additions = new Map<NodeOf<"ImportDeclaration">, Map<string, Clause[]>>();

  constructor(
    guests: readonly Guest[],
    private readonly facts: Facts,
  ) {
    this.#style = styleOf(facts.source);
    const globals = guests.flatMap(({ invitation }) => invitation.offer.globals);
    this.#taken = new Set([
      ...facts.globals.keys(),
      ...facts.bindings.map(({ name }) => name),
      ...globals,
      ...namesInTypes(facts),
      ...topLevelNames(facts),
      ...facts.unboundNames,
    ]);
    for (const specifier of importSpecifiersOf(facts)) {
      if (mayBeElided(specifier, facts)) continue;
      this.#locals.set(keyOf(referenceOf(specifier)), specifier.local.name);
    }
    const declarations = guests.map((guest) => this.#declare(guest));
    for (const [anchor, additions] of this.#additions) this.#addImports(anchor, additions);
    this.#place(declarations);
  }

  #declare(guest: Guest): Edit["parts"] {
    const { invitation, sites } = guest;
    const { offer, value } = invitation;
    const [{ node: first }] = sites as [Site];
    const stem = value.name !== "default" ? value.name : first.type === "Identifier" ? first.name : "value";
    const name = this.#freshName(stem, offer.text);
    this.seating.names.set(guest, name);
    for (const site of sites) this.seating.edits.push(redirecting(site, name));
    const declared = { start: first.start, end: first.start, text: name };
    return [
      filler(`${offer.keyword} `),
      declared,
      filler(`${offer.annotation} = (`),
      this.#codeOf(guest),
      filler(");"),
    ];
  }

  #codeOf({ invitation: { offer, routes }, sites }: Guest): Passage {
    const edits = offer.needs.flatMap((need, index) => {
      const local = this.#localFor(need, routes[index] as string, offer.text, sites[0] as Site);
      return local === need.local ? [] : need.mentions.map((mention) => renaming(mention, mention.isShorthand, local));
    });
    const { text, pieces } = Edition.from(offer).revise(partsAfter(edits, offer.text.length));
    return { text, pieces };
  }

  #localFor({ name, local: wanted }: Need, specifier: string, code: string, { root }: Site): string {
    const known = this.#locals.get(keyOf({ specifier, name }));
    if (known !== undefined && (known === wanted || !mentions(code, known))) return known;
    const local = this.#taken.has(wanted) ? this.#freshName(wanted, code) : wanted;
    this.#taken.add(local);
    this.#locals.set(keyOf({ specifier, name }), local);
    this.seating.imported.push(local);
    const anchor = importOf(root?.binding as Binding) as NodeOf<"ImportDeclaration">;
    const additions = this.#additions.get(anchor) ?? new Map<string, Clause[]>([[specifierOf(anchor), []]]);
    this.#additions.set(anchor, additions.set(specifier, [...(additions.get(specifier) ?? []), { name, local }]));
    return local;
  }

  /** A name that neither the file nor the guest's code has in it. */
  #freshName(stem: string, code: string): string {
    const base = stem.replace(/(?<=.)\$\d+$/, "").replace(/^".*"$/s, "value");
    for (let suffix = this.#suffixes.get(base) ?? 1; ; suffix++) {
      const name = `${base}$${suffix}`;
      if (this.#taken.has(name) || mentions(code, name)) continue;
      this.#taken.add(name);
      this.#suffixes.set(base, suffix + 1);
      return name;
    }
  }

  #addImports(anchor: NodeOf<"ImportDeclaration">, additions: Map<string, Clause[]>): void {
    const { source } = this.facts;
    const quote = (specifier: string) =>
      source.text[anchor.source.start] === "'" && /^[^'\\\n\r]*$/.test(specifier)
        ? `'${specifier}'`
        : JSON.stringify(specifier);
    const end = source.text[anchor.end - 1] === ";" ? ";" : "";
    const lines = [...additions].flatMap(([specifier, clauses]) =>
      spellClauses(clauses).map((clause) => `${this.#style.newline}import ${clause} from ${quote(specifier)}${end}`),
    );
    this.seating.edits.push(inserting(endOfLine(anchor, source), filler(lines.join(""))));
  }

  /** Before any code runs, so that each use finds the variable set. Each takes a line, which goes when it does. */
  #place(declarations: Edit["parts"][]): void {
    const { program, source } = this.facts;
    const newline = filler(this.#style.newline);
    const firstCode = program.body.findIndex((each) => !isDirective(each) && each.type !== "ImportDeclaration");
    const lastOfHead = firstCode === 0 ? undefined : program.body.at(firstCode < 0 ? -1 : firstCode - 1);
    const start = /^#!.*[\r\n]*/.exec(source.text)?.[0].length ?? 0;
    const offset = lastOfHead && endOfLine(lastOfHead, source);
    const sharesLine = offset !== undefined && source.text[offset - 1] === ";" && !source.endsLine(offset);
    for (const parts of declarations) {
      const edit =
        offset === undefined
          ? inserting(start, ...parts, newline)
          : inserting(offset, sharesLine ? "" : newline, ...parts);
      this.seating.edits.push(edit);
    }
  }
}

// The compiler drops an import that no code uses. Given a use, it would run its module earlier than before:
//   import { Cart } from "./cart.js";  import "./setup.js";  let cart: Cart;
function mayBeElided({ local: { binding } }: ImportSpecifier, { isTyped }: Facts): boolean {
  return isTyped && !binding?.uses.length;
}

interface Clause {
  name: string;
  local: string;
}

function spellClauses(clauses: readonly Clause[]): string[] {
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
  return replacing(node, "(", { start: node.object.start, end: node.object.end }, `, ${name})`);
}

/** In `{ name }` the key stays. */
function renaming(mention: Span, isShorthand: boolean, name: string): Edit {
  if (!isShorthand) return replacing(mention, name);
  return replacing(mention, { start: mention.start, end: mention.end }, ": ", name);
}

function mentions(code: string, name: string): boolean {
  return code.split(/[^\p{ID_Continue}$]+/u).includes(name);
}
