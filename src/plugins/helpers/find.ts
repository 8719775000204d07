// Reads the helpers that a chunk exports.
import MagicString from "magic-string";
import { analyse } from "../../analysis/analyse.js";
import type { Binding } from "../../analysis/binding.js";
import { definitionOf } from "../../analysis/definitions.js";
import { parse } from "../../syntax/parse.js";
import { isFunction, type Node } from "../../syntax/tree/nodes.js";
import { walk } from "../../syntax/tree/walk.js";
import { COPY, type Helper } from "./imports.js";

/** Each helper spells one of these. The inliner has the last word. */
const HELPER_WORDS = /\bexports\b|__esModule|\benumerable\b|= ?0\)/;
const MAX_HELPER_LENGTH = 1000;
const GLOBALS = new Set(["Object", "Symbol", "undefined"]);

/** By the name that each is exported under. A chunk that cannot be read has none. */
export function findHelpers(code: string, filename: string): Map<string, Helper> {
  const helpers = new Map<string, Helper>();
  for (const [name, binding] of exportsOf(code, filename)) {
    const value = definitionOf(binding)?.value;
    if (!value || !isFunction(value) || !HELPER_WORDS.test(code.slice(value.start, value.end))) continue;
    const copier = new Copier(code, binding.scope);
    const copy = copier.copyOf(binding);
    if (copy !== undefined) helpers.set(name, { value: copy, dependencies: copier.declarations });
  }
  return helpers;
}

function exportsOf(code: string, filename: string): [string, Binding][] {
  try {
    const file = parse(code, { filename, isModule: true, markerComment: undefined });
    const { program, bindings } = analyse(file, { filename, sourceType: "module", isChunk: true, definedPaths: [] });
    const specifiers = program.body.flatMap((each) =>
      each.type === "ExportNamedDeclaration" && !each.source ? each.specifiers : [],
    );
    const topLevel = new Map(bindings.filter(({ scope }) => scope === program).map((each) => [each.name, each]));
    return specifiers.flatMap(({ local, exported }): [string, Binding][] => {
      const binding = local.type === "Identifier" && topLevel.get(local.name);
      return binding && exported.type === "Identifier" ? [[exported.name, binding]] : [];
    });
  } catch {
    return [];
  }
}

class Copier {
  readonly declarations: string[] = [];
  readonly #seen = new Set<Binding>();

  constructor(
    private readonly code: string,
    private readonly program: Node,
  ) {}

  // Gives nothing for a value that depends on its chunk:
  //   var loaded = [];  var load = (cb) => (loaded.push(cb), { exports: {} });
  copyOf(binding: Binding): string | undefined {
    const value = binding.writes.length === 0 && !binding.pin ? definitionOf(binding)?.value : undefined;
    if (!value || value.end - value.start > MAX_HELPER_LENGTH || !(isFunction(value) || isBuiltIn(value))) return;
    const text = new MagicString(this.code.slice(value.start, value.end));
    let isPortable = true;
    walk(value, (node) => {
      const used = node.type === "Identifier" ? node.binding : undefined;
      if (node.type === "MetaProperty" || node.type === "ImportExpression") isPortable = false;
      else if (used?.kind === "global") isPortable &&= GLOBALS.has(used.name);
      else if (used?.scope === this.program) {
        isPortable &&= !(node.parent?.type === "Property" && node.parent.shorthand) && this.#declare(used);
        text.prependRight(node.start - value.start, COPY);
      }
      return isPortable;
    });
    return isPortable ? text.toString() : undefined;
  }

  #declare(binding: Binding): boolean {
    if (this.#seen.has(binding)) return true;
    this.#seen.add(binding);
    const value = this.copyOf(binding);
    if (value !== undefined) this.declarations.push(`var ${COPY}${binding.name} = ${value};`);
    return value !== undefined;
  }
}

/** Such as `Object.prototype.hasOwnProperty`. */
function isBuiltIn(node: Node): boolean {
  if (node.type === "MemberExpression") return !node.computed && isBuiltIn(node.object);
  return node.type === "Identifier" && node.binding?.kind === "global";
}
