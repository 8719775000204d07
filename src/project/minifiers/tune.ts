// Tries several plans for one file, and keeps the one that is smallest once minified and compressed.
import { inline } from "../../inline.js";
import { TUNING_POLICIES, type PolicyName } from "../../inliner/cost/policy.js";
import { mayReadDefines } from "../../inliner/defines/read.js";
import type { InlineOptions, InlineResult } from "../../types.js";
import { causeOf } from "../diagnostic.js";
import type { Size } from "../types.js";

const MAX_MINIFIER_RUNS = 8;

interface Tuned {
  result: InlineResult;
  plan: PolicyName | "untouched";
  size: Size;
}

export interface Plans {
  /** The rewrites of the file to try under the cost policy in `options`. */
  resultsOf: (options: InlineOptions) => InlineResult[];
  /** Whether other files depend on this one being rewritten, so its original text is no candidate. */
  isBound: boolean;
}

/** Returns a `failure` if the minifier cannot read the source. `weigh` minifies and compresses. */
export async function tune(
  source: string,
  options: InlineOptions,
  weigh: (code: string) => Promise<Size>,
  { resultsOf, isBound }: Plans = { resultsOf: (each) => [inline(source, each)], isBound: false },
): Promise<Tuned | { failure: string }> {
  let before: Size;
  try {
    before = await weigh(source);
  } catch (error) {
    return { failure: causeOf(error) };
  }

  const weights = new Map<string, Size | undefined>([[source, before]]);
  let best: Tuned | undefined;
  for (const policy of TUNING_POLICIES) {
    for (const result of weights.size < MAX_MINIFIER_RUNS ? resultsOf({ ...options, policy }) : []) {
      if (!best && !isBound && !mayReadDefines(source, options)) {
        const untouched = { ...result, code: source, map: null, inlined: [] };
        best = { result: untouched, plan: "untouched", size: before };
      }
      // An output that the minifier rejects gets no size, and so cannot win.
      if (!weights.has(result.code) && weights.size < MAX_MINIFIER_RUNS) {
        weights.set(result.code, await weigh(result.code).catch(() => undefined));
      }
      const after = weights.get(result.code);
      if (after && (!best || isSmaller(after, best.size))) best = { result, plan: policy, size: after };
    }
  }
  return best ?? { failure: "it rejects the rewritten code" };
}

function isSmaller(a: Size, b: Size): boolean {
  return a.compressed === b.compressed ? a.raw < b.raw : a.compressed < b.compressed;
}
