// What the options of a run mean together: where code goes, what is measured, and what is done to each file.
import { readDefines } from "./inliner/defines/read.js";
import { inliningOptionsOf, type ProjectOptions } from "./options.js";
import type { Target } from "./project/input/inputs.js";
import type { RewriteSettings } from "./project/types.js";
import { hasBudget, reportFormatFor, type ReportFormat } from "./report/types.js";
import { OptionError } from "./syntax/errors.js";

export function targetOf(options: ProjectOptions): Target {
  const { out, write, check, diff, explain, copy = true } = options;
  if (out !== undefined && write) throw new OptionError("--out and --write cannot be combined. Choose one.");
  const besideBundle = { minify: options.minify, diff, write: !check && write, out: !check && out, why: options.why };
  const [clash] = Object.entries(besideBundle).find(([, isGiven]) => options.bundle && isGiven) ?? [];
  if (clash) throw new OptionError(`--bundle only measures, and cannot be combined with --${clash}.`);
  if (options.minify && options.audit)
    throw new OptionError("--minify never lets a file grow, so it cannot be combined with --audit.");
  if (check || options.bundle) return { kind: "nowhere" };
  if (out !== undefined) return { kind: "folder", out, copy };
  if (write) return { kind: "in-place" };
  if (diff || hasBudget(options)) return { kind: "nowhere" };
  return {
    kind: "caller",
    isOptional: explain === true || options.why !== undefined || reportFormatOf(options) !== undefined,
  };
}

export function reportFormatOf(options: ProjectOptions): ReportFormat | undefined {
  const { report, reportFile, check } = options;
  if (report) return report;
  if (reportFile !== undefined) return reportFormatFor(reportFile);
  return check || options.bundle || hasBudget(options) ? "text" : undefined;
}

export async function rewriteSettingsOf(options: ProjectOptions, cwd: string): Promise<RewriteSettings> {
  const format = reportFormatOf(options);
  const inline = { ...inliningOptionsOf(options), sourceType: options.sourceType, excerpts: format === "html" };
  // A bad define or drop is refused before any file is read.
  readDefines(inline);
  const settings = {
    cwd,
    inline,
    maps: mapsOf(options),
    keepsMaps: keepsMaps(options),
    folders: { input: [], output: [] },
    diff: options.diff ?? false,
  };
  const { minifier, minify, bundle, platform, compression = "gzip" } = options;
  const minifiers =
    minifier || minify ? (await import("./project/minifiers/minifiers.js")).findMinifiers(minifier, cwd) : [];
  if (bundle) {
    const { findBundler, OWN_MINIFIER } = await import("./plugins/bundle-check/bundlers.js");
    const bundler = findBundler(options.bundler, minifier, cwd);
    return { ...settings, measure: { compression, bundler, platform, minifier: minifier ?? OWN_MINIFIER[bundler] } };
  }
  if (minify) return { ...settings, measure: { compression, minifier: minifiers[0], minify }, finished: { minifiers } };
  return { ...settings, measure: (format ?? minifier) && { compression, minifier } };
}

/** A check under `minify` composes maps too, since they can decide whether a file is rewritten. */
function keepsMaps(options: ProjectOptions): boolean {
  const target = targetOf(options);
  if (target.kind === "folder") return target.copy;
  return target.kind === "in-place" || (target.kind === "nowhere" && options.minify === true);
}

function mapsOf(options: ProjectOptions): RewriteSettings["maps"] {
  const { sourceMap, inlineSourceMap } = options;
  const { kind } = targetOf(options);
  if (kind === "nowhere") return undefined;
  if (inlineSourceMap) return "inline";
  if (sourceMap && kind === "caller") {
    throw new OptionError("--source-map writes a file, so it needs --out or --write. Or use --inline-source-map.");
  }
  return sourceMap ? "file" : undefined;
}
