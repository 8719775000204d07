// Plugins pass source maps around as JSON text, which every bundler takes.
import type MagicString from "magic-string";
import type { SourceMap } from "../types.js";
import { composeMappings } from "./mappings.js";

/** Edited code, with the source map back to the original if one was asked for. */
export interface Edited {
  code: string;
  map: string | undefined;
}

export function editOf(text: MagicString, hasMap = false): Edited {
  const map = hasMap ? text.generateMap({ source: "input", hires: "boundary" }).toString() : undefined;
  return { code: text.toString(), map };
}

/** One map for two steps of editing, of which the later has a single source. It has the sources of the earlier. */
export function chainMaps(later: string, earlier: string): string {
  const [second, first] = [later, earlier].map((map) => JSON.parse(map) as SourceMap) as [SourceMap, SourceMap];
  const mappings = composeMappings(second.mappings, first.mappings, first.names.length);
  return JSON.stringify({ ...first, mappings, names: first.names.concat(second.names) });
}

/** The code of the later edit, with a map through both. `earlier` is absent where it changed nothing. */
export function chainEdits(earlier: Edited | undefined, later: Edited): Edited {
  if (!earlier) return later;
  return { code: later.code, map: later.map && earlier.map && chainMaps(later.map, earlier.map) };
}

/** The map for the same code with `count` lines put in front, or taken off where that is negative. */
export function shiftLines(map: string, count: number): string {
  if (count === 0) return map;
  const json = JSON.parse(map) as { mappings: string };
  const mappings =
    count < 0 ? json.mappings.replace(new RegExp(`^;{0,${-count}}`), "") : ";".repeat(count) + json.mappings;
  return JSON.stringify({ ...json, mappings });
}
