// A _draft_ is a file in the course of being rewritten: its present text, the map from that to the original, and the
// record of what was inlined and kept. It holds no tree.
import type { Facts } from "../analysis/facts.js";
import { proveInitialization } from "../analysis/flow/initialization.js";
import { MappedText, type Piece, type Snippet } from "../emit/pieces.js";
import type { Context } from "../inliner/context.js";
import { checkSyntax } from "../syntax/parse.js";
import { originsAfterEdit, type ModuleOrigins } from "../syntax/text/origins.js";
import { noteChanges, noteNotices, noteRefusals, type Findings, type InlinedFinding } from "./findings.js";
import { read, runRound, type RoundOptions } from "./round.js";

/** Nearly all JavaScript is done after one round, and TypeScript after two or three. */
const MAX_ROUNDS = 20;

/** A draft as plain data, which can be sent to another thread. */
export interface SavedDraft extends Snippet, Findings {}

/** What is known about a text that a round has printed, and that has not been parsed since. */
interface Printed {
  needsRound: boolean;
  isModule: boolean;
}

export class Draft {
  /** Whether the text has been edited since this object was made. */
  isEdited = false;
  /** Where the original text comes from. Without it, the text stands for itself. */
  origins: ModuleOrigins | undefined;

  private constructor(
    public mapped: MappedText,
    readonly findings: Findings,
  ) {}

  static of(original: string): Draft {
    return new Draft(new MappedText(original), { changes: new Map(), refusals: [], notices: [] });
  }

  /** Continues from a saved draft, without changing that. */
  static resume(saved: SavedDraft): Draft {
    return new Draft(MappedText.from(saved), {
      changes: new Map(saved.changes),
      refusals: saved.refusals,
      notices: saved.notices,
    });
  }

  save(): SavedDraft {
    return { text: this.mapped.text, pieces: this.mapped.pieces, ...this.findings };
  }

  /** Replaces the text by one made of `parts`. The offsets in `parts` and `changes` refer to the text before. */
  revise(parts: readonly (Piece | Snippet)[], changes: readonly InlinedFinding[] = []): void {
    noteChanges(this.findings, changes, this.mapped);
    this.mapped = this.mapped.revise(parts);
    this.isEdited = true;
  }

  /** Runs rounds until nothing is left to do, and checks the syntax of the result. */
  rewriteToFixedPoint(options: RoundOptions): void {
    const result = this.#rewrite(options);
    if ("program" in result) return;
    const { filename, settings } = options;
    checkSyntax(this.mapped.text, { filename, isModule: result.isModule, markerComment: settings.comment });
  }

  /**
   * Like `rewriteToFixedPoint`, but gives the facts about the result. A caller that has already read the present text
   * passes its context as `first`.
   */
  rewriteAndAnalyse(options: RoundOptions, first?: Context): Facts {
    const result = this.#rewrite(options, first);
    if ("program" in result) return result;
    const { facts } = read(this.mapped.text, options);
    proveInitialization(facts);
    return facts;
  }

  #rewrite(options: RoundOptions, first?: Context): Facts | Printed {
    let result = this.#round(options, first);
    for (let count = 1; count < MAX_ROUNDS && !("program" in result) && result.needsRound; count++) {
      result = this.#round({ ...options, defines: [] });
    }
    return result;
  }

  /**
   * Runs one round. It gives the facts only if nothing has changed: an edited tree is let go before the next is parsed,
   * so that two are never in memory at once.
   */
  #round(options: RoundOptions, context = read(this.mapped.text, options)): Facts | Printed {
    const { facts } = context;
    const { mapped } = this;
    if (this.origins) context.origins = originsAfterEdit(this.origins, (offset) => mapped.originOf(offset));
    const { log, pieces, roundCauses } = runRound(context, options);
    noteNotices(this.findings, log.notices, this.mapped);
    noteRefusals(this.findings, log.refusals.values(), this.mapped);
    if (!pieces) return facts;
    this.revise(pieces, log.changes);
    for (const cause of roundCauses) options.onRoundRequest?.(cause);
    return { needsRound: roundCauses.size > 0, isModule: facts.sourceType === "module" };
  }
}
