// What a round has done and left, by offsets in that round's text.
import type { ReasonCode } from "../inliner/reasons.js";
import type { Node } from "../syntax/tree.js";
import type { Inlined } from "../types.js";

/** A function or variable. The start of its value tells it from others, whatever becomes of its name. */
export interface Subject {
  name: string;
  kind: Inlined["kind"];
  at: number;
  valueAt: number;
}

export interface Change extends Subject, Pick<Inlined, "form" | "excerpt"> {}

export interface Refused extends Subject {
  reason: ReasonCode;
  isMarked: boolean;
}

export class Log {
  readonly changes: Change[] = [];
  readonly refusals = new Map<object, Refused>();

  /** `show` gives the text of some nodes, where excerpts are wanted. */
  constructor(private readonly show?: (nodes: readonly Node[]) => string) {}

  /** A later refusal for the same `owner` replaces this one. */
  refuse(owner: object, { name, kind, at, valueAt }: Subject, reason: ReasonCode, isMarked: boolean): void {
    this.refusals.set(owner, { name, kind, at, valueAt, reason, isMarked });
  }

  /** Runs an edit, which gives the statements that show its result. `before` gives those that it changes. */
  record(subject: Subject, form: Change["form"], before: () => Node[], edit: () => Node[]): void {
    const old = this.show?.(before());
    const result = edit();
    const excerpt = this.show && old !== undefined ? { before: old, after: this.show(result) } : undefined;
    const { name, kind, at, valueAt } = subject;
    this.changes.push({ name, kind, at, valueAt, form, excerpt });
  }
}
