import { MAX_INPUT_DEPTH } from "./limits.js";
import { LineTable, type Position } from "./text/position.js";

export type SourceErrorCode = "syntax" | "too-deep" | "too-large" | "no-parser";

/** Source text that cannot be read: it has bad syntax, exceeds a stated limit, or needs a missing parser. */
export class SourceError extends Error {
  override readonly name = "SourceError";
  readonly line: number;
  readonly column: number;

  constructor(
    readonly code: SourceErrorCode,
    /** The message without the place. */
    readonly reason: string,
    readonly file: string,
    position: Position,
    /** What to do about it, where that is known. */
    readonly hint?: string,
  ) {
    super(`${file}:${position.line}:${position.column}: ${reason}`);
    this.line = position.line;
    this.column = position.column;
  }
}

/** An option whose value makes no sense, such as a `define` that is not a constant. */
export class OptionError extends Error {
  override readonly name = "OptionError";
}

export function tooDeep(text: string, filename: string, offset: number): SourceError {
  return new SourceError(
    "too-deep",
    `The code is nested too deeply: the nesting limit is ${MAX_INPUT_DEPTH} levels, or what the stack holds`,
    filename,
    new LineTable(text).positionAt(offset),
    "Split the expression, or leave the file out.",
  );
}
