// Output is a list of pieces, each a span of the input or new text with the place that it stands for. Lists from
// several rounds compose, so that one source map is made, at the end.
import { firstEndingAfter } from "../syntax/source-text.js";
import type { Span } from "../syntax/tree.js";

export interface Piece extends Span {
  /** New text, standing for the input at `start`. Absent where the piece is a copy of the span. */
  text?: string;
}

/** The place of new text that stands for nothing in the input, such as indentation. */
export const NOWHERE = -1;

/** A text, with the way back to the original that it was made from. */
export class Edition {
  /** Where each piece stands in the text. */
  #places: Span[] | undefined;

  private constructor(
    readonly text: string,
    readonly pieces: readonly Piece[],
  ) {}

  static of(original: string): Edition {
    return new Edition(original, [{ start: 0, end: original.length }]);
  }

  /** The edition made of pieces of this one. */
  revise(pieces: readonly Piece[]): Edition {
    const composed: Piece[] = [];
    for (const piece of pieces) {
      if (piece.text === undefined) this.#copyInto(composed, piece);
      else {
        const start = piece.start === NOWHERE ? NOWHERE : this.originOf(piece.start);
        composed.push({ start, end: start, text: piece.text });
      }
    }
    return new Edition(textOf(pieces, this.text), composed);
  }

  /** The offset in the original that an offset in this text stands for. */
  originOf(offset: number): number {
    const places = this.#placesOfPieces();
    let index = Math.min(firstEndingAfter(places, offset), places.length - 1);
    while (index > 0 && this.pieces[index]?.start === NOWHERE) index--;
    const [piece, place] = [this.pieces[index], places[index]];
    if (!piece || !place) return 0;
    return Math.max(
      0,
      piece.text === undefined ? Math.min(piece.start + offset - place.start, piece.end) : piece.start,
    );
  }

  #copyInto(composed: Piece[], { start, end }: Span): void {
    const places = this.#placesOfPieces();
    for (let index = firstEndingAfter(places, start); index < places.length; index++) {
      const [piece, place] = [this.pieces[index] as Piece, places[index] as Span];
      if (place.start >= end) return;
      const from = Math.max(start, place.start) - place.start;
      const to = Math.min(end, place.end) - place.start;
      if (piece.text === undefined) composed.push({ start: piece.start + from, end: piece.start + to });
      else composed.push({ ...piece, text: piece.text.slice(from, to) });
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
