// Every key is listed here, in a fixed order, so that the format does not shift with the types behind it.
import type { Diagnostic } from "../project/diagnostic.js";
import type { SourceOrigin } from "../project/types.js";
import type { Position } from "../syntax/text/position.js";
import { escapeLines } from "./escape.js";
import type { Report } from "./types.js";
import { countOf } from "./wording.js";

/** The version is raised when a key goes or changes its meaning, and not when one is added. */
export const REPORT_VERSION = 1;

export function renderJson({ measure, files, total, packages, baseline, budgets, warnings }: Report): string {
  const json = {
    version: REPORT_VERSION,
    compression: measure.compression,
    minifier: measure.minifier ?? null,
    minify: measure.minify ?? false,
    bundler: measure.bundler ?? null,
    total: { files: files.length, inlined: countOf(files, "inlined"), kept: countOf(files, "kept"), ...total },
    packages: packages.map(({ name, before, after }) => ({ name, before, after })),
    weights: Object.fromEntries(packages.map(({ name, weight }) => [name, Math.round(weight)])),
    budgets,
    baseline: baseline ?? null,
    warnings: warnings.map((warning) => ({ path: warning.file, ...warningEntry(warning) })),
    files: files.map((file) => ({
      path: file.path,
      status: file.status,
      plan: file.plan,
      before: file.sizes.before,
      after: file.sizes.after,
      firstLoad: file.firstLoad,
      inlined: file.inlined.map((each) => ({ name: each.name, kind: each.kind, form: each.form, ...placeEntry(each) })),
      kept: file.kept.map((each) => ({
        name: each.name,
        reason: each.reason,
        message: each.message,
        ...placeEntry(each),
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

function placeEntry(decision: SourceOrigin & { position: Position }): object {
  return { package: decision.package, file: decision.file, ...decision.position };
}

function warningEntry({ code, message, position }: Diagnostic): object {
  return { code, message, ...position };
}
