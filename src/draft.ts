// A file in the course of being rewritten.
import type { Facts } from "./analysis/facts.js";
import { MappedText, type Piece, type Snippet } from "./emit/pieces.js";
import { noteChanges, noteRefusals, type Done, type Findings } from "./findings.js";
import type { Context } from "./inliner/context.js";
import { read, runRound, type RoundOptions } from "./round.js";

/** Real code is done after two or three. */
const MAX_ROUNDS = 20;

/** A draft as plain data. */
export interface SavedDraft extends Snippet, Findings {}

export class Draft {
  /** Whether the text has been edited since this object was made. */
  isEdited = false;

  private constructor(
    public mapped: MappedText,
    readonly findings: Findings,
  ) {}

  static of(original: string): Draft {
    return new Draft(MappedText.of(original), { changes: new Map(), refusals: [] });
  }

  /** Work on the result leaves `saved` as it is. */
  static resume(saved: SavedDraft): Draft {
    return new Draft(MappedText.from(saved), { changes: new Map(saved.changes), refusals: saved.refusals });
  }

  save(): SavedDraft {
    return { text: this.mapped.text, pieces: this.mapped.pieces, ...this.findings };
  }

  /** `changes` are placed in the text as it was. */
  revise(parts: readonly (Piece | Snippet)[], changes: readonly Done[] = []): void {
    noteChanges(this.findings, changes, this.mapped);
    this.mapped = this.mapped.revise(parts);
    this.isEdited = true;
  }

  /**
   * Rewrites until nothing changes. Each round parses what the one before has written, so the last checks the output.
   * `first` is what reading the text gives, for a caller that has done so already.
   */
  settle(options: RoundOptions, first?: Context): Facts {
    for (let count = 1; count < MAX_ROUNDS; count++) {
      const settled = count === 1 ? this.#round(options, first) : this.#round({ ...options, defines: [] });
      if (settled) return settled;
    }
    return read(this.mapped.text, options).facts;
  }

  /** Gives the facts if nothing has changed. Otherwise the tree ends here, so that two are never in memory at once. */
  #round(options: RoundOptions, context = read(this.mapped.text, options)): Facts | undefined {
    const { log, pieces } = runRound(context, options);
    noteRefusals(this.findings, pieces ? [] : log.refusals.values(), this.mapped);
    if (!pieces) return context.facts;
    this.revise(pieces, log.changes);
    return undefined;
  }
}
