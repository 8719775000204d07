// Turns a finished draft, or the failure of one, into what `inline` returns.
import type { Draft } from "./draft.js";
import { sourceMapOf } from "../emit/source-map.js";
import { conclude } from "./findings.js";
import type { RoundOptions } from "./round.js";
import { SourceError, tooDeep } from "../syntax/errors.js";
import type { InlineOptions, InlineResult, Warning } from "../types.js";
import { DEFAULT_FILENAME } from "./round-options.js";

/** `originalOf` gives the original text of the file itself, and of any other from which the draft has taken code. */
export function resultOf(draft: Draft, options: InlineOptions, originalOf: (name: string) => string): InlineResult {
  const { filename = DEFAULT_FILENAME, sourceMap } = options;
  const { text, pieces } = draft.mapped;
  return {
    code: text,
    map: sourceMap ? sourceMapOf(pieces, filename, originalOf) : null,
    ...conclude(draft.findings, originalOf(filename)),
  };
}

/** Turns an error that is our own fault into a warning. An error that lies in the input is thrown. */
export function warningFor(error: unknown, draft: Draft, { filename }: RoundOptions): Warning {
  if (String(error).startsWith("RangeError: Maximum call stack")) throw tooDeep(draft.mapped.text, filename, 0);
  if (error instanceof SourceError && (!draft.isEdited || error.code === "too-deep")) throw error;
  return {
    code: "internal-error",
    message: `The file is left unchanged, because rewriting it failed: ${error instanceof Error ? error.message : error}`,
    hint: "This is a bug in inline-once. Please report it, with the file if you can.",
    position: { line: 1, column: 1 },
  };
}
