// acorn searches a list for each name that a scope declares, which takes quadratic time at the top of a large bundle.
import type { DeclaredNames, ParserScope } from "./base.js";

/** Up to here a list is as quick. */
const MAX_LISTED = 100;

class NameSet implements DeclaredNames {
  readonly #names: Set<string>;
  /** acorn knows the parameter of a `catch` by its place. */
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
