import type { DefineOptions } from "../../inliner/defines/read.js";
import { placeOf, type Problem } from "../../project/diagnostic.js";
import { withoutHashPlaceholders } from "../../project/origins.js";
import type { Warning } from "../../types.js";
import type { TaskOutcome } from "../tasks/types.js";

export const PLUGIN_NAME = "inline-once";

/** A problem as one line. It starts with the place, which not every bundler would show, or else with `file`. */
export function describeWarning(problem: Problem, file: string): string {
  return `${placeOf({ file: withoutHashPlaceholders(file), ...problem })}: ${textOf(problem)}`;
}

export function textOf({ code, message, hint }: Problem): string {
  return [message, hint, `[${code}]`].filter(Boolean).join(" ");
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
