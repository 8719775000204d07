import { placeOf } from "../../project/diagnostic.js";
import type { Warning } from "../../types.js";
import type { TaskOutcome } from "../tasks/types.js";

export const PLUGIN_NAME = "inline-once";

/** A warning as one text. With a `file` it starts with its place, which not every bundler shows. */
export function describeWarning({ code, message, hint, position }: Warning, file?: string): string {
  return [file && `${placeOf({ file, position })}:`, message, hint, `[${code}]`].filter(Boolean).join(" ");
}

/** A failure is a warning too, as it never fails a build. */
export function warningsOf({ warnings, failure }: TaskOutcome, consequence: string): Warning[] {
  return failure ? [{ ...failure, message: `${consequence}: ${failure.message}.` }] : warnings;
}
