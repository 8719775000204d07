// Gathers what the rounds have done and left, by its place in the original text.
import type { MappedText } from "./emit/pieces.js";
import type { Change, Notice, Refused, Subject } from "./inliner/log.js";
import { REASONS } from "./inliner/reasons.js";
import { LineTable } from "./syntax/text/position.js";
import type { Inlined, InlineResult, Warning } from "./types.js";

export type InlinedFinding = Change & Pick<Inlined, "from">;

export interface KeptFinding extends Refused {
  /** Where to look, if that is in another file. */
  culprit?: string | undefined;
}

/** Plain data, so that work on a file can go on in another thread. */
export interface Findings {
  /** One entry for each function or variable, however many rounds and copies it took. */
  changes: Map<number, InlinedFinding>;
  /** Those of the last round. */
  refusals: KeptFinding[];
  notices: Notice[];
}

/** `mapped` is the text that the round read. */
export function noteChanges(findings: Findings, changes: readonly InlinedFinding[], mapped: MappedText): void {
  for (const each of changes) {
    const change = traced(each, mapped);
    const earlier = findings.changes.get(change.valueAt);
    if (!earlier) findings.changes.set(change.valueAt, change);
    else if (earlier.form === "move" && change.form !== "removed") {
      findings.changes.set(change.valueAt, { ...earlier, form: change.form });
    }
  }
}

export function noteRefusals(findings: Findings, refusals: Iterable<Refused>, mapped: MappedText): void {
  // A plan for methods is carried out in one round, and the later ones have nothing to say about them.
  const methods = findings.refusals.filter(({ kind }) => kind === "method");
  const latest = [...refusals].map((each) => traced(each, mapped));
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
    // A marker has done its job where the calls are gone and only uses as a value are left.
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

function traced<Traced extends Subject>(subject: Traced, mapped: MappedText): Traced {
  return Object.assign({}, subject, { at: mapped.originOf(subject.at), valueAt: mapped.originOf(subject.valueAt) });
}
