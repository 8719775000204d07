import type { SourceText } from "../syntax/text/source-text.js";
import type { Node, Span } from "../syntax/tree/nodes.js";
import type { Output } from "./output.js";
import type { Style } from "./style.js";

/** A node is laid out as parts: nodes, new text, spans of the source, and steps that depend on what is written by then. */
export type Part = Node | string | { copy: Span } | ((output: Output) => void);

export interface Page {
  source: SourceText;
  style: Style;
}

export function copy(start: number, end: number): Part {
  return { copy: { start, end } };
}

/** Starts a line for a statement, after an empty one if it had one before it in the source. */
export function startLine(statement: Node, indent: string, { source }: Page, output: Output): void {
  const start = statement.leading?.[0]?.start ?? (statement.isNew ? undefined : (statement.outer ?? statement).start);
  if (start !== undefined && source.lineBreaksIn({ start: source.skipSpaceBack(start), end: start }) > 1) {
    output.newline("");
  }
  output.newline(indent);
}
