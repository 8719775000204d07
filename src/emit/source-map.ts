// Turns pieces into a source map with magic-string: as a bundle of _snips_, which are slices of each unedited original.
import MagicString, { Bundle } from "magic-string";
import type { SourceMap } from "../types.js";
import { NOWHERE, type Piece } from "./pieces.js";

const NAME = /[\p{ID_Start}$_][\p{ID_Continue}$]*/uy;

/** `textOf` gives the original text of `filename`, and of each other file that a piece names. */
export function sourceMapOf(pieces: readonly Piece[], filename: string, textOf: (name: string) => string): SourceMap {
  const bases = new Map<string, MagicString>();
  const bundle = new Bundle({ separator: "" });
  for (const run of runsOf(pieces)) {
    const { start, text, source = filename } = run[0];
    const base = bases.get(source) ?? baseOf(textOf(source), source);
    bases.set(source, base);
    if (text === undefined) bundle.addSource({ filename: source, content: snipOf(run, base) });
    else if (start === NOWHERE || start >= base.original.length) bundle.append(text);
    else bundle.addSource({ filename: source, content: snipForNewText(base, start, text) });
  }
  const map = bundle.generateMap({ hires: "boundary" });
  const sources = map.sources.length > 0 ? map.sources : [filename];
  const sourcesContent = sources.map((source) => bases.get(source)?.original ?? textOf(source));
  return { version: 3, sources, sourcesContent, names: map.names, mappings: map.mappings };
}

/** What one snip can hold: one piece of new text, or copies in source order with only unmapped text between. */
type Run = [Piece, ...Piece[]];

/** Groups pieces into runs to save memory. A snip takes a kilobyte, and moved code has two pieces for each line. */
function runsOf(pieces: readonly Piece[]): Run[] {
  const runs: Run[] = [];
  let lastCopy: Piece | undefined;
  for (const piece of pieces) {
    if (piece.text === undefined ? piece.end <= piece.start : piece.text === "") continue;
    if (lastCopy && mayFollow(piece, lastCopy)) runs.at(-1)?.push(piece);
    else {
      runs.push([piece]);
      lastCopy = undefined;
    }
    if (piece.text === undefined) lastCopy = piece;
  }
  return runs;
}

function mayFollow({ start, text, source }: Piece, copy: Piece): boolean {
  return text === undefined ? source === copy.source && start >= copy.end : start === NOWHERE;
}

function snipOf(run: Run, base: MagicString): MagicString {
  let [{ start: at }] = run;
  const snip = base.snip(at, run.findLast(({ text }) => text === undefined)?.end ?? at);
  for (const { start, end, text } of run) {
    if (text !== undefined) snip.appendLeft(at, text);
    else {
      if (start > at) snip.remove(at, start);
      at = end;
    }
  }
  return snip;
}

function baseOf(original: string, filename: string): MagicString {
  const base = new MagicString(original, { filename });
  // This fills a table of lines that the snips share. Without it, each of them would scan the whole file.
  base.generateMap();
  return base;
}

/** A snip of new text that maps to `start`. For a renamed variable it records the old name, for debuggers. */
function snipForNewText(base: MagicString, start: number, text: string): MagicString {
  NAME.lastIndex = start;
  const name = NAME.exec(base.original)?.[0];
  const storeName = name !== undefined && text.startsWith(`${name}$`);
  const end = start + (storeName ? name.length : 1);
  return base.snip(start, end).update(start, end, text, { storeName });
}
