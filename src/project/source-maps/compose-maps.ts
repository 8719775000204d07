// Source maps as they are written. On the way, every source is an absolute URL, so that maps from different
// folders can be joined; at the end, each is made relative to the output file.
import path from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import remapping, { type EncodedSourceMap } from "@jridgewell/remapping";
import { AnyMap, encodedMap } from "@jridgewell/trace-mapping";
import type { SourceMap } from "../../types.js";
import { realPathOf, relativePath } from "../files/paths.js";
import { isObject } from "../json.js";
import type { InputMap } from "./input-map.js";

export type AbsoluteMap = EncodedSourceMap;

/** Throws where the map cannot be read or is none. */
export function loadInputMap({ read, url }: InputMap): AbsoluteMap {
  const text = read().replace(/^\)\]\}'.*\n/, "");
  const json: unknown = JSON.parse(text);
  const isMap =
    isObject(json) &&
    (Array.isArray(json["sections"]) || (typeof json["mappings"] === "string" && Array.isArray(json["sources"])));
  if (!isMap) throw new Error("it is not a source map");
  const traced = new AnyMap(text, url);
  return { ...encodedMap(traced), names: traced.names, sources: traced.resolvedSources, sourceRoot: "" };
}

/** The map of a rewrite, whose sources are paths from `cwd`. */
export function toAbsolute(map: SourceMap, cwd: string): AbsoluteMap {
  return { ...map, sources: map.sources.map((source) => pathToFileURL(realPathOf(path.resolve(cwd, source))).href) };
}

/** Leads the positions that `map` has in some files on through those files' own maps, which are given by path. */
export function compose(map: AbsoluteMap, inputMaps: ReadonlyMap<string, AbsoluteMap>): AbsoluteMap {
  const byUrl = new Map([...inputMaps].map(([file, inputMap]) => [pathToFileURL(file).href, inputMap]));
  const composed = remapping(map, (url, { depth }) => (depth === 1 && byUrl.get(url)) || null);
  return JSON.parse(composed.toString()) as AbsoluteMap;
}

/** The JSON of the map for the code at `destination`. */
export function serializeMap(map: AbsoluteMap, destination: string): string {
  const { sourcesContent, names, mappings, ignoreList } = map;
  const sources = map.sources.map((source) => source && relativeSource(source, path.dirname(destination)));
  return JSON.stringify({
    version: 3,
    file: path.basename(destination),
    sources,
    sourcesContent,
    ignoreList: ignoreList?.length ? ignoreList : undefined,
    names,
    mappings,
  });
}

// Some tools read a source as a path and some as a URL, so only what a URL would misread is escaped.
function relativeSource(url: string, folder: string): string {
  try {
    return relativePath(folder, fileURLToPath(url)).replace(/[%#?]/g, encodeURIComponent);
  } catch {
    // No file at all, such as `webpack://app/index.js`.
    return url;
  }
}
