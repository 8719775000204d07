// The plan that the project makes for one file before it is rewritten again. Plain data, for any thread.
import type { Reference } from "../analysis/module-entries.js";
import type { ImportCandidate, Value } from "./summary/summary.js";

/** What the project knows about one file, for the rewrites that see only that file. */
export interface ProjectFacts {
  /** The file is in an import cycle or is imported from one, so its functions may be called before it has run. */
  mayRunEarly: boolean;
  /** The specifiers whose modules may not have run when this one does. */
  cyclic: ReadonlySet<string>;
  /** The imports whose calls have no effect, as `keyOf` keys. */
  pure: ReadonlySet<string>;
}

export const NO_CYCLES: ProjectFacts = { mayRunEarly: false, cyclic: new Set(), pure: new Set() };

export interface ModulePlan {
  projectFacts: ProjectFacts;
  plannedImports: PlannedImport[];
  /** The exports that nobody uses. */
  unusedExports: ReadonlySet<string>;
  /** The imports that may be removed once they are unused, since their export is sure to exist, as `keyOf` keys. */
  removable: ReadonlySet<string>;
  /** The specifiers of modules that have no effect when they run, and so need no bare `import "…"` to stay loaded. */
  withoutEffects: ReadonlySet<string>;
  /** Imports that were unused in the input are removed too, not only those that inlining has made unused. */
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

/** Which uses of an import are replaced by its code. */
export type SiteSelection =
  /** The one use in the whole project. */
  | { kind: "only-use" }
  /** Each read of a primitive, or only those that are compared with a constant. */
  | { kind: "reads" | "comparisons" }
  /** Each call of a marked function, or only the calls that have a marker themselves. */
  | { kind: "marked" | "marked-calls" }
  /** Each call that grows by no more than `allowance` characters. */
  | { kind: "tiny"; allowance: number };
