import type { Context } from "./inliner/context.js";
import type { PolicyName } from "./inliner/cost/policy.js";
import type { DefineOptions } from "./inliner/defines/read.js";
import type { LinkSettings } from "./inliner/link.js";
import type { MethodPlan } from "./inliner/methods/plan.js";
import type { TokenSummary } from "./inliner/packages/token-summary.js";
import type { ReasonCode } from "./inliner/reasons.js";
import type { PageLoad, SourceType } from "./syntax/language.js";
import type { ParsedFile } from "./syntax/parse.js";
import type { ModuleOrigins } from "./syntax/text/origins.js";
import type { Position } from "./syntax/text/position.js";

export type { SourceType };

/** The options that say what is inlined, which a run and the bundler plugins take too. */
export interface InliningOptions extends DefineOptions {
  /** Do everything that is safe, whether or not it makes the shipped bundle smaller. */
  all?: boolean;
  /** `false` allows the `.name` of a function or class to change. */
  keepNames?: boolean;
  /** A function whose name starts with this is marked. The default is `__INLINE__`; `false` turns it off. */
  prefix?: string | false;
  /** A function behind a block comment with this text is marked. */
  comment?: string;
  /** A function whose `return` has this label is marked. */
  label?: string;
  /** `false` keeps the declaration of a marked function. */
  remove?: boolean;
  /** Inline what is marked, and nothing else. */
  markedOnly?: boolean;
  /** Vouch that this is all the code that uses its objects, so that methods may be inlined and removed. */
  wholeProgram?: boolean;
  /** Names or globs of methods that stay under `wholeProgram`. `Class.method` names those of one class. */
  keepMethods?: string | string[];
  /** Under `wholeProgram`, use what is known of packages such as react-dom. The default is `true`. */
  packageFacts?: boolean;
  /** Packages, or globs for files, whose reflection and imports need no method that the program does not name. */
  trust?: string | string[];
  /** Leave in place what `wholeProgram` would remove, and have it report with `console.error` when it runs. */
  audit?: boolean;
  /** Names of functions, classes or `Class.method`, for each of which to give the chain of uses that keeps it. */
  why?: string | string[];
}

export interface InlineOptions extends InliningOptions {
  /** Names the source in errors and maps. Its extension says what kind of source it is. */
  filename?: string;
  /** Overrides detection. */
  sourceType?: SourceType;
  /** Return a source map. */
  sourceMap?: boolean;
  /** Give each entry of `inlined` an `excerpt`. */
  excerpts?: boolean;
  /** @internal The nearest tsconfig.json or jsconfig.json has this JavaScript checked through its JSDoc. */
  checkJs?: boolean;
  /** @internal Under `wholeProgram`, what there is to the program besides this text. */
  methodPlan?: MethodPlan;
  /** @internal What is known from the other chunks of the same output. */
  link?: LinkSettings;
  /** @internal Which module each part of the text comes from. */
  origins?: ModuleOrigins;
  /** @internal Under `wholeProgram`, the tokens of packages that come from outside all linked chunks. */
  tokensOutside?: TokenSummary;
  /** @internal The cost policy, where `--minifier` tries one that `all` does not name. */
  policy?: PolicyName;
  /** @internal Is told each cause for which the text is read and rewritten once more. The benchmark counts them. */
  onRoundRequest?: (cause: string) => void;
  /**
   * @internal Changes the annotations of each tree that is parsed, by what a build knows and the text does not show.
   */
  annotate?: (file: ParsedFile) => void;
  /** @internal Is given the analysis of the result. The parse for it takes the place of the check of its syntax. */
  readResult?: ((context: Context) => void) | undefined;
  /** @internal Set where a page may load the file. */
  pageLoad?: PageLoad;
  /**
   * @internal The text is a bundler's finished chunk, whose specifiers and other tool patterns have been read already.
   */
  isChunk?: boolean;
}

/** What became of a function or variable. */
export type Form =
  "expression" | "block" | "move" | "constant" | "alias" | "value" | "module" | "removed" | "merged" | "members";

export interface Inlined {
  name: string;
  kind: "function" | "class" | "variable" | "method";
  form: Form;
  /** Where it was declared in the input, or first used if it came from another file. */
  position: Position;
  /** That other file. */
  from?: string;
  /** The declaration with its use before, and the use after. Long text is cut short. */
  excerpt?: { before: string; after: string };
}

export interface Kept {
  name: string;
  reason: ReasonCode;
  /** The reason in words, to follow "kept because". */
  message: string;
  /** Where it is declared in the input. */
  position: Position;
}

export interface Warning {
  code: string;
  message: string;
  /** What to do about it. */
  hint?: string;
  position: Position;
}

/** A version 3 source map. */
export interface SourceMap {
  version: 3;
  file?: string;
  sources: string[];
  sourcesContent: (string | null)[];
  names: string[];
  mappings: string;
}

export interface InlineResult {
  /** The very string that went in, where there was nothing to inline. */
  code: string;
  /** `null` unless `sourceMap` was set. */
  map: SourceMap | null;
  inlined: Inlined[];
  kept: Kept[];
  warnings: Warning[];
  /** The answer to the option `why`, as text. */
  why?: string;
}
