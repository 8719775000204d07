// The input and output of `rewriteFile`. Both are plain data, so that they can be sent between threads.
import type { Linked } from "../modules/linked.js";
import type { InlineOptions } from "../types.js";
import type { Diagnostic } from "./diagnostic.js";
import type { FileResult, RewriteSettings } from "./types.js";

export interface RewriteTask {
  /** Its path as shown in messages and reports. */
  name: string;
  /** Its real path. */
  source: string;
  size: number;
  mode: number;
  /** Standard input, in place of the file. */
  bytes?: Uint8Array | undefined;
  destination: string;
  settings: RewriteSettings;
  /** The inlining options of `settings`, with those that hold for this file alone. */
  options: InlineOptions;
  /** The file as linking has left it, and a warning if linking failed on it. */
  linked?: Linked | undefined;
  warning?: Diagnostic | undefined;
  /** Its depth in the import graph: greater than that of each module that it loads, except within a cycle. */
  depth?: number;
}

export interface RewrittenFile {
  result: FileResult;
  /** Why the file could not be rewritten. */
  error?: Diagnostic;
  /** The error stands under `keepGoing` too, since the file as it is would be wrong in the output. */
  isFatal?: boolean;
  /** The new bytes. Absent if the file stays as it is. */
  code?: Uint8Array;
  map?: MapOutput | undefined;
  /** The real path of the file that holds the input's own map. It is hidden if no comment names it. */
  inputMap?: { file: string; isHidden: boolean } | undefined;
}

/** A source map to write to a file. */
export interface MapOutput {
  bytes: Uint8Array;
  destination: string;
  /** The real path of the input's own map, if this takes its place. */
  source?: string;
  /** The stamp of that file before it was read, or else of the destination. */
  stamp: string;
  mode: number;
}

/** Why a file stays as it is, although it could be made smaller. The message follows "since". */
export class Obstacle extends Error {
  constructor(
    readonly code: string,
    message: string,
    readonly hint: string,
  ) {
    super(message);
  }
}
