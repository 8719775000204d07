import type { DefineOptions } from "../../inliner/defines/read.js";
import { placeOf } from "../../project/diagnostic.js";
import type { Warning } from "../../types.js";
import type { TaskOutcome } from "../tasks/types.js";

export const PLUGIN_NAME = "inline-once";

/**
 * Formats a warning as one line. Given a `file`, it starts with the file and position, which not every bundler would
 * show.
 */
export function describeWarning({ code, message, hint, position }: Warning, file?: string): string {
  return [file && `${placeOf({ file, position })}:`, message, hint, `[${code}]`].filter(Boolean).join(" ");
}

/** The warnings of an outcome, or its failure as one. `consequence` says what that failure means for the user. */
export function warningsOf({ warnings, failure }: TaskOutcome, consequence: string): Warning[] {
  return failure ? [{ ...failure, message: `${consequence}: ${failure.message}.` }] : warnings;
}

/** The message with which a build fails. `cause` has no full stop. */
export function definesNotApplied(cause: string, { define = {} }: DefineOptions): string {
  if (Object.keys(define).length === 0) return `The \`drop\` option cannot be applied: ${cause}.`;
  return `The \`define\` option cannot be applied: ${cause}. Use the bundler's own \`define\` instead.`;
}
