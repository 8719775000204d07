// What the rest of a project needs to know about a file. It is plain data and holds no tree, so that a worker can
// make it and a whole project's worth fits in memory. Every `at` is an offset in the file's original text.
import type { Snippet } from "../../emit/pieces.js";
import type { ReasonCode } from "../../inliner/reasons.js";
import type { Span } from "../../syntax/tree/nodes.js";
import type { Inlined, SourceType } from "../../types.js";

/** Whether the compiler checks a file, and where it finds the types. */
export type Typing = "none" | "jsdoc" | "typescript";

export interface Summary {
  sourceType: SourceType;
  typing: Typing;
  /** Nothing goes in, comes out or passes through. */
  isSealed: boolean;
  loads: Load[];
  /** The first code that may load any file at all. */
  computedLoadAt: number | undefined;
  /** That code may also run the file there and then. */
  mayRunAnyFile: boolean;
  uses: ImportUse[];
  /** By name. Two names for one variable share their `Value`. */
  exports: Map<string, Value | Reference>;
  /** No other code can run before a CommonJS file has set the last of its constants. */
  isSetAtOnce: boolean;
  /** The specifiers of `export * from`. */
  stars: string[];
  /** Set where running the module does nothing, provided that these imports, which it reads, never change. */
  inertGiven: Reference[] | undefined;
}

export interface Load {
  specifier: string;
  /** `bare` is an `import` that binds nothing, and `lazy` a `require` in a function. `later` runs nothing yet, or never. */
  how: "import" | "bare" | "require" | "lazy" | "later";
  /** As in `with { type: "text" }`, where the import need not give what the file exports. */
  hasAttributes?: boolean;
}

/** An export of another module, as this one spells it. */
export interface Reference {
  specifier: string;
  name: string;
}

/** The `name` of a reference to the namespace or the exports object itself. */
export const WHOLE = "*";

export interface ImportUse extends Reference {
  at: number;
  reads: number;
  /** How many of the reads are called. */
  calls: number;
  /** It may have uses besides those, or is needed for more than its value. */
  hasUnseenUses: boolean;
  hasMarkedCall: boolean;
  /** It is called as `namespace.name()`, which hands it the namespace as `this`. */
  isMethod: boolean;
  /** It is compared with a constant, which its value may decide. */
  isCompared: boolean;
}

/** An export that the module itself defines. */
export interface Value {
  name: string;
  exportedAs: string[];
  kind: Inlined["kind"];
  at: number;
  /** By the module itself, leaving aside those in the value's own code. */
  ownReads: number;
  isConstant: boolean;
  /** A call of it has no effect. */
  isPure: boolean;
  ignoresThis: boolean;
  isMarked: boolean;
  /** The export may go once no module names it. */
  isDroppable: boolean;
  /** Its code, or why that cannot leave the module. */
  candidate: ImportCandidate | ReasonCode;
}

export interface ImportCandidate extends Snippet {
  /** Of a primitive, any number of copies may be made. A `function` may be copied to calls. Others are `unique`. */
  kind: "primitive" | "function" | "unique";
  /** What a declaration of it has before and behind the name, up to the `=`. */
  keyword: string;
  annotation: string;
  hasTypes: boolean;
  /** It would take its `.name` from the variable that holds it. */
  isAnonymous: boolean;
  isAnnotatedPure: boolean;
  /** For a primitive, the most reads in the project at which copies are no larger than the variable. */
  maxCopies: number;
  /** For a tiny function, the weight of its declaration and the least that inlining a call adds. */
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
  /** Where the code mentions it. */
  mentions: Mention[];
}

export interface Mention extends Span {
  isShorthand: boolean;
}

export function keyOf({ specifier, name }: Reference): string {
  return `${name} ${JSON.stringify(specifier)}`;
}

export function isImport({ how }: Load): boolean {
  return how === "import" || how === "bare";
}

export function isValue(entry: Value | Reference): entry is Value {
  return "candidate" in entry;
}
