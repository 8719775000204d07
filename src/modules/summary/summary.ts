// What the rest of a project needs to know about a file. It is plain data and holds no tree, so that a worker can
// make it and a whole project's worth fits in memory. Every `at` is an offset in the file's original text.
import type { Reference } from "../../analysis/module-entries.js";
import type { Snippet } from "../../emit/pieces.js";
import type { ReasonCode } from "../../inliner/reasons.js";
import type { Span } from "../../syntax/tree/nodes.js";
import type { Inlined, SourceType } from "../../types.js";

/** Whether the compiler checks a file, and where it finds the types. */
export type Typing = "none" | "jsdoc" | "typescript";

export interface Summary {
  sourceType: SourceType;
  typing: Typing;
  /**
   * No code is moved into the file, out of it, or through its re-exports. That is so where it has a directive such as
   * `"use client"`, or is not in Unicode.
   */
  isIsolated: boolean;
  loads: Load[];
  /** The offset of the first code that loads a computed path, which may be that of any file. */
  computedLoadAt: number | undefined;
  /** Some computed load runs its file at once, as `require` does and `import()` does not. */
  mayRunAnyFile: boolean;
  uses: ImportUse[];
  /** Keyed by the exported name. Two names for one variable share their `Value`, and a re-export is a `Reference`. */
  exports: Map<string, Value | Reference>;
  /** For a CommonJS file: no other code can run before it has set the last of its constant exports. */
  isSetAtOnce: boolean;
  /** The specifiers of `export * from`. */
  stars: string[];
  /** Present where running the module has no effect, provided that the listed imports, which it reads, never change. */
  inertGiven: Reference[] | undefined;
}

/** One place where a file loads another. */
export interface Load {
  specifier: string;
  /**
   * `bare` is an `import` that binds no name. `lazy` is a `require` in a function. `later` does not run the file there
   * and then: `import()`, `require.resolve`, or an import of types.
   */
  how: "import" | "bare" | "require" | "lazy" | "later";
  /** As in `with { type: "text" }`, where the import need not give what the file exports. */
  hasAttributes?: boolean;
}

/** All that a file does with one export of another. `at` is the first use. */
export interface ImportUse extends Reference {
  at: number;
  reads: number;
  /** How many of the reads are called. */
  calls: number;
  /** The import may have uses that `reads` does not count, as in a type, or is needed for more than its value. */
  hasUnseenUses: boolean;
  hasMarkedCall: boolean;
  /** It is called as `namespace.name()`, which passes the namespace as `this`. */
  isMethod: boolean;
  /** It is compared with a constant, so knowing its value may decide a branch. */
  isCompared: boolean;
}

/** An export that the module itself defines. */
export interface Value {
  name: string;
  exportedAs: string[];
  kind: Inlined["kind"];
  at: number;
  /** How often its own module reads it, not counting the reads within the value's own code. */
  ownReads: number;
  isConstant: boolean;
  /** A call of it has no effect. */
  isPure: boolean;
  ignoresThis: boolean;
  isMarked: boolean;
  /** The export may go once no module names it. */
  isDroppable: boolean;
  /** The code that importers may copy, or the reason why they may not. */
  candidate: ImportCandidate | ReasonCode;
}

/** The code of an export, prepared for being copied into an importer. */
export interface ImportCandidate extends Snippet {
  /**
   * A `primitive` may be copied to any read, and a `function` to any call. A `unique` value may only move to its one
   * use.
   */
  kind: "primitive" | "function" | "unique";
  /** The importer declares it as `keyword name annotation = text`, where `annotation` is a type annotation or empty. */
  keyword: string;
  annotation: string;
  hasTypes: boolean;
  /** It is a function or class that takes its `.name` from the variable that holds it. */
  isAnonymous: boolean;
  isAnnotatedPure: boolean;
  /** For a primitive, the most reads in the project at which copies are no larger than the variable. */
  maxCopies: number;
  /** For a tiny function, the minified size of its declaration, and the least by which inlining grows a call. */
  tiny: { weight: number; growth: number } | undefined;
  globals: string[];
  dependencies: Dependency[];
}

/** A variable that the code of an import candidate reads, and that another module can import. */
export interface Dependency {
  /** Absent for an export of the candidate's own module. */
  specifier: string | undefined;
  name: string;
  local: string;
  /** The identifiers that refer to it, as spans in the candidate's text. */
  references: (Span & { isShorthand: boolean })[];
}

/** A string that identifies an import, for use as the key of a map. */
export function keyOf({ specifier, name }: Reference): string {
  return `${name} ${JSON.stringify(specifier)}`;
}

export function isImport({ how }: Load): boolean {
  return how === "import" || how === "bare";
}

export function isValue(entry: Value | Reference): entry is Value {
  return "candidate" in entry;
}
