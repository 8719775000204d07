// The source map that goes out with one file, led on through the maps that came in.
import path from "node:path";
import type { SourceMap } from "../../types.js";
import { causeOf, type Diagnostic, fileWarning } from "../diagnostic.js";
import { readText } from "../files/encoding.js";
import { realPathOf } from "../files/paths.js";
import { type AbsoluteMap, compose, loadInputMap, serializeMap, toAbsolute } from "./compose-maps.js";
import { findInputMap, type InputMap } from "./input-map.js";
import { splitMapComment } from "./map-comment.js";

export interface MappedFile {
  name: string;
  source: string;
  destination: string;
  /** What the sources of a rewrite's map are relative to. */
  cwd: string;
  inputMap: InputMap | undefined;
  /** Gets what is wrong with the file's own map. That of another file is reported with that file. */
  warnings: Diagnostic[];
}

/** The JSON of the map of a rewritten file. */
export function mapOfRewrite(map: SourceMap, file: MappedFile): Buffer {
  const earlier = new Map<string, AbsoluteMap>();
  for (const name of map.sources) {
    const source = name === file.name ? file.source : realPathOf(path.resolve(file.cwd, name));
    const loaded = loadOwnMap(source === file.source ? file : { name, inputMap: mapBeside(source), warnings: [] });
    if (loaded) earlier.set(source, loaded);
  }
  return joinMaps(map, earlier, file);
}

/** The same, where the maps that came in have been loaded. They are given by the real paths of their files. */
export function joinMaps(map: SourceMap, earlier: ReadonlyMap<string, AbsoluteMap>, file: MappedFile): Buffer {
  const own = toAbsolute(map, file.cwd);
  const composed = earlier.size > 0 ? compose(own, earlier) : own;
  // The code still names its map by this ID. Other fields may count on the old positions or order of sources.
  const { debugId, debug_id } = earlier.get(file.source)?.otherFields ?? {};
  return serializeMap({ ...composed, otherFields: { debugId, debug_id } }, file.destination);
}

/** The map beside an unchanged file still fits it, but has to find its sources from another folder. */
export function mapOfCopy(file: MappedFile): Buffer | undefined {
  const { source, destination, inputMap } = file;
  const map = inputMap?.file === `${source}.map` && destination !== source ? loadOwnMap(file) : undefined;
  return map && serializeMap(map, destination);
}

function mapBeside(source: string): InputMap | undefined {
  return findInputMap(source, splitMapComment(readText(source)).url);
}

export function loadOwnMap({
  name,
  inputMap,
  warnings,
}: Pick<MappedFile, "name" | "inputMap" | "warnings">): AbsoluteMap | undefined {
  try {
    return inputMap && loadInputMap(inputMap);
  } catch (error) {
    const message = `Cannot read the source map of this file: ${causeOf(error)}.`;
    warnings.push(fileWarning(name, "bad-source-map", message, "Positions lead back to this file, and no further."));
    return undefined;
  }
}
