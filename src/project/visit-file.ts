// One visit to one file of a project whose modules are linked. Like `rewriteFile`, it can run in any thread.
import { Draft, type SavedDraft } from "../draft.js";
import { roundOptionsOf, warningFor } from "../inline.js";
import type { Brief } from "../modules/brief.js";
import { meet, revisit, type Visit } from "../modules/visit.js";
import { SourceError } from "../syntax/errors.js";
import { causeOf, type Diagnostic, fileError } from "./diagnostic.js";
import { readCode } from "./read-code.js";
import { MAX_FILE_BYTES, tooLarge } from "./rewrite-file.js";
import type { SharedInlineOptions } from "./types.js";

export interface VisitTask {
  name: string;
  source: string;
  size: number;
  options: SharedInlineOptions;
  /** Absent on the first visit. */
  again?: { saved: SavedDraft; brief: Brief };
}

export type Visited = (Visit & { saved: SavedDraft; error?: undefined }) | { error: Diagnostic };

export async function visitFile({ name, source, size, options, again }: VisitTask): Promise<Visited> {
  if (size > MAX_FILE_BYTES) return { error: tooLarge(name) };
  const roundOptions = roundOptionsOf({ ...options, filename: name });
  try {
    const input = again ? undefined : readCode(source);
    const draft = again ? Draft.resume(again.saved) : Draft.of(input?.code ?? "");
    try {
      const visit = again ? revisit(draft, again.brief, roundOptions) : meet(draft, roundOptions);
      // Its characters may stand for other bytes than they would in another file.
      visit.summary.isSealed ||= input?.encoding.charset === "latin1";
      return { ...visit, saved: draft.save() };
    } catch (error) {
      const { code, message, hint } = warningFor(error, draft, roundOptions);
      return { error: fileError(name, code, message, hint) };
    }
  } catch (error) {
    return { error: fileError(name, error instanceof SourceError ? error.code : "unreadable", causeOf(error)) };
  }
}
