/** A place in a source text. Both numbers start at 1; a column counts UTF-16 code units. */
export interface Position {
  line: number;
  column: number;
}

const LINE_BREAK = /\r\n?|[\n\u2028\u2029]/g;

/** Turns offsets into positions. The table of lines is built on first use. */
export class LineTable {
  #starts: number[] | undefined;

  constructor(private readonly text: string) {}

  positionAt(offset: number): Position {
    const starts = (this.#starts ??= lineStarts(this.text));
    let low = 0;
    let high = starts.length - 1;
    while (low < high) {
      const middle = (low + high + 1) >> 1;
      if ((starts[middle] ?? 0) <= offset) low = middle;
      else high = middle - 1;
    }
    return { line: low + 1, column: offset - (starts[low] ?? 0) + 1 };
  }
}

function lineStarts(text: string): number[] {
  const starts = [0];
  if (hasRareLineBreak(text)) while (LINE_BREAK.test(text)) starts.push(LINE_BREAK.lastIndex);
  else for (let at = text.indexOf("\n"); at >= 0; at = text.indexOf("\n", at + 1)) starts.push(at + 1);
  return starts;
}

/** Whether a line ends in anything but a line feed. If none does, a search for line feeds is several times faster. */
function hasRareLineBreak(text: string): boolean {
  for (let at = text.indexOf("\r"); at >= 0; at = text.indexOf("\r", at + 1)) if (text[at + 1] !== "\n") return true;
  return text.includes("\u2028") || text.includes("\u2029");
}
