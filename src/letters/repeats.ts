// Estimates what each letter is worth at an offset of a text. A compressor replaces text that it has seen by a
// reference to it, so a letter is worth more the longer the repeat that it completes.

/** How far back gzip can refer. */
const WINDOW = 32_768;
/** The letters of two offsets are compared only if the text around them agrees in one of these spans. */
const CONTEXTS = [
  [0, 4],
  [4, 0],
  [2, 2],
] as const;
/** How many such offsets are compared, in each direction and for each span. */
const DEPTH = 16;
/** How far a repeat is followed to each side. */
const MAX_LENGTH = 16;

export class Repeats {
  /** For each offset of the text, its index in `offsets`, or -1. */
  readonly #indices: Int32Array;
  /** Chains of indices, two for each context: to the previous offset that has the same, and to the next. */
  readonly #chains: Int32Array[];
  readonly #best = new Int32Array(128);

  /** `text` holds character codes, with 0 for a name that is not chosen. At first that is so at all `offsets`. */
  constructor(
    private readonly text: Uint16Array,
    private readonly offsets: Int32Array,
  ) {
    this.#indices = new Int32Array(text.length).fill(-1);
    offsets.forEach((offset, index) => (this.#indices[offset] = index));
    this.#chains = CONTEXTS.flatMap(([before, after]) => this.#link(before, after));
  }

  #link(before: number, after: number): Int32Array[] {
    const { text, offsets } = this;
    const previous = new Int32Array(offsets.length).fill(-1);
    const next = previous.slice();
    const latest = new Map<number, number>();
    offsets.forEach((offset, index) => {
      let hash = 0;
      for (let at = offset - before; at <= offset + after; at++) hash = (hash * 131 + (text[at] ?? 0)) & 0x3fffffff;
      const last = latest.get(hash);
      if (last !== undefined) next[(previous[index] = last)] = index;
      latest.set(hash, index);
    });
    return [previous, next];
  }

  /**
   * Adds to the score of each letter, by its character code, the worth of its best repeat at an offset. The letters
   * that are ruled out have the score `-Infinity`, and are skipped.
   */
  addScores(offset: number, scores: Float64Array): void {
    const { text, offsets } = this;
    const best = this.#best;
    for (const chain of this.#chains) {
      let index = chain[this.#indices[offset] as number] as number;
      for (let depth = 0; index >= 0 && depth < DEPTH; depth++, index = chain[index] as number) {
        const other = offsets[index] as number;
        const letter = text[other] as number;
        const distance = Math.abs(other - offset);
        if (distance > WINDOW) break;
        if (scores[letter] === -Infinity) continue;
        // A repeat that goes on to both sides saves a reference, and a near one has a shorter reference.
        const worth = this.#length(offset, other, -1) * this.#length(offset, other, 1) * Math.clz32(distance);
        const gain = worth - (best[letter] as number);
        if (gain <= 0) continue;
        best[letter] = worth;
        scores[letter] = (scores[letter] as number) + gain;
      }
    }
    best.fill(0);
  }

  /**
   * How far the text agrees from two offsets on, in one direction. A name that is not chosen may yet agree with any.
   */
  #length(a: number, b: number, step: 1 | -1): number {
    const { text } = this;
    let length = 1;
    for (; length <= MAX_LENGTH; length++) {
      const one = text[(a += step)];
      const other = text[(b += step)];
      if (one !== other && !((one === 0 || other === 0) && this.#indices[one === 0 ? b : a] !== -1)) break;
    }
    return length;
  }
}
