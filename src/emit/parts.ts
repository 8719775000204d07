// What the printer works with. To _lay out_ a node is to turn it into a list of parts, which are then printed in order.
import type { SourceText } from "../syntax/text/source-text.js";
import type { Node, Span } from "../syntax/tree/nodes.js";
import type { Output } from "./output.js";
import type { Style } from "./style.js";

/** A child to lay out in turn, new text, a span of the source to copy, or a step that depends on the output so far. */
export type Part = Node | string | { copy: Span } | ((output: Output) => void);

/** The source that is copied from, and the style that new code imitates. */
export interface PrintContext {
  source: SourceText;
  style: Style;
}

export function copy(start: number, end: number): Part {
  return { copy: { start, end } };
}

/** Starts a new line for a statement. An empty line comes first, if one did in the source. */
export function startLine(statement: Node, indent: string, { source }: PrintContext, output: Output): void {
  const start = statement.leading?.[0]?.start ?? (statement.isNew ? undefined : (statement.outer ?? statement).start);
  if (start !== undefined && source.lineBreaksIn({ start: source.skipSpaceBack(start), end: start }) > 1) {
    output.newline("");
  }
  output.newline(indent);
}
