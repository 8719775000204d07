import MagicString, { Bundle } from "magic-string";
import type { SourceMap } from "../types.js";
import { NOWHERE, type Piece } from "./pieces.js";

const NAME = /[\p{ID_Start}$_][\p{ID_Continue}$]*/uy;

export function sourceMapOf(pieces: readonly Piece[], original: string, filename: string): SourceMap {
  const base = new MagicString(original, { filename });
  // This fills a table of lines that the snips share. Without it, each of them would scan the whole file.
  base.generateDecodedMap();
  const bundle = new Bundle({ separator: "" });
  for (const { start, end, text } of pieces) {
    if (text === undefined) {
      if (end > start) bundle.addSource({ filename, content: base.snip(start, end) });
    } else if (start === NOWHERE || start >= original.length || text === "") bundle.append(text);
    else bundle.addSource({ filename, content: standIn(base, start, text) });
  }
  const { names, mappings } = bundle.generateMap({ hires: "boundary" });
  return { version: 3, sources: [filename], sourcesContent: [original], names, mappings };
}

/** New text that maps to a place. A renamed variable gives its old name, for debuggers to show. */
function standIn(base: MagicString, start: number, text: string): MagicString {
  NAME.lastIndex = start;
  const name = NAME.exec(base.original)?.[0];
  const storeName = name !== undefined && text.startsWith(`${name}$`);
  const end = start + (storeName ? name.length : 1);
  return base.snip(start, end).update(start, end, text, { storeName });
}
