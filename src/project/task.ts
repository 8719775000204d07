// What the work on one file takes and gives. It is plain data, so that it can run in any thread.
import type { Linked } from "../modules/linked.js";
import type { InlineOptions } from "../types.js";
import type { Diagnostic } from "./diagnostic.js";
import type { FileResult, RewriteSettings } from "./types.js";

export interface RewriteTask {
  /** The file in messages and reports. */
  name: string;
  /** Its real path. */
  source: string;
  size: number;
  mode: number;
  /** Standard input, in place of the file. */
  bytes?: Uint8Array | undefined;
  destination: string;
  settings: RewriteSettings;
  /** Those of `settings`, with what holds for this file alone. */
  options: InlineOptions;
  /** What the work across files has made of it, and what went wrong with that. */
  linked?: Linked | undefined;
  warning?: Diagnostic | undefined;
  /** Higher than that of each module that it loads, unless they are in a cycle. */
  depth?: number;
}

export interface RewrittenFile {
  result: FileResult;
  /** Why the file could not be rewritten. */
  error?: Diagnostic;
  /** Set where it differs from the input. */
  code?: Uint8Array;
  /** The map to write beside the code. */
  map?: Uint8Array | undefined;
  /** Where that goes instead. */
  mapDestination?: string | undefined;
  /** The file that holds the input's own map, where the rewrite has made that stale. */
  staleMap?: string | undefined;
}
