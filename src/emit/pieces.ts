// Output is a list of _pieces_. Each is either a copy of a span of the input, or new text with the offset in the input
// to which the source map leads. The lists of successive rounds compose, so only one source map is made, at the end.
import { firstEndingAfter } from "../syntax/text/source-text.js";
import type { Span } from "../syntax/tree/nodes.js";

export interface Piece extends Span {
  /** New text, which maps to the input at `start`. Absent where the piece is a copy of its span. */
  text?: string;
  /** The name of the file that the span is in, for code that was imported from another file. */
  source?: string;
}

/** A text with its pieces, as plain data. */
export interface Snippet {
  text: string;
  pieces: readonly Piece[];
}

/** The `start` of new text that maps to nothing in the input, such as indentation. */
export const NOWHERE = -1;

/** A text with the pieces that map it to the original input. */
export class MappedText {
  /** The span of each piece in `text`. */
  #places: Span[] | undefined;

  /** Without `pieces`, the text is the original itself. */
  constructor(
    readonly text: string,
    readonly pieces: readonly Piece[] = [{ start: 0, end: text.length }],
  ) {}

  static from({ text, pieces }: Snippet): MappedText {
    return new MappedText(text, pieces);
  }

  /** Makes the next version of the text from pieces of this one, and snippets of other files. */
  revise(parts: readonly (Piece | Snippet)[]): MappedText {
    const composed: Piece[] = [];
    const texts = parts.map((part) => {
      if ("pieces" in part) for (const piece of part.pieces) composed.push(piece);
      else if (part.text === undefined) this.#copyInto(composed, part);
      else composed.push(this.#mapNewText(part.start, part.text));
      return "pieces" in part ? part.text : (part.text ?? this.text.slice(part.start, part.end));
    });
    return new MappedText(texts.join(""), composed);
  }

  /** A span of the text as a snippet for another file. `name` is the name of this file. */
  quote({ start, end }: Span, name: string): Snippet {
    const { text, pieces } = this.revise([{ start, end }]);
    return { text, pieces: pieces.map((piece) => ({ ...piece, source: piece.source ?? name })) };
  }

  /** Maps an offset in this text to the original. Imported code maps to the place where it was inserted. */
  originOf(offset: number): number {
    return this.#trace(offset, (piece) => piece.start !== NOWHERE && piece.source === undefined).start;
  }

  #mapNewText(offset: number, text: string): Piece {
    if (offset === NOWHERE) return { start: NOWHERE, end: NOWHERE, text };
    const { start, source } = this.#trace(offset, (piece) => piece.start !== NOWHERE);
    return { start, end: start, text, source };
  }

  /** Maps an offset by the last piece at or before it that passes `counts`. */
  #trace(offset: number, counts: (piece: Piece) => boolean): Pick<Piece, "start" | "source"> {
    const places = this.#placesOfPieces();
    let index = Math.min(firstEndingAfter(places, offset), places.length - 1);
    while (index >= 0 && !counts(this.pieces[index] as Piece)) index--;
    const [piece, place] = [this.pieces[index], places[index]];
    if (!piece || !place) return { start: 0 };
    const start = piece.text === undefined ? Math.min(piece.start + offset - place.start, piece.end) : piece.start;
    return { start, source: piece.source };
  }

  #copyInto(composed: Piece[], { start, end }: Span): void {
    const places = this.#placesOfPieces();
    for (let index = firstEndingAfter(places, start); index < places.length; index++) {
      const [piece, place] = [this.pieces[index] as Piece, places[index] as Span];
      if (place.start >= end) return;
      const from = Math.max(start, place.start) - place.start;
      const to = Math.min(end, place.end) - place.start;
      if (piece.text !== undefined) composed.push({ ...piece, text: piece.text.slice(from, to) });
      else composed.push({ start: piece.start + from, end: piece.start + to, source: piece.source });
    }
  }

  #placesOfPieces(): Span[] {
    let end = 0;
    return (this.#places ??= this.pieces.map((piece) => ({
      start: end,
      end: (end += piece.text?.length ?? piece.end - piece.start),
    })));
  }
}

export function textOf(pieces: readonly Piece[], source: string): string {
  return pieces.map((piece) => piece.text ?? source.slice(piece.start, piece.end)).join("");
}
