// A task and its outcome are plain data, since they pass between threads.
import type { LinkData } from "../../inliner/methods/program.js";
import type { MethodSummary } from "../../inliner/methods/summary/summary.js";
import type { Inlined, InlineOptions, Kept, Warning } from "../../types.js";
import type { ExportedHelper } from "../helpers/imports.js";
import type { Edited } from "../maps.js";

/** One call of `inline`, on a module or a chunk. */
export interface Task {
  code: string;
  options: InlineOptions & { filename: string };
  constraints: Constraints;
  /** The list is long, and only a report shows it. */
  listsKept?: boolean;
  /** Asks for the summary of its methods, in place of a rewrite. */
  linkData?: LinkData | undefined;
}

/** What the build around a text needs of it, and the text itself does not show. */
export interface Constraints {
  /** Names whose `@__NOINLINE__` comment the bundler may have dropped. */
  noinline?: string[];
  /** Names that the `@inline` of a type stood before. */
  afterTypeTags?: string[];
  /** The build does not drop calls that are annotated as pure. */
  ignoresAnnotations?: boolean;
  /** The text is one call of a function, which later steps of the build search for. */
  keepsWrapper?: boolean;
  /** Code that is put around the text later: a banner and a footer. */
  surroundings?: string;
  /** The helpers that it imports from other chunks, by their local names. */
  helpers?: [string, ExportedHelper][];
}

export interface TaskOutcome {
  /** Set where the code changed. */
  rewritten?: Edited | undefined;
  inlined: Inlined[];
  kept: Kept[];
  warnings: Warning[];
  summary?: MethodSummary | undefined;
  /** Why the text could not be rewritten. Its message is a cause, without a full stop. */
  failure?: Warning | undefined;
}

export const UNTOUCHED: TaskOutcome = { inlined: [], kept: [], warnings: [] };

export function failed(code: string, message: string, position = { line: 1, column: 1 }): TaskOutcome {
  return { ...UNTOUCHED, failure: { code, message, position } };
}
