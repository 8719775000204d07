// The plan that the project makes for one file before it is rewritten again. Plain data, for any thread.
import type { ImportCandidate, Reference, Value } from "./summary/summary.js";

/** Facts for the rules that look at one file. */
export interface ProjectFacts {
  /** It is in an import cycle, or one leads to it. */
  mayRunEarly: boolean;
  /** The specifiers whose modules may not have run when this one does. */
  cyclic: string[];
  /** By `keyOf`, the imports whose calls have no effect. */
  pure: string[];
}

export const NO_CYCLES: ProjectFacts = { mayRunEarly: false, cyclic: [], pure: [] };

export interface ModulePlan {
  projectFacts: ProjectFacts;
  plannedImports: PlannedImport[];
  /** The exports that nobody uses. */
  unusedExports: string[];
  /** By `keyOf`, the imports that may go once they are unused, since they are sure to exist. */
  removable: string[];
  /** The specifiers that need not stay as bare imports. */
  withoutEffects: string[];
  /** Imports go that were unused from the start, too. */
  isThorough: boolean;
}

/** An import whose code may be brought into the file. */
export interface PlannedImport extends Reference {
  value: Pick<Value, "name" | "kind" | "ignoresThis">;
  /** The name of the file that defines it. */
  from: string;
  candidate: ImportCandidate;
  selection: SiteSelection;
  /** For each dependency of the candidate, the specifier by which this file imports it. */
  dependencySpecifiers: string[];
}

/** Which uses take the code. */
export type SiteSelection =
  /** The one use in the whole project. */
  | { kind: "only-use" }
  /** Each read of a primitive, or those that are compared with another. */
  | { kind: "reads" | "comparisons" }
  /** Each call, or each that is marked itself. */
  | { kind: "marked" | "marked-calls" }
  /** Each call that gets no longer by more than this. */
  | { kind: "tiny"; allowance: number };
