import type { ProjectFacts } from "../plan.js";
import type { Summary } from "../summary/summary.js";

/** A file of code, as a member of its project. */
export interface Module {
  /** In messages and maps. */
  name: string;
  /** Its real path, and where its output goes. */
  path: string;
  destination: string;
  /** Replaced each time that the file is rewritten. */
  summary: Summary;
  /** What it was told when it was last rewritten. */
  projectFacts: ProjectFacts;
}

/** What a specifier loads. */
export type LoadTarget =
  | { kind: "module"; module: Module }
  | { kind: "outside" }
  /** Code that is not known for sure. It may be, or use, any of `modules`. */
  | { kind: "opaque"; modules: readonly Module[] };
