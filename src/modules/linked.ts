// The state of a file after all work across files is done, and the results that are made from it.
import { Draft, type SavedDraft } from "../pipeline/draft.js";
import type { KeptFinding } from "../pipeline/findings.js";
import { resultOf } from "../pipeline/result.js";
import { roundOptionsOf } from "../pipeline/round-options.js";
import type { RoundOptions } from "../pipeline/round.js";
import type { InlineOptions, InlineResult } from "../types.js";
import { inform } from "./edit/inform.js";
import type { ProjectFacts } from "./plan.js";

/** Plain data, for any thread. */
export interface Linked {
  saved: SavedDraft;
  projectFacts: ProjectFacts;
  /** Why the file's exports stay, and why the marked functions that it imports are still called. */
  projectRefusals: KeptFinding[];
  /** Other files depend on the edits so far, so the original text would no longer work with them. */
  isBound: boolean;
}

type OriginalOf = (name: string) => string;

export function linkedResult(
  { saved, projectRefusals }: Linked,
  options: InlineOptions,
  originalOf: OriginalOf,
): InlineResult {
  return finish(Draft.resume(saved), projectRefusals, options, originalOf);
}

/**
 * The results for a minifier to choose from: the draft rewritten under the policy in `options`, and the original
 * rewritten likewise unless the file `isBound`.
 */
export function tunedResults(linked: Linked, options: InlineOptions, originalOf: OriginalOf): InlineResult[] {
  const { saved, projectFacts, projectRefusals, isBound } = linked;
  const roundOptions: RoundOptions = { ...roundOptionsOf(options), inform: (facts) => inform(facts, projectFacts) };
  const settled = (draft: Draft, defines: RoundOptions["defines"]) => {
    draft.rewriteToFixedPoint({ ...roundOptions, defines });
    return finish(draft, projectRefusals, options, originalOf);
  };
  const continued = settled(Draft.resume(saved), []);
  return isBound
    ? [continued]
    : [settled(Draft.of(originalOf(roundOptions.filename)), roundOptions.defines), continued];
}

/** Makes the result. Where the project has a more exact reason than `exported`, that one is reported. */
function finish(
  draft: Draft,
  projectRefusals: KeptFinding[],
  options: InlineOptions,
  originalOf: OriginalOf,
): InlineResult {
  const places = new Set(projectRefusals.map(({ at }) => at));
  const own = draft.findings.refusals.filter(
    ({ reason, at, isMarked }) => reason !== "exported" || isMarked || !places.has(at),
  );
  const explained = new Set(own.map(({ at }) => at));
  draft.findings.refusals = [...own, ...projectRefusals.filter(({ at, isMarked }) => isMarked || !explained.has(at))];
  return resultOf(draft, options, originalOf);
}
