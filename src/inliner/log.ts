// What a round has done and left, by offsets in that round's text.
import { Binding } from "../analysis/binding.js";
import { definitionOf, type Definition } from "../analysis/definitions.js";
import { contains, isClass, isFunction, statementAround, type FunctionNode, type Node } from "../syntax/tree/nodes.js";
import type { Inlined, Warning } from "../types.js";
import type { ReasonCode } from "./reasons.js";

/** What an entry of the log is about. `valueAt`, the start of its value, identifies it even after a rename. */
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

/** A warning about the text as a whole, with the offset that it points to. */
export interface Notice extends Omit<Warning, "position"> {
  at: number;
}

export class Log {
  readonly notices: Notice[] = [];
  readonly changes: Change[] = [];
  readonly refusals = new Map<Binding | Node, Refused>();

  /** `show` gives the text of some nodes, where excerpts are wanted. */
  constructor(private readonly show?: (nodes: readonly Node[]) => string) {}

  /** A later refusal for the same `owner` replaces this one. */
  refuse(owner: Binding | Node, subject: Subject, reason: ReasonCode, isMarked: boolean): void {
    const { name, kind, at, valueAt } = subject;
    this.refusals.set(owner, { name, kind, at, valueAt, reason, isMarked });
  }

  /** Drops the refusals about code that a later edit has removed. */
  forgetRemoved(program: Node): void {
    for (const owner of this.refusals.keys()) {
      const stays = owner instanceof Binding ? definitionOf(owner) !== undefined : contains(program, owner);
      if (!stays) this.refusals.delete(owner);
    }
  }

  /** Runs an edit, which gives the statements that show its result. `before` are those that it changes. */
  record(subject: Subject, form: Change["form"], before: Node[], edit: () => Node[]): true {
    const old = this.show?.(before);
    const result = edit();
    const excerpt = this.show && old !== undefined ? { before: old, after: this.show(result) } : undefined;
    const { name, kind, at, valueAt } = subject;
    this.changes.push({ name, kind, at, valueAt, form, excerpt });
    return true;
  }

  /** Like `record`, for an edit of a function that is invoked where it is written. */
  recordImmediate(fn: FunctionNode, form: Change["form"], edit: () => Node[]): true {
    return this.record(subjectOfImmediate(fn), form, [statementAround(fn)], edit);
  }

  /** Like `record`, for an edit of a declaration and its uses. */
  recordFor(definition: Definition, form: Change["form"], edit: () => Node[]): true {
    const { binding, declaration } = definition;
    const subject = subjectOf(definition);
    // The temporaries that rewrites make, and then find needless, are of no interest to the reader.
    if (subject.kind === "variable" && declaration.isNew) return (edit(), true);
    const uses = form === "removed" ? [] : binding.reads.slice(0, 1);
    return this.record(subject, form, [declaration, ...uses.map(statementAround)], edit);
  }
}

export function subjectOf({ binding, declaration, value }: Definition): Subject {
  const kind = value && isFunction(value) ? "function" : value && isClass(value) ? "class" : "variable";
  const at = binding.declarations[0]?.start ?? declaration.start;
  return { name: binding.name, kind, at, valueAt: kind === "variable" || !value ? at : value.start };
}

export function subjectOfVariable(name: string, at: number): Subject {
  return { name, kind: "variable", at, valueAt: at };
}

export function subjectOfImmediate(fn: FunctionNode): Subject {
  return { name: fn.id?.name ?? "(anonymous)", kind: "function", at: fn.start, valueAt: fn.start };
}
