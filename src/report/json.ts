// Every key is listed here, in a fixed order, so that the format does not shift with the types behind it.
import type { Diagnostic } from "../project/diagnostic.js";
import { escapeLines } from "./escape.js";
import type { Report } from "./types.js";
import { countOf } from "./wording.js";

/** Raised when a key goes or changes its meaning, and not when one is added. */
export const REPORT_VERSION = 1;

export function renderJson({ measure, files, total, baseline, budgets, warnings }: Report): string {
  const json = {
    version: REPORT_VERSION,
    compression: measure.compression,
    minifier: measure.minifier ?? null,
    minify: measure.minify ?? false,
    bundler: measure.bundler ?? null,
    total: { files: files.length, inlined: countOf(files, "inlined"), kept: countOf(files, "kept"), ...total },
    budgets,
    baseline: baseline ?? null,
    warnings: warnings.map((warning) => ({ path: warning.file, ...warningEntry(warning) })),
    files: files.map((file) => ({
      path: file.path,
      status: file.status,
      plan: file.plan,
      before: file.sizes.before,
      after: file.sizes.after,
      inlined: file.inlined.map(({ name, kind, form, file, position }) => ({ name, kind, form, file, ...position })),
      kept: file.kept.map(({ name, reason, message, file, position }) => ({
        name,
        reason,
        message,
        file,
        ...position,
      })),
      warnings: file.warnings.map((each) => ({
        ...(each.file !== file.path && { file: each.file }),
        ...warningEntry(each),
      })),
    })),
  };
  // The escapes do not change the data, and make the text safe to print in a terminal or to embed in a `<script>`.
  return `${escapeLines(JSON.stringify(json, null, 2)).replace(/<(?=[/!]|script)/gi, "\\u003c")}\n`;
}

function warningEntry({ code, message, position }: Diagnostic): object {
  return { code, message, ...position };
}
