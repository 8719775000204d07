// Composes the `mappings` of two source maps. A chunk of 20 MB has millions of segments, and the libraries that compose
// maps hold each as an array, which takes gigabytes. Here one map is kept in a typed array, and the other is streamed
// through it.
import { decode, encode } from "vlq";

/** A column of the generated line, and the place that it maps to. A field that the segment lacks is `NONE`. */
type Segment = [column: number, source: number, sourceLine: number, sourceColumn: number, name: number];
const FIELDS = 5;
const NONE = -1;
/** How many encoded segments are joined into one string, which takes a fraction of the memory that they take apart. */
const SEGMENTS_PER_PART = 10_000;

/**
 * `later` maps a text to the text that `earlier` maps to its sources. A segment takes the name that `earlier` gives it,
 * or else that of `later`, with `nameOffset` added to its index. The segments of each line must be in the order of
 * their columns.
 */
export function composeMappings(later: string, earlier: string, nameOffset: number): string {
  const table = new SegmentTable(earlier);
  const writer = new MappingsWriter();
  forEachSegment(later, (line, [column, source, sourceLine, sourceColumn, laterName]) => {
    const origin = source === NONE ? undefined : table.segmentAt(sourceLine, sourceColumn);
    if (!origin) return writer.add(line, [column, NONE, NONE, NONE, NONE]);
    origin[0] = column;
    if (origin[1] !== NONE && origin[4] === NONE && laterName !== NONE) origin[4] = nameOffset + laterName;
    writer.add(line, origin);
  });
  return writer.toString();
}

function forEachSegment(mappings: string, visit: (line: number, segment: Segment) => void): void {
  // Each field is stored as its difference from the segment before. The column starts anew on each line.
  const totals = [0, 0, 0, 0, 0];
  let line = 0;
  for (const [text] of mappings.matchAll(/[^,;]+|;/g)) {
    if (text === ";") {
      line++;
      totals[0] = 0;
      continue;
    }
    const segment: Segment = [NONE, NONE, NONE, NONE, NONE];
    decode(text).forEach((delta, field) => (segment[field] = totals[field] = (totals[field] ?? 0) + delta));
    visit(line, segment);
  }
}

class SegmentTable {
  readonly #fields: Int32Array;
  /** The index of the first segment of each line, and at the end the number of segments. */
  readonly #lineStarts: number[] = [];

  constructor(mappings: string) {
    // A segment takes at least two characters, with its separator. Pages that are never written take no memory.
    this.#fields = new Int32Array(Math.ceil(mappings.length / 2) * FIELDS);
    let count = 0;
    forEachSegment(mappings, (line, segment) => {
      while (this.#lineStarts.length <= line) this.#lineStarts.push(count);
      this.#fields.set(segment, FIELDS * count++);
    });
    this.#lineStarts.push(count);
  }

  /** A copy of the last segment of a line that starts at or before a column. */
  segmentAt(line: number, column: number): Segment | undefined {
    const first = this.#lineStarts[line] ?? 0;
    let [low, high] = [first, this.#lineStarts[line + 1] ?? first];
    while (low < high) {
      const middle = (low + high) >>> 1;
      if ((this.#fields[FIELDS * middle] ?? 0) <= column) low = middle + 1;
      else high = middle;
    }
    const field = (index: number) => this.#fields[FIELDS * (low - 1) + index] ?? NONE;
    return low > first ? [field(0), field(1), field(2), field(3), field(4)] : undefined;
  }
}

class MappingsWriter {
  readonly #parts: string[] = [];
  readonly #pending: string[] = [];
  readonly #totals = [0, 0, 0, 0, 0];
  #line = 0;
  /** The last segment of the current line. */
  #previous: Segment | undefined;

  /** Leaves out a segment that says no more than the one before it. */
  add(line: number, segment: Segment): void {
    if (line > this.#line) {
      this.#pending.push(";".repeat(line - this.#line));
      [this.#line, this.#previous, this.#totals[0]] = [line, undefined, 0];
    }
    const previous = this.#previous;
    if (segment.every((value, field) => field === 0 || value === (previous?.[field] ?? NONE))) return;
    const deltas = segment.filter((value) => value !== NONE).map((value, field) => value - (this.#totals[field] ?? 0));
    deltas.forEach((_, field) => (this.#totals[field] = segment[field] ?? 0));
    this.#previous = segment;
    if (this.#pending.push((previous ? "," : "") + encode(deltas)) >= SEGMENTS_PER_PART) {
      this.#parts.push(this.#pending.splice(0).join(""));
    }
  }

  toString(): string {
    return [...this.#parts, ...this.#pending].join("");
  }
}
