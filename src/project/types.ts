import type { PolicyName } from "../inliner/cost/policy.js";
import type { Inlined, InlineOptions, InliningOptions, Kept } from "../types.js";
import type { Diagnostic } from "./diagnostic.js";

export const MINIFIERS = ["esbuild", "oxc", "swc", "terser", "uglify-js"] as const;
export type MinifierName = (typeof MINIFIERS)[number];

export const BUNDLERS = ["esbuild", "rolldown"] as const;
export type BundlerName = (typeof BUNDLERS)[number];

export const PLATFORMS = ["browser", "node", "neutral"] as const;
export type Platform = (typeof PLATFORMS)[number];

export const COMPRESSIONS = ["gzip", "brotli", "none"] as const;
export type Compression = (typeof COMPRESSIONS)[number];

/** How sizes are taken. */
export interface Measure {
  compression: Compression;
  minifier?: MinifierName | undefined;
  /** The size before is that of the file as it is, and the size after is that of the minified output. */
  minify?: boolean | undefined;
  /** Sizes are those of the bundle that this bundler makes of each entry. */
  bundler?: BundlerName | undefined;
  platform?: Platform | undefined;
  /** The sizes after are those of the files that a build with a plugin has made. */
  isOfPlugin?: boolean;
  /** The sizes before follow from those of the chunks before a minifier that the plugin cannot run. */
  isEstimated?: boolean;
}

/** What is done to each file. Plain data, since it is sent to worker threads. */
export interface RewriteSettings {
  cwd: string;
  /** The options of `inline` that are the same for every file. */
  inline: InliningOptions & Pick<InlineOptions, "sourceType" | "excerpts">;
  /** The form of map that a flag asks for. */
  maps?: "file" | "inline" | undefined;
  /** Whether the map that a file has is kept up to date without a flag. */
  keepsMaps: boolean;
  /** The real paths of the folders in which an input's own map may be read, and of those in which it may be written. */
  folders: { input: string[]; output: string[] };
  /** Absent if no sizes are needed. */
  measure?: Measure | undefined;
  /** Set under `minify`. The minifiers that may be used, in the order of choice. */
  finished?: { minifiers: MinifierName[] } | undefined;
  diff: boolean;
}

/** Bytes of code without its source map comment. Under `minifier`, both are taken after minifying. */
export interface Size {
  raw: number;
  compressed: number;
}

export interface Sizes {
  before: Size;
  after: Size;
}

export interface SourceOrigin {
  /** For a place in a bundle, the source file that the position is in. */
  file?: string;
  /** The package of that file, unless it is the user's own. */
  package?: string;
}

/** About how many bytes of a file, once minified, come from one package. */
export interface PackageWeight {
  name: string;
  before: number;
  after: number;
}

/** What happened to one file of code. */
export interface FileResult {
  /** Relative to the working directory, with forward slashes. */
  path: string;
  /** `skipped` is a file that could not be read as code, and was passed through under `keepGoing`. */
  status: "rewritten" | "unchanged" | "skipped";
  inlined: (Inlined & SourceOrigin)[];
  kept: (Kept & SourceOrigin)[];
  warnings: Diagnostic[];
  /** Set where a check, a report or a minifier asked for sizes. */
  sizes?: Sizes;
  /** For an entry, its sizes together with all that it imports statically. */
  firstLoad?: Sizes;
  /** Set where it is known what the file was bundled from. */
  weights?: PackageWeight[];
  /** The plan that was smallest after the `minifier`. */
  plan?: PolicyName | "untouched";
  /** The unified diff of a rewritten file, under `diff`. */
  diff?: string;
  /**
   * Whether the input has a source map that does not go with the output: on standard output, or under `copy: false`.
   */
  droppedMap?: boolean;
}

export interface Progress {
  /** `linking` is the work across files, which comes first where there are several. */
  stage: "linking" | "rewriting" | "writing";
  /** How many files of code are finished, out of `total`. */
  done: number;
  total: number;
}
