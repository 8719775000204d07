// Reads the helpers that a chunk exports.
import MagicString from "magic-string";
import { analyse } from "../../analysis/analyse.js";
import type { Binding } from "../../analysis/binding.js";
import { definitionOf, isConstant } from "../../analysis/definitions.js";
import { proveInitialization } from "../../analysis/flow/initialization.js";
import { Helpers } from "../../inliner/wrappers/helpers/recognise.js";
import { parse } from "../../syntax/parse.js";
import type { Node } from "../../syntax/tree/nodes.js";
import { walk } from "../../syntax/tree/walk.js";
import { COPY, type ExportedHelper } from "./imports.js";

// Any other function could be inlined from its copy, where its names may mean something else:
//   export const tag = (name) => Symbol(name);        import { tag } from "./a.js";  function Symbol() {}
/** By the name that each is exported under. */
export function findHelpers(code: string, filename: string): Map<string, ExportedHelper> {
  const found = new Map<string, ExportedHelper>();
  const helpers = new Helpers();
  for (const [name, binding] of exportsOf(code, filename)) {
    const definition = isConstant(binding) ? definitionOf(binding) : undefined;
    if (!definition || !helpers.definedBy(definition)) continue;
    const copier = new Copier(code, binding.scope);
    found.set(name, { value: copier.copyOf(binding), dependencies: copier.declarations });
  }
  return found;
}

function exportsOf(code: string, filename: string): [string, Binding][] {
  const file = parse(code, { filename, isModule: true, markerComment: undefined });
  const facts = analyse(file, { filename, sourceType: "module", isChunk: true, definedPaths: [] });
  proveInitialization(facts, () => undefined);
  const { program, bindings } = facts;
  const specifiers = program.body.flatMap((each) =>
    each.type === "ExportNamedDeclaration" && !each.source ? each.specifiers : [],
  );
  const topLevel = new Map(bindings.filter(({ scope }) => scope === program).map((each) => [each.name, each]));
  return specifiers.flatMap(({ local, exported }): [string, Binding][] => {
    const binding = local.type === "Identifier" && topLevel.get(local.name);
    return binding && exported.type === "Identifier" ? [[exported.name, binding]] : [];
  });
}

/** Of its chunk, a helper uses only constants: other helpers, and names for built-ins. */
class Copier {
  readonly declarations: string[] = [];
  readonly #seen = new Set<Binding>();

  constructor(
    private readonly code: string,
    private readonly program: Node,
  ) {}

  copyOf(binding: Binding): string {
    const value = definitionOf(binding)?.value;
    if (!value) return "void 0";
    const text = new MagicString(this.code.slice(value.start, value.end));
    walk(value, (node) => {
      const used = node.type === "Identifier" && node.role === "read" ? node.binding : undefined;
      if (used?.scope === this.program && used.kind !== "global") {
        this.#declare(used);
        text.prependRight(node.start - value.start, COPY);
      }
      return true;
    });
    return text.toString();
  }

  #declare(binding: Binding): void {
    if (this.#seen.has(binding)) return;
    this.#seen.add(binding);
    const value = this.copyOf(binding);
    this.declarations.push(`var ${COPY}${binding.name} = ${value};`);
  }
}
