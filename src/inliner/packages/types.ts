// The kinds of fact that can be stated about a package. They say what its authors keep to, and no analysis could prove.

export interface PackageFacts {
  name: string;
  /** The minor versions that were read and tested, such as "19.2". No other gets any of the facts. */
  versions: readonly string[];
  /**
   * The files in the package that the facts are about, or folders with their slash. Each file has its own properties.
   */
  files: readonly string[];
  properties?: readonly OwnProperty[];
  symbols?: readonly OwnSymbol[];
  brands?: readonly Brand[];
  /** Its computed imports load no code from outside the program. */
  importsOnlyOwnBuild?: Fact;
  /** These kinds of code in it need no method that the program does not name. */
  needsNoUnusedMethod?: Partial<Record<Reflection, Fact>>;
}

/**
 * - `listings`: `Object.getOwnPropertyNames` and the like, and the prototypes that it takes or sets. A `for…in` is not meant.
 * - `keys`: the keys that it joins from variables, or makes in the trap of a proxy.
 * - `imports`: the modules that it loads with `import()`, or by a computed path.
 */
export type Reflection = "listings" | "keys" | "imports";

interface Fact {
  /** Why it is true. */
  reason: string;
}

/**
 * The file reads this property only from objects that it made itself, and only it stores into them, by this name or by
 * copying the property to its namesake. Only it calls a constructor that stores the property. Where the file has no
 * store, this says that the property is always missing. The members of globals, such as `Math.log`, are not meant.
 */
export interface OwnProperty extends Fact {
  name: string;
  /** Each of those objects has the property. Otherwise a read may also give `undefined`. */
  isAlwaysSet?: boolean;
}

/**
 * Neither the language nor the platform makes `Symbol.for(key)`. So a value can only be it if some code hands it out.
 */
export interface OwnSymbol extends Fact {
  key: string;
  /** The package that hands it out. A program without that package may get it from a global. */
  home: string;
}

/** The files read this property only from objects that get it from code which names it, and never from data. */
export interface Brand extends Fact {
  name: string;
}
