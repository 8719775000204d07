import MagicString, { Bundle } from "magic-string";
import type { SourceMap } from "../types.js";
import { NOWHERE, type Piece } from "./pieces.js";

const NAME = /[\p{ID_Start}$_][\p{ID_Continue}$]*/uy;

/** `textOf` gives the original text of `filename`, and of each other file that a piece names. */
export function sourceMapOf(pieces: readonly Piece[], filename: string, textOf: (name: string) => string): SourceMap {
  const bases = new Map<string, MagicString>();
  const bundle = new Bundle({ separator: "" });
  for (const { start, end, text, source = filename } of pieces) {
    const base = bases.get(source) ?? baseOf(textOf(source), source);
    bases.set(source, base);
    if (text === undefined) {
      if (end > start) bundle.addSource({ filename: source, content: base.snip(start, end) });
    } else if (start === NOWHERE || start >= base.original.length || text === "") bundle.append(text);
    else bundle.addSource({ filename: source, content: standIn(base, start, text) });
  }
  const map = bundle.generateMap({ hires: "boundary" });
  const sources = map.sources.length > 0 ? map.sources : [filename];
  const sourcesContent = sources.map((source) => bases.get(source)?.original ?? textOf(source));
  return { version: 3, sources, sourcesContent, names: map.names, mappings: map.mappings };
}

function baseOf(original: string, filename: string): MagicString {
  const base = new MagicString(original, { filename });
  // This fills a table of lines that the snips share. Without it, each of them would scan the whole file.
  base.generateMap();
  return base;
}

/** New text that maps to a place. A renamed variable gives its old name, for debuggers to show. */
function standIn(base: MagicString, start: number, text: string): MagicString {
  NAME.lastIndex = start;
  const name = NAME.exec(base.original)?.[0];
  const storeName = name !== undefined && text.startsWith(`${name}$`);
  const end = start + (storeName ? name.length : 1);
  return base.snip(start, end).update(start, end, text, { storeName });
}
