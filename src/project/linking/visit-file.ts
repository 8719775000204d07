// One visit to a file while a project is linked: parses it, rewrites it and summarises it for the other files.
// Like `rewriteFile`, it can run in any thread.
import type { Facts } from "../../analysis/facts.js";
import { Draft, type SavedDraft } from "../../pipeline/draft.js";
import { warningFor } from "../../pipeline/result.js";
import { roundOptionsOf } from "../../pipeline/round-options.js";
import type { LinkData } from "../../inliner/methods/program.js";
import type { MethodSummary } from "../../inliner/methods/summary/summary.js";
import { inform } from "../../modules/edit/inform.js";
import type { ModulePlan, ProjectFacts } from "../../modules/plan.js";
import { firstVisit, revisit, type Visit } from "../../modules/visit.js";
import { SourceError } from "../../syntax/errors.js";
import { ownOrigins } from "../../syntax/text/origins.js";
import type { InlineOptions } from "../../types.js";
import { summariseMethods } from "../../pipeline/summarise-methods.js";
import { causeOf, fileError, type Diagnostic } from "../diagnostic.js";
import { MAX_FILE_BYTES, readCode, tooLarge } from "../input/read-code.js";

export interface VisitTask {
  name: string;
  source: string;
  size: number;
  options: InlineOptions;
  /** For a first visit, which reads the file from disk, or for a later one, which applies a plan to the saved text. */
  work: { projectFacts: ProjectFacts } | { saved: SavedDraft; plan: ModulePlan };
}

export type Visited = (Visit & { saved: SavedDraft; error?: undefined }) | { error: Diagnostic };

export async function visitFile({ name, source, size, options, work }: VisitTask): Promise<Visited> {
  if (size > MAX_FILE_BYTES) return { error: tooLarge(name) };
  const roundOptions = roundOptionsOf({ ...options, filename: name });
  try {
    const input = "saved" in work ? undefined : readCode(source);
    const draft = "saved" in work ? Draft.resume(work.saved) : Draft.of(input?.code ?? "");
    // Only an audit puts places into the code.
    if (options.audit) draft.origins = ownOrigins(name, (input ?? readCode(source)).code);
    try {
      const visit =
        "plan" in work ? revisit(draft, work.plan, roundOptions) : firstVisit(draft, work.projectFacts, roundOptions);
      // No code enters or leaves a file that is not UTF-8, since its characters would be other bytes in another file.
      visit.summary.isIsolated ||= input?.encoding.charset === "latin1";
      return { ...visit, saved: draft.save() };
    } catch (error) {
      const { code, message, hint } = warningFor(error, draft, roundOptions);
      return { error: fileError(name, code, message, hint) };
    }
  } catch (error) {
    return { error: fileError(name, error instanceof SourceError ? error.code : "unreadable", causeOf(error)) };
  }
}

export interface SummaryTask extends Pick<VisitTask, "name" | "size" | "options"> {
  text: string;
  linkData: LinkData;
  projectFacts: ProjectFacts;
}

export type Summarised = { summary: MethodSummary; error?: undefined } | { error: Diagnostic };

/** Summarises how a text declares and uses methods, for `wholeProgram`. */
export async function summariseFile({ name, text, options, ...told }: SummaryTask): Promise<Summarised> {
  try {
    const informed = (facts: Facts) => inform(facts, told.projectFacts);
    return { summary: summariseMethods(text, { ...options, filename: name }, told.linkData, informed) };
  } catch (error) {
    return { error: fileError(name, error instanceof SourceError ? error.code : "internal", causeOf(error)) };
  }
}
