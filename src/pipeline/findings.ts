// _Findings_ are what the rounds have inlined and what they have kept, by offset in the original text. They become the
// lists `inlined`, `kept` and `warnings` of the result.
import type { MappedText } from "../emit/pieces.js";
import type { Change, Notice, Refused, Subject } from "../inliner/log.js";
import { REASONS } from "../inliner/reasons.js";
import { LineTable } from "../syntax/text/position.js";
import type { Inlined, InlineResult, Warning } from "../types.js";

export type InlinedFinding = Change & Pick<Inlined, "from">;

export interface KeptFinding extends Refused {
  /** The place of the cause, as text, if that is in another file. */
  culprit?: string | undefined;
}

/** Plain data, so that work on a file can go on in another thread. */
export interface Findings {
  /** One entry for each function or variable, however many rounds and copies it took. */
  changes: Map<number, InlinedFinding>;
  /** The refusals of the latest round, which supersede the earlier ones. */
  refusals: KeptFinding[];
  notices: Notice[];
}

/** Adds the changes of a round. `mapped` is the text that the round parsed, to which their offsets refer. */
export function noteChanges(findings: Findings, changes: readonly InlinedFinding[], mapped: MappedText): void {
  for (const each of changes) {
    const change = withOriginalOffsets(each, mapped);
    const earlier = findings.changes.get(change.valueAt);
    if (!earlier) findings.changes.set(change.valueAt, change);
    else if (earlier.form === "move" && change.form !== "removed") {
      findings.changes.set(change.valueAt, { ...earlier, form: change.form });
    }
  }
}

export function noteRefusals(findings: Findings, refusals: Iterable<Refused>, mapped: MappedText): void {
  // Only the first round decides about methods, so their refusals are carried over.
  const methods = findings.refusals.filter(({ kind }) => kind === "method");
  const latest = [...refusals].map((each) => withOriginalOffsets(each, mapped));
  findings.refusals = [...new Map([...methods, ...latest].map((each) => [each.valueAt, each])).values()];
}

export function noteNotices(findings: Findings, notices: readonly Notice[], mapped: MappedText): void {
  const added = notices.filter(({ message }) => !findings.notices.some((each) => each.message === message));
  findings.notices = [...findings.notices, ...added.map((each) => ({ ...each, at: mapped.originOf(each.at) }))];
}

export function conclude(findings: Findings, original: string): Pick<InlineResult, "inlined" | "kept" | "warnings"> {
  const lines = new LineTable(original);
  const byPlace = (a: Subject, b: Subject) => a.at - b.at;
  const inlined = [...findings.changes.values()].sort(byPlace).map(({ name, kind, form, at, from, excerpt }) => {
    const entry: Inlined = { name, kind, form, position: lines.positionAt(at) };
    if (from) entry.from = from;
    if (excerpt) entry.excerpt = excerpt;
    return entry;
  });
  const refusals = findings.refusals
    .filter(({ kind, valueAt }) => kind !== "method" || !findings.changes.has(valueAt))
    .filter(({ valueAt, isMarked }) => isMarked || findings.changes.get(valueAt)?.form !== "move")
    .sort(byPlace)
    .map(({ name, reason, culprit, at, valueAt, isMarked }) => {
      const message = REASONS[reason].why + (culprit ? ` (see ${culprit})` : "");
      return { name, reason, valueAt, isMarked, message, position: lines.positionAt(at) };
    });
  const kept = refusals.map(({ name, reason, message, position }) => ({ name, reason, message, position }));
  const warnings: Warning[] = refusals
    // No warning is due where all calls were inlined, and the function stays only because it is also used as a value.
    .filter(
      ({ isMarked, reason, valueAt }) => isMarked && !(reason === "used-as-value" && findings.changes.has(valueAt)),
    )
    .map(({ name, reason, message, position }) => ({
      code: reason,
      message: `Cannot inline \`${name}\`: ${message}.`,
      hint: `${REASONS[reason].remedy} To keep the call without this warning, remove the marker.`,
      position,
    }));
  for (const { at, ...notice } of findings.notices) warnings.push({ ...notice, position: lines.positionAt(at) });
  return { inlined, kept, warnings };
}

function withOriginalOffsets<Located extends Subject>(subject: Located, mapped: MappedText): Located {
  return Object.assign({}, subject, { at: mapped.originOf(subject.at), valueAt: mapped.originOf(subject.valueAt) });
}
