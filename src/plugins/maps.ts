// Plugins pass source maps around as JSON text, which every bundler takes.
import remapping from "@jridgewell/remapping";

/** Text after some steps of editing, with their map where one was asked for. */
export interface Edited {
  code: string;
  map: string | undefined;
}

/** One map for a series of steps, given last step first. All but the first step have a single source. */
export function chainMaps(...maps: string[]): string {
  return remapping(maps, () => null).toString();
}

/** Two steps as one. A step that changed nothing may be absent. */
export function chainEdits(earlier: Edited | undefined, later: Edited): Edited {
  if (!earlier) return later;
  return { code: later.code, map: later.map && earlier.map && chainMaps(later.map, earlier.map) };
}

/** The map for the same code with `count` lines put in front, or taken off where that is negative. */
export function shiftLines(map: string, count: number): string {
  const json = JSON.parse(map) as { mappings: string };
  const mappings =
    count < 0 ? json.mappings.replace(new RegExp(`^;{0,${-count}}`), "") : ";".repeat(count) + json.mappings;
  return JSON.stringify({ ...json, mappings });
}
