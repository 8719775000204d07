import { inline as inlineUnchecked } from "./inline.js";
import { validateInlineArguments } from "./options.js";
import type { InlineOptions, InlineResult } from "./types.js";
import { whyInText } from "./pipeline/summarise-methods.js";

/** Rewrites one source text. Throws a `SourceError` for bad syntax and an `OptionError` for a bad option. */
export function inline(source: string, options: InlineOptions = {}): InlineResult {
  validateInlineArguments(source, options);
  const result = inlineUnchecked(source, options);
  return options.why === undefined ? result : { ...result, why: whyInText(source, options) };
}

export { inlineProject, type ProjectResult } from "./inline-project.js";
export type { ReasonCode } from "./inliner/reasons.js";
export type { PluginOptions, ProjectOptions, Settings } from "./options.js";
export { type Diagnostic, ProjectError } from "./project/diagnostic.js";
export type { BundlerName, Compression, FileResult, MinifierName, Progress, Size, Sizes } from "./project/types.js";
export type { Budget, Comparison, FileChange, ReportFormat } from "./report/types.js";
export { OptionError, SourceError } from "./syntax/errors.js";
export type { Position } from "./syntax/text/position.js";
export type * from "./types.js";
