// A task and its outcome are plain data, since they pass between threads.
import type { LinkData } from "../../inliner/methods/program.js";
import type { MethodSummary } from "../../inliner/methods/summary/summary.js";
import type { LinkedRewrite, LinkPlan } from "../../modules/chunks/link.js";
import type { ChunkSummary } from "../../modules/chunks/summary.js";
import type { OriginHints } from "../../project/origins.js";
import type { Inlined, InlineOptions, Kept, Warning } from "../../types.js";
import type { Edited } from "../maps.js";

/** One call of `inline`, on a module or a chunk. */
export interface Task {
  code: string;
  options: InlineOptions & { filename: string };
  constraints: Constraints;
  origins?: OriginHints | undefined;
  /** Asks for the list of what was not inlined. It is long, and only a report shows it. */
  listsKept?: boolean;
  /** What the other chunks of its output need of it, and tell it. */
  link?: LinkPlan | undefined;
  job?: Job | undefined;
}

/** What a task may ask for in place of a rewrite. */
export type Job =
  /** The summary of a chunk's imports and exports. `isImported` says whether another chunk imports it statically. */
  | { kind: "chunk-summary"; isImported: boolean }
  | { kind: "method-summary"; linkData: LinkData }
  /** The best letters for the variables of a minified text. */
  | { kind: "letters" }
  /** A directive in each function that is marked `@__NOINLINE__`. */
  | { kind: "directives" }
  | { kind: "syntax-check" };

/** What the rest of the build needs a rewrite to preserve, and that cannot be read from the text itself. */
export interface Constraints {
  /** Names whose `@__NOINLINE__` comment the bundler may have dropped. */
  noinline?: string[];
  /** Names that followed the `@inline` tag of an erased type, which is no marker. */
  afterTypeTags?: string[];
  /** The build does not drop calls that are annotated as pure. */
  ignoresAnnotations?: boolean;
  /**
   * The text is wrapped in an immediately invoked function, which must stay because later steps of the build search for
   * it.
   */
  keepsWrapper?: boolean;
  /** Each declaration that holds one of Vite's preload calls stays where it is. */
  keepsPreloads?: boolean;
  /** Code that is put around the text later: a banner and a footer. */
  surroundings?: string;
}

export interface TaskOutcome {
  /** Set where the code changed. */
  rewritten?: Edited | undefined;
  inlined: Inlined[];
  kept: Kept[];
  warnings: Warning[];
  summary?: MethodSummary | undefined;
  chunkSummary?: ChunkSummary | undefined;
  /** Set where the task had a link. `rewritten` may then hold stubs, until the edits of the link are made. */
  linked?: LinkedRewrite | undefined;
  /** Why the text could not be rewritten. Its message is a cause, without a full stop. */
  failure?: Warning | undefined;
}

export const UNTOUCHED: TaskOutcome = { inlined: [], kept: [], warnings: [] };

export function failed(code: string, message: string, position = { line: 1, column: 1 }): TaskOutcome {
  return { ...UNTOUCHED, failure: { code, message, position } };
}
