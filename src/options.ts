// The options of `inline`, `inlineProject`, the settings file and the plugins, and the check of their names and types.
import { isRegExp } from "node:util/types";
import { closest } from "fastest-levenshtein";
import { isObject, type JsonObject } from "./project/json.js";
import { BUNDLERS, COMPRESSIONS, MINIFIERS, PLATFORMS } from "./project/types.js";
import type { BundlerName, Compression, MinifierName, Platform, Progress } from "./project/types.js";
import { REPORT_FORMATS, type BudgetOptions, type ReportFormat } from "./report/types.js";
import { OptionError } from "./syntax/errors.js";
import type { InlineOptions, InliningOptions, SourceType } from "./types.js";

/** The flags, in camelCase. */
export interface Settings extends InliningOptions, Pick<InlineOptions, "sourceType">, BudgetOptions {
  /** Files, folders or globs; `-` is standard input. */
  paths?: string | string[];
  /** The folder to mirror the input in. */
  out?: string;
  /** Rewrite the files in place. */
  write?: boolean;
  /** Globs of files and folders to skip. */
  ignore?: string | string[];
  /** `false` leaves out the files that are not code. */
  copy?: boolean;
  /** Pass a file that does not parse through, with a warning. */
  keepGoing?: boolean;
  /** The only files that code outside the project loads. */
  entry?: string | string[];
  /** `false` treats each file alone. */
  crossModule?: boolean;
  /** Write a source map beside each rewritten file. */
  sourceMap?: boolean;
  /** Put a source map into each rewritten file. */
  inlineSourceMap?: boolean;
  /** Tune for, and measure with, this minifier from the project in `cwd`. */
  minifier?: MinifierName;
  /** Rewrite a finished build, and write it minified: by `minifier`, or else the quickest that is installed. */
  minify?: boolean;
  /** Measure, and write no code. */
  check?: boolean;
  /** Measure what ships: each `entry` bundled, minified and compressed. */
  bundle?: boolean;
  /** The bundler for `bundle`, from the project in `cwd`. The default is the first that is installed. */
  bundler?: BundlerName;
  /** What `bundle` bundles for. The default is `browser`. */
  platform?: Platform;
  compression?: Compression;
  report?: ReportFormat;
  /** Where to write the report. Its extension gives the format, unless `report` does. */
  reportFile?: string;
  /** Give each rewritten file a `diff`. */
  diff?: boolean;
  /** Makes the command line print every decision. The result of `inlineProject` always holds them. */
  explain?: boolean;
  /** The command line prints only errors. `inlineProject` never prints. */
  quiet?: boolean;
  /** The most threads to use. By default there are several only where that is faster. */
  jobs?: number;
}

export interface ProjectOptions extends Settings {
  /** What paths are relative to. The default is the working directory. */
  cwd?: string;
  /** What the path `-` reads. The default is `process.stdin`. */
  stdin?: AsyncIterable<Uint8Array | string>;
  onProgress?: (progress: Progress) => void;
}

export const SOURCE_TYPES = ["module", "commonjs", "script"] as const satisfies SourceType[];

interface Shape {
  /** A description of the accepted values, which follows "must be" in an error. */
  expected: string;
  accepts: (value: unknown) => boolean;
  /** The option is for the project's own tests and benchmarks, and is never suggested. */
  isInternal?: boolean;
}

const isText = (value: unknown): boolean => typeof value === "string" && value !== "";
const oneOf = (choices: readonly string[]): Shape => ({
  expected: `one of ${choices.map((choice) => `"${choice}"`).join(", ")}`,
  accepts: (value) => choices.some((choice) => choice === value),
});
const SWITCH: Shape = { expected: "true or false", accepts: (value) => typeof value === "boolean" };
const TEXT: Shape = { expected: "a string that is not empty", accepts: isText };
const TEXTS: Shape = { expected: "a string or a list of strings", accepts: (value) => [value].flat().every(isText) };
const SIZE: Shape = {
  expected: 'a size such as "40kB"',
  accepts: (value) => isText(value) || typeof value === "number",
};

const SIZE_CHECK_SHAPES = {
  maxSize: SIZE,
  maxFirstLoad: SIZE,
  baseline: TEXT,
  maxGrowth: SIZE,
  report: oneOf(REPORT_FORMATS),
  reportFile: TEXT,
};

/** Picks the inlining options of a run or a plugin. Those of `wholeProgram` are left out where that is off. */
export function inliningOptionsOf(options: InliningOptions): InliningOptions {
  const { all, keepNames, prefix, comment, label, remove, markedOnly, define, drop } = options;
  const { wholeProgram, keepMethods, trust, audit, packageFacts } = options;
  const picked = { all, keepNames, prefix, comment, label, remove, markedOnly, define, drop };
  return wholeProgram || audit ? { ...picked, wholeProgram: true, keepMethods, trust, audit, packageFacts } : picked;
}

const INLINING_SHAPES: Record<keyof InliningOptions, Shape> = {
  all: SWITCH,
  keepNames: SWITCH,
  prefix: { expected: "a string that is not empty, or false", accepts: (value) => value === false || isText(value) },
  comment: TEXT,
  label: TEXT,
  remove: SWITCH,
  markedOnly: SWITCH,
  wholeProgram: SWITCH,
  audit: SWITCH,
  trust: TEXTS,
  why: TEXTS,
  keepMethods: TEXTS,
  packageFacts: SWITCH,
  drop: TEXTS,
  define: {
    expected: 'an object of source texts, such as { "DEBUG": "false" }',
    accepts: (value) => isObject(value) && Object.values(value).every((each) => typeof each === "string"),
  },
};

const INTERNAL: Shape = { expected: "anything", accepts: () => true, isInternal: true };

const INLINE_SHAPES: Record<keyof InlineOptions, Shape> = {
  ...INLINING_SHAPES,
  filename: { expected: "a string", accepts: (value) => typeof value === "string" },
  sourceType: oneOf(SOURCE_TYPES),
  sourceMap: SWITCH,
  excerpts: SWITCH,
  checkJs: INTERNAL,
  methodPlan: INTERNAL,
  link: INTERNAL,
  origins: INTERNAL,
  tokensOutside: INTERNAL,
  policy: INTERNAL,
  onRoundRequest: INTERNAL,
  annotate: INTERNAL,
  readResult: INTERNAL,
  isChunk: INTERNAL,
  pageLoad: INTERNAL,
};

/** Globs or regular expressions, for the name of a chunk or the path of its file. */
export type ChunkPatterns = string | RegExp | (string | RegExp)[];

export interface PluginOptions extends InliningOptions, BudgetOptions, Pick<Settings, "report" | "reportFile"> {
  /** `false` keeps a rewritten chunk without first minifying it to see whether it is smaller. */
  measure?: boolean;
  /** The only chunks to rewrite. */
  include?: ChunkPatterns;
  /** Chunks not to rewrite. */
  exclude?: ChunkPatterns;
  /** For Vite, the only environments to rewrite and report on, such as `["client"]`. */
  environments?: string | string[];
}

const PATTERNS: Shape = {
  expected: "a glob, a regular expression or a list of them",
  accepts: (value) => [value].flat().every((each) => isText(each) || isRegExp(each)),
};

const PLUGIN_SHAPES: Record<keyof PluginOptions, Shape> = {
  ...INLINING_SHAPES,
  measure: SWITCH,
  include: PATTERNS,
  exclude: PATTERNS,
  environments: TEXTS,
  ...SIZE_CHECK_SHAPES,
};

export const SETTING_SHAPES: Record<keyof Settings, Shape> = {
  ...INLINING_SHAPES,
  paths: TEXTS,
  out: TEXT,
  write: SWITCH,
  ignore: TEXTS,
  copy: SWITCH,
  keepGoing: SWITCH,
  entry: TEXTS,
  crossModule: SWITCH,
  sourceType: oneOf(SOURCE_TYPES),
  sourceMap: SWITCH,
  inlineSourceMap: SWITCH,
  minifier: oneOf(MINIFIERS),
  minify: SWITCH,
  check: SWITCH,
  bundle: SWITCH,
  bundler: oneOf(BUNDLERS),
  platform: oneOf(PLATFORMS),
  ...SIZE_CHECK_SHAPES,
  compression: oneOf(COMPRESSIONS),
  diff: SWITCH,
  explain: SWITCH,
  quiet: SWITCH,
  jobs: { expected: "a whole number, 1 or more", accepts: (value) => Number.isInteger(value) && Number(value) >= 1 },
};

const OPTION_SHAPES: Record<keyof ProjectOptions, Shape> = {
  ...SETTING_SHAPES,
  cwd: TEXT,
  stdin: { expected: "a stream", accepts: (value) => isObject(value) && Symbol.asyncIterator in value },
  onProgress: { expected: "a function", accepts: (value) => typeof value === "function" },
};

/** A sentence for each key that is unknown or has a value of the wrong shape. */
export function faultsIn(values: JsonObject, shapes: Record<string, Shape>): string[] {
  return Object.entries(values).flatMap(([key, value]) => {
    const shape = Object.hasOwn(shapes, key) ? shapes[key] : undefined;
    if (!shape) return `Unknown key "${key}". Did you mean "${nearest(key, shapes)}"?`;
    if (value === undefined || shape.accepts(value)) return [];
    return `"${key}" must be ${shape.expected}, not ${JSON.stringify(value) ?? typeof value}.`;
  });
}

function nearest(key: string, shapes: Record<string, Shape>): string {
  const known = Object.keys(shapes).filter((name) => !shapes[name]?.isInternal);
  const typed = key.replace(/^no(?=[-A-Z])|[-_]/g, "").toLowerCase();
  const lowered = known.map((each) => each.toLowerCase());
  // By edit distance alone, "outDir" and "output" would lead to "quiet".
  const stems = lowered.filter((each) => typed.startsWith(each));
  return known[lowered.indexOf(closest(typed, stems.length > 0 ? stems : lowered))] ?? key;
}

export function validateInlineArguments(source: unknown, options: unknown): void {
  if (typeof source !== "string") throw new OptionError("inline takes the source as a string. Decode bytes first.");
  validate(options, INLINE_SHAPES, 'inline takes one object of options, such as { filename: "cart.js" }.');
}

export function validateOptions(options: unknown): void {
  validate(
    options,
    OPTION_SHAPES,
    'inlineProject takes one object of options, such as { paths: ["src"], out: "dist" }.',
  );
}

export function validatePluginOptions(options: unknown): void {
  validate(options, PLUGIN_SHAPES, "The plugin takes one object of options, such as { all: true }.");
}

function validate(options: unknown, shapes: Record<string, Shape>, usage: string): void {
  const faults = isObject(options) ? faultsIn(options, shapes) : [usage];
  if (faults.length > 0) throw new OptionError(faults.join(" "));
}
