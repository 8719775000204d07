import { Draft } from "./draft.js";
import { sourceMapOf } from "./emit/source-map.js";
import { conclude } from "./findings.js";
import { POLICIES } from "./inliner/cost/policy.js";
import { readDefines } from "./inliner/defines/read.js";
import { environmentOf, type MethodPlan } from "./inliner/methods/plan.js";
import type { RoundOptions } from "./round.js";
import { SourceError, tooDeep } from "./syntax/errors.js";
import { sourceTypeOf } from "./syntax/language.js";
import { ownOrigins } from "./syntax/text/origins.js";
import type { InlineOptions, InlineResult, Warning } from "./types.js";

const DEFAULT_FILENAME = "<input>";

/** Rewrites one source text. Throws a `SourceError` for bad syntax and an `OptionError` for a bad option. */
export function inline(source: string, options: InlineOptions = {}): InlineResult {
  const roundOptions = roundOptionsOf(options);
  const draft = Draft.of(source);
  draft.origins = options.origins ?? ownOrigins(roundOptions.filename, source);
  try {
    draft.settle(roundOptions);
  } catch (error) {
    const warning = warningFor(error, draft, roundOptions);
    return { ...resultOf(Draft.of(source), options, () => source), warnings: [warning] };
  }
  return resultOf(draft, options, () => source);
}

export function roundOptionsOf(options: InlineOptions): RoundOptions {
  const { filename = DEFAULT_FILENAME, keepNames = true, prefix = "__INLINE__" } = options;
  const { comment, label, remove = true, markedOnly = false, isChunk = false, checkJs = false } = options;
  const policy = POLICIES[options.policy ?? (options.all ? "all" : "default")];
  const defines = readDefines(options);
  const definedPaths = defines.map(({ path }) => path);
  const wholeProgram =
    (options.wholeProgram || options.audit) && !markedOnly
      ? {
          keepMethods: [options.keepMethods ?? []].flat(),
          trust: [options.trust ?? []].flat(),
          audit: options.audit ?? false,
          usesFacts: options.packageFacts ?? true,
          tokensOutside: options.tokensOutside,
          plan: options.methodPlan ?? planAlone(options),
        }
      : undefined;
  return {
    filename,
    sourceType: options.sourceType ?? sourceTypeOf(filename),
    settings: {
      policy,
      keepNames,
      prefix,
      comment,
      label,
      remove,
      markedOnly,
      isChunk,
      checkJs,
      pageLoad: options.pageLoad,
      link: options.link,
      definedPaths,
      wholeProgram,
    },
    defines,
    excerpts: options.excerpts ?? false,
    annotate: options.annotate,
    onRoundRequest: options.onRoundRequest,
  };
}

function planAlone({ define }: InlineOptions): MethodPlan {
  return { kind: "alone", isEntry: true, environment: environmentOf(define) };
}

/** `originalOf` gives the text of the file itself, and of any other that the draft has taken code from. */
export function resultOf(draft: Draft, options: InlineOptions, originalOf: (name: string) => string): InlineResult {
  const { filename = DEFAULT_FILENAME, sourceMap } = options;
  const { text, pieces } = draft.mapped;
  return {
    code: text,
    map: sourceMap ? sourceMapOf(pieces, filename, originalOf) : null,
    ...conclude(draft.findings, originalOf(filename)),
  };
}

/** For an error in the work on a draft that is our own fault. One that lies in the input is thrown. */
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
