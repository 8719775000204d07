// To find redeclarations, acorn searches a list of the scope's names for each name that is declared. That takes
// quadratic time at the top of a large bundle, so a long list is replaced by a set that answers the same calls.

/** What acorn asks of a list of names. */
interface DeclaredNames {
  push(name: string): unknown;
  indexOf(name: string): number;
}

export type ParserScope = Record<"var" | "lexical" | "functions", string[] | DeclaredNames>;

/** Up to this many names, a list is as quick as a set. */
const MAX_LISTED = 100;

class NameSet implements DeclaredNames {
  readonly #names: Set<string>;
  /** acorn reads the first name to recognise the parameter of a `catch`. */
  readonly 0: string | undefined;

  constructor(names: readonly string[]) {
    this.#names = new Set(names);
    this[0] = names[0];
  }

  push(name: string): void {
    this.#names.add(name);
  }

  /** acorn only asks whether a name is there. */
  indexOf(name: string): number {
    return this.#names.has(name) ? 0 : -1;
  }
}

export function indexIfLarge(scope: ParserScope): void {
  const { lexical, functions, var: vars } = scope;
  if (!Array.isArray(lexical) || !Array.isArray(functions) || !Array.isArray(vars)) return;
  if (lexical.length + functions.length + vars.length <= MAX_LISTED) return;
  scope.lexical = new NameSet(lexical);
  scope.functions = new NameSet(functions);
  scope.var = new NameSet(vars);
}
