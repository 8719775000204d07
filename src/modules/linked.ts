// A file once the project has settled, and the results that can be made of it.
import { Draft, type SavedDraft } from "../draft.js";
import type { KeptFinding } from "../findings.js";
import { resultOf, roundOptionsOf } from "../inline.js";
import type { RoundOptions } from "../round.js";
import type { InlineOptions, InlineResult } from "../types.js";
import { inform } from "./edit/inform.js";
import type { ProjectFacts } from "./plan.js";

/** Plain data, for any thread. */
export interface Linked {
  saved: SavedDraft;
  projectFacts: ProjectFacts;
  /** What the project has to say about the file's exports, and about the marked functions that it imports. */
  projectRefusals: KeptFinding[];
  /** Other files count on the draft, so that the original text would no longer work with them. */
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

/** What the policy in `options` makes of the draft, and of the original where that may still be used. */
export function tunedResults(linked: Linked, options: InlineOptions, originalOf: OriginalOf): InlineResult[] {
  const { saved, projectFacts, projectRefusals, isBound } = linked;
  const roundOptions: RoundOptions = { ...roundOptionsOf(options), inform: (facts) => inform(facts, projectFacts) };
  const settled = (draft: Draft, defines: RoundOptions["defines"]) => {
    draft.settle({ ...roundOptions, defines });
    return finish(draft, projectRefusals, options, originalOf);
  };
  const continued = settled(Draft.resume(saved), []);
  return isBound
    ? [continued]
    : [settled(Draft.of(originalOf(roundOptions.filename)), roundOptions.defines), continued];
}

/** The project knows better why an export stays than "it is exported". */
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
