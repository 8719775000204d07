import type { Position } from "../syntax/text/position.js";

/** An error or a warning. It is data until a front end prints it. */
export interface Diagnostic {
  severity: "error" | "warning";
  code: string;
  message: string;
  /** What to do about it. */
  hint?: string | undefined;
  /** Relative to the working directory, with forward slashes. */
  file?: string;
  position?: Position;
  sourceLine?: SourceLine | undefined;
}

/** A diagnostic whose severity follows from where it is kept. */
export type Problem = Omit<Diagnostic, "severity">;

/** The line at a position, cut down to the part around it where it is long. */
export interface SourceLine {
  before: string;
  after: string;
}

/** What a run rejects with on bad input. It holds all errors of the run. */
export class ProjectError extends Error {
  override readonly name = "ProjectError";

  constructor(readonly diagnostics: Diagnostic[]) {
    super(diagnostics.map((each) => `${placeOf(each)}: ${each.message}`).join("\n"));
  }
}

export function placeOf({ file = "inline-once", position }: Pick<Diagnostic, "file" | "position">): string {
  return position ? `${file}:${position.line}:${position.column}` : file;
}

export function fileError(file: string, code: string, message: string, hint?: string): Diagnostic {
  return { severity: "error", code, message, hint, file };
}

export function fileWarning(file: string, code: string, message: string, hint?: string): Diagnostic {
  return { severity: "warning", code, message, hint, file };
}

export function isError(diagnostic: Diagnostic): boolean {
  return diagnostic.severity === "error";
}

const COLUMNS_EACH_SIDE = 80;

/** Returns a function that quotes `text` at a position. The text is split into lines on first use. */
export function quoter(text: string): (position: Position) => SourceLine {
  let lines: string[] | undefined;
  return ({ line, column }) => {
    const whole = (lines ??= text.split(/\r\n?|[\n\u2028\u2029]/))[line - 1] ?? "";
    const at = column - 1;
    const start = Math.max(0, at - COLUMNS_EACH_SIDE);
    const end = at + COLUMNS_EACH_SIDE;
    return {
      before: (start > 0 ? "…" : "") + whole.slice(start, at),
      after: whole.slice(at, end) + (end < whole.length ? "…" : ""),
    };
  };
}

/** The result of an action whose failure is of no interest. */
export function unlessThrown<Result>(action: () => Result): Result | undefined {
  try {
    return action();
  } catch {
    return undefined;
  }
}

/** The code of a system error, such as `ENOENT`. */
export function errorCodeOf(error: unknown): string | undefined {
  return (error as NodeJS.ErrnoException | undefined)?.code;
}

/** The first line of what was thrown, without the code and the call that Node wraps a system error in. */
export function causeOf(error: unknown): string {
  const [line = ""] = String((error as Error | undefined)?.message ?? error)
    .trim()
    .split("\n");
  return /^E[A-Z]+: ([^,]+)/.exec(line)?.[1] ?? line.replace(/[.:]$/, "");
}
