import { firstIndexWhere } from "../collections.js";

/** A place in a source text. Both numbers start at 1; a column counts UTF-16 code units. */
export interface Position {
  line: number;
  column: number;
}

const LINE_BREAK = /\r\n?|[\n\u2028\u2029]/g;

/** Turns offsets into positions, and back. The table of lines is built on first use. */
export class LineTable {
  #starts: number[] | undefined;

  constructor(private readonly text: string) {}

  positionAt(offset: number): Position {
    const starts = (this.#starts ??= lineStarts(this.text));
    const line = countBelow(starts, offset + 1);
    return { line, column: offset - (starts[line - 1] ?? 0) + 1 };
  }

  offsetAt({ line, column }: Position): number {
    return ((this.#starts ??= lineStarts(this.text))[line - 1] ?? this.text.length) + column - 1;
  }
}

function lineStarts(text: string): number[] {
  const starts = [0];
  while (LINE_BREAK.test(text)) starts.push(LINE_BREAK.lastIndex);
  return starts;
}

/** How many numbers of a sorted list are less than `bound`. */
export function countBelow(sorted: readonly number[], bound: number): number {
  return firstIndexWhere(sorted, (each) => each >= bound);
}
