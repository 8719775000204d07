// Turns the options of `inline` into those of a round, with their defaults.
import { POLICIES } from "../inliner/cost/policy.js";
import { readDefines } from "../inliner/defines/read.js";
import { environmentOf, type MethodPlan } from "../inliner/methods/plan.js";
import type { RoundOptions } from "./round.js";
import { sourceTypeOf } from "../syntax/language.js";
import type { InlineOptions } from "../types.js";

export const DEFAULT_FILENAME = "<input>";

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
