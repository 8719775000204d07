// Gathers what the rounds have done and left, by its place in the original text.
import type { Edition } from "./emit/pieces.js";
import { REASONS } from "./inliner/reasons.js";
import type { Change, Log, Subject } from "./rewrite/log.js";
import { LineTable } from "./syntax/position.js";
import type { InlineResult } from "./types.js";

export class Findings {
  /** One entry for each function or variable, however many rounds and copies it took. */
  readonly #changes = new Map<number, Change>();
  readonly #lines: LineTable;

  constructor(original: string) {
    this.#lines = new LineTable(original);
  }

  /** `edition` is the text that the round read. */
  add({ changes }: Log, edition: Edition): void {
    for (const each of changes) {
      const change = traced(each, edition);
      const earlier = this.#changes.get(change.valueAt);
      if (!earlier) this.#changes.set(change.valueAt, change);
      else if (earlier.form === "move" && change.form !== "removed") earlier.form = change.form;
    }
  }

  /** `last` is the round that found nothing more to do. */
  conclude(last: Log, edition: Edition): Pick<InlineResult, "inlined" | "kept" | "warnings"> {
    const byPlace = (a: Subject, b: Subject) => a.at - b.at;
    const inlined = [...this.#changes.values()].sort(byPlace).map(({ name, kind, form, at, excerpt }) => ({
      ...{ name, kind, form, position: this.#lines.positionAt(at) },
      ...(excerpt && { excerpt }),
    }));
    const places = new Map(
      [...last.refusals.values()].map((each) => traced(each, edition)).map((each) => [each.valueAt, each]),
    );
    const refusals = [...places.values()]
      .filter(({ valueAt, isMarked }) => isMarked || this.#changes.get(valueAt)?.form !== "move")
      .sort(byPlace)
      .map((each) => ({ ...each, position: this.#lines.positionAt(each.at) }));
    const kept = refusals.map(({ name, reason, position }) => ({
      name,
      reason,
      message: REASONS[reason].why,
      position,
    }));
    const warnings = refusals
      .filter(({ isMarked }) => isMarked)
      .map(({ name, reason, position }) => ({
        code: reason,
        message: `Cannot inline \`${name}\`: ${REASONS[reason].why}.`,
        hint: `${REASONS[reason].remedy} To keep the call without this warning, remove the marker.`,
        position,
      }));
    return { inlined, kept, warnings };
  }
}

function traced<Traced extends Subject>(subject: Traced, edition: Edition): Traced {
  return { ...subject, at: edition.originOf(subject.at), valueAt: edition.originOf(subject.valueAt) };
}
