// What one text of a program has to say about methods.
import type { ReasonCode } from "../../reasons.js";
import type { Import } from "../flow/answers.js";
import type { NameMentions } from "../names/mentions.js";

export interface MethodSummary {
  /** The first is the top level. */
  units: Unit[];
  classes: ClassSummary[];
  exports: Map<string, Subjects>;
  /** The specifiers of `export * from`. */
  starExports: string[];
}

/** Code that lives or goes as one: a method, a declaration without effects, or all the rest. */
export interface Unit extends NameMentions {
  /** The declarations that it mentions, by their units. */
  mentions: number[];
  method?: Method;
  exposures?: Exposure[];
  conditions?: Condition[];
  barrier?: Barrier;
}

export interface Method {
  name: string;
  /** Its class, by index. */
  owner: number;
  side: Side;
  /** An `assigned` one is `Shape.prototype.area = function …`, and enumerable. */
  kind: "method" | "accessor" | "assigned";
  /** Why it stays, where its own text shows that. */
  pin: ReasonCode | undefined;
}

export type Side = "instance" | "static";

/** A class, or a function whose prototype is written to. */
export interface ClassSummary {
  /** It lives if this does. */
  unit: number;
  parents: Subjects[];
}

/** The classes that a value may be, or be an instance or the prototype of. */
export interface Subjects {
  classes: number[];
  imports: Import[];
  /** It may be one of the platform's. */
  isPlatform: boolean;
  /** It may be any. */
  isPartial: boolean;
}

export const NO_CLASS: Subjects = { classes: [], imports: [], isPlatform: false, isPartial: false };
export const ANY_CLASS: Subjects = { ...NO_CLASS, isPartial: true };

export function subjectsOfImport(specifier: string, name: string): Subjects {
  return { ...NO_CLASS, imports: [{ specifier, name }] };
}

/** The built-ins that give the names of properties that are not enumerable. */
export const LISTERS = new Set(["getOwnPropertyNames", "ownKeys", "getOwnPropertyDescriptors"]);

/** A way to the methods of some classes that does not need their names. */
export interface Exposure {
  /** A function where it takes a trace to find them, since most exposures turn out not to count. */
  subjects: Subjects | (() => Subjects);
  reason: ReasonCode;
  side?: Side;
  /** Only these kinds of method are reached. */
  kinds?: Method["kind"][];
  /** It counts only in a program that meets this. */
  when?: Condition;
}

export function exposedBy({ subjects }: Exposure): Subjects {
  return typeof subjects === "function" ? subjects() : subjects;
}

/** Takes all traces that were put off, so that the summary can outlive the tree and go to another thread. */
export function asPlainData(summary: MethodSummary): MethodSummary {
  for (const { exposures = [] } of summary.units) for (const each of exposures) each.subjects = exposedBy(each);
  return summary;
}

/**
 * - `lists`: the program lists the properties of a value that may be any class or prototype.
 * - `shares`: it hands values to code outside, which may find its way from them to others.
 * - `imports`: it loads code from outside, which can read its globals.
 * - `inherits`: a class that is exposed extends one that is not known.
 * - `joins`: it builds a key from parts that are not known.
 * - `respells`: a proxy makes a key from the name of a member.
 * - `traps`: it makes a proxy, which sees each method being looked up.
 */
export type Condition = "lists" | "shares" | "imports" | "inherits" | "joins" | "respells" | "traps";

/** Code that cannot be seen, and so may call any method. */
export interface Barrier {
  reason: "direct-eval" | "computed-import";
  at: number;
}

/** What a specifier leads to: one of the program's texts by index, Node, or other code. */
export type ImportTarget = number | "platform" | "outside";

/** What a text has to know of the rest of its program to be summarised. */
export interface LinkContext {
  isEntry: boolean;
  locate(specifier: string): ImportTarget;
  /** Whether another text has a word, or with a dot in front, a member. */
  isShared(word: string): boolean;
}
