// The summary of one text of a program: the methods that it defines, and the ways in which it may reach methods.
import type { Reflection } from "../../packages/types.js";
import type { ReasonCode } from "../../reasons.js";
import type { Import } from "../flow/answers.js";
import type { NameUse } from "../names/words.js";

export interface MethodSummary {
  /** The first is the top level. */
  units: Unit[];
  classes: ClassSummary[];
  exports: Map<string, Subjects>;
  /** The specifiers of `export * from`. */
  starExports: string[];
  /** Where its specifiers lead, as in `LinkData`. */
  targets: ReadonlyMap<string, ImportTarget>;
  /** In the summaries of outline.ts: the unit or the import that each export stands for. */
  outline?: { isEntry: boolean; exports: Map<string, number | Import> };
}

/** Code that lives or goes as one: a method, a declaration without effects, or all the rest. */
export interface Unit {
  /** The number of its characters, without those of the units within it. */
  size: number;
  uses: NameUse[];
  /** The declarations that it refers to, by their units. */
  references: { unit: number; at: number }[];
  /** With an outline: the imports that it uses. The name is empty where it only loads the module. */
  imports?: (Import & { at: number })[];
  /** With an outline: what it is called, and the class of a method. */
  label?: { name: string; owner?: string | undefined; at: number };
  method?: Method;
  exposures?: Exposure[];
  /** The classes that it lets escape: they, or their instances, go where they cannot be followed. */
  escapes?: LazySubjects[];
  conditions?: { name: Condition; at: number }[];
}

export interface Method {
  name: string;
  /** Its class, by index. */
  owner: number;
  side: Side;
  /** An `assigned` one is `Shape.prototype.area = function …`, and enumerable. */
  kind: "method" | "accessor" | "assigned";
  /** Why it stays, where its own text shows that. */
  refusal: ReasonCode | undefined;
}

export type Side = "instance" | "static";

/** A class, or a function whose prototype is written to. */
export interface ClassSummary {
  /** The unit that holds it. */
  unit: number;
  parents: Subjects[];
}

/** The classes that a value may be, or be an instance or the prototype of. */
export interface Subjects {
  classes: number[];
  imports: Import[];
  /** It may be one of the platform's. */
  isPlatform: boolean;
  /** The search for them is incomplete, so each class that escapes may be among them. */
  isPartial: boolean;
}

/** A function puts off the search for the subjects, since those of most exposures are never needed. */
export type LazySubjects = Subjects | (() => Subjects);

export const NO_CLASS: Subjects = { classes: [], imports: [], isPlatform: false, isPartial: false };
export const ESCAPED_CLASSES: Subjects = { ...NO_CLASS, isPartial: true };

export function subjectsOfImport(imported: Import): Subjects {
  return { ...NO_CLASS, imports: [imported] };
}

export function resolveSubjects(subjects: LazySubjects): Subjects {
  return typeof subjects === "function" ? subjects() : subjects;
}

/** The built-ins that give the names of properties that are not enumerable. */
export const LISTERS = new Set(["getOwnPropertyNames", "ownKeys", "getOwnPropertyDescriptors"]);

/** A way to the methods of some classes that does not need their names. */
export interface Exposure {
  at: number;
  /** `all` is each class of the program, whether or not it escapes. */
  subjects: LazySubjects | "all";
  reason: ReasonCode;
  side?: Side | undefined;
  /** Only these kinds of method are reached. */
  kinds?: Method["kind"][] | undefined;
  /** Only the methods whose names Node knows are reached. */
  isByNode?: boolean | undefined;
  /** The kind of code that it is, where a fact about a package can vouch for that. */
  factKind?: Reflection | undefined;
  /** It counts only in a program that meets this. */
  when?: Condition | undefined;
}

/** Makes the searches that were put off, so that the summary can outlive the tree and go to another thread. */
export function asPlainData(summary: MethodSummary): MethodSummary {
  for (const unit of summary.units) {
    for (const each of unit.exposures ?? [])
      if (each.subjects !== "all") each.subjects = resolveSubjects(each.subjects);
    if (unit.escapes) unit.escapes = unit.escapes.map(resolveSubjects);
  }
  return summary;
}

/**
 * Something that the live code of a program may do, and on which exposures elsewhere depend.
 * - `lists`: the program lists the properties of a value that may be a class or a prototype.
 * - `copies`: it reads each member of such a value, to copy it.
 * - `names-link`: it has a string such as "prototype", which can serve as a key.
 * - `imports`: it loads code from outside, which can read its globals.
 * - `loads`: it does so with `import()`, or by a computed path.
 * - `is-called`: code from outside calls one of its functions, and so gets what it throws.
 * - `runs-outside`: it meets `imports` or `is-called`, and so may catch what code from outside throws.
 * - `inherits`: a class that is exposed extends one that is not known.
 * - `joins`: it calls a member by a key that is joined from parts of which none is known.
 * - `traps`: it makes a proxy, which sees each method being looked up.
 * - `rewords`: the trap of a proxy may make another name from the one that it is given.
 */
export type Condition =
  | "lists"
  | "copies"
  | "names-link"
  | "imports"
  | "loads"
  | "is-called"
  | "runs-outside"
  | "inherits"
  | "joins"
  | "traps"
  | "rewords";

/** What a specifier leads to: one of the program's texts by index, Node, or other code. */
export type ImportTarget = number | "platform" | "outside";

/** What a text has to know of the rest of its program to be summarised. */
export interface LinkData {
  /** Code outside the program may use what it exports. */
  isEntry: boolean;
  /** The program has no other text. */
  isAlone?: boolean;
  /** A computed import of the program may load it, and so get its exports. */
  isLoadedUnseen?: boolean | undefined;
  /** Where its specifiers lead, as far as that is not plain from the specifier. */
  targets: [specifier: string, target: ImportTarget][];
  /** The words that another text has, and with a dot in front, those that another has as a member. */
  shared: string[];
}
