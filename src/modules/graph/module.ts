import type { ProjectFacts } from "../plan.js";
import type { Summary } from "../summary/summary.js";

/** A file of code, as a member of its project. */
export interface Module {
  /** Its name in messages and source maps. */
  name: string;
  /** Its real path, and where its output goes. */
  path: string;
  destination: string;
  /** Replaced each time that the file is rewritten. */
  summary: Summary;
  /** The facts about the project with which it was last rewritten. */
  projectFacts: ProjectFacts;
}

/** What a specifier loads. */
export type LoadTarget =
  | { kind: "module"; module: Module }
  /** A package or a data file, which imports nothing from the project. */
  | { kind: "outside" }
  /** The target is not known for sure. It may be, or may use, any of `modules`. */
  | { kind: "opaque"; modules: readonly Module[] };
