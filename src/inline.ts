// The pipeline for one text. It does no I/O. Each round (pipeline/round.ts) parses, analyses, rewrites and prints.
import { contextOf } from "./inliner/driver.js";
import { Draft } from "./pipeline/draft.js";
import { resultOf, warningFor } from "./pipeline/result.js";
import { roundOptionsOf } from "./pipeline/round-options.js";
import { ownOrigins } from "./syntax/text/origins.js";
import type { InlineOptions, InlineResult } from "./types.js";

/** Rewrites one source text. Throws a `SourceError` for bad syntax and an `OptionError` for a bad option. */
export function inline(source: string, options: InlineOptions = {}): InlineResult {
  const roundOptions = roundOptionsOf(options);
  const draft = Draft.of(source);
  draft.origins = options.origins ?? ownOrigins(roundOptions.filename, source);
  try {
    if (options.readResult) options.readResult(contextOf(draft.rewriteAndAnalyse(roundOptions), roundOptions.settings));
    else draft.rewriteToFixedPoint(roundOptions);
  } catch (error) {
    const warning = warningFor(error, draft, roundOptions);
    return { ...resultOf(Draft.of(source), options, () => source), warnings: [warning] };
  }
  return resultOf(draft, options, () => source);
}
