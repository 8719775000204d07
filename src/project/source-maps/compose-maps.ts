// Loads, composes and serialises source maps. Loading turns each relative source into a file URL, so that maps from
// different folders can be joined, and serialising makes it relative to the output. Other sources stay as they are.
import path from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import remapping, { type EncodedSourceMap } from "@jridgewell/remapping";
import { AnyMap, encodedMap } from "@jridgewell/trace-mapping";
import type { SourceMap } from "../../types.js";
import { realPathOf, relativePath } from "../files/paths.js";
import { isObject, type JsonObject } from "../json.js";
import type { InputMap } from "./input-map.js";

export interface AbsoluteMap extends EncodedSourceMap {
  /** The fields besides sources, names and mappings, such as `debugId`. */
  otherFields?: JsonObject;
}

type Source = string | null;

/** Replaces sources by unique URLs while the mapping libraries work, which would merge `null`s and normalise URLs. */
class Placeholders {
  readonly #sources = new Map<Source, Source>();

  of(source: Source): string {
    const placeholder = `source://map/${this.#sources.size}`;
    this.#sources.set(placeholder, source);
    return placeholder;
  }

  restore(sources: readonly Source[]): Source[] {
    return sources.map((each) => (this.#sources.has(each) ? (this.#sources.get(each) ?? null) : each));
  }
}

const REWRITTEN_FIELDS =
  /^(?:version|file|source(?:s|Root|sContent)|names|mappings|sections|(?:x_google_)?ignoreList)$/;

/** Throws where the map cannot be read or is none. */
export function loadInputMap({ read, url }: InputMap): AbsoluteMap {
  const json: unknown = JSON.parse(read().replace(/^\)\]\}'.*/, ""));
  const placeholders = new Placeholders();
  const prepared = (map: unknown): JsonObject => {
    const { sections, sources, sourceRoot, mappings } = isObject(map) ? map : ({} as JsonObject);
    if (Array.isArray(sections)) {
      return {
        version: 3,
        sections: sections.filter(isObject).map((each) => ({ ...each, map: prepared(each["map"]) })),
      };
    }
    if (typeof mappings !== "string" || !Array.isArray(sources)) throw new Error("it is not a source map");
    const absolute = sources.map((source) => placeholders.of(absoluteSource(source, sourceRoot, url)));
    return { ...(map as JsonObject), sourceRoot: "", sources: absolute };
  };
  const flat = new AnyMap(prepared(json) as unknown as EncodedSourceMap);
  const otherFields = Object.fromEntries(
    Object.entries(json as JsonObject).filter(([key]) => !REWRITTEN_FIELDS.test(key)),
  );
  return { ...encodedMap(flat), names: flat.names, sources: placeholders.restore(flat.sources), otherFields };
}

function absoluteSource(source: unknown, root: unknown, mapUrl: string): Source {
  if (typeof source !== "string") return null;
  const isRelative = (url: string): boolean => !/^(?:[a-z][\w+.-]*:|[/\\]|$)/i.test(url);
  const hasRoot = typeof root === "string" && root !== "" && !/^[a-z][\w+.-]*:/i.test(source);
  const rooted = hasRoot ? root.replace(/\/?$/, "/") + source.replace(/^\//, "") : source;
  if (!isRelative(rooted)) return rooted;
  const [file, query] = splitQuery(rooted);
  return new URL(file.replace(/%(?![\da-f]{2})/gi, "%25"), mapUrl).href + query;
}

/** Splits a source such as `App.vue?vue&type=script` at its query or fragment. */
function splitQuery(url: string): [file: string, query: string] {
  const at = url.search(/[?#]|$/);
  return [url.slice(0, at), url.slice(at)];
}

/** Turns the sources of a rewrite's map, which are paths from `cwd`, into file URLs. */
export function toAbsolute(map: SourceMap, cwd: string): AbsoluteMap {
  return { ...map, sources: map.sources.map((source) => pathToFileURL(realPathOf(path.resolve(cwd, source))).href) };
}

/** Composes `map` with the maps of its sources, which are given by the paths of those sources. */
export function compose(map: AbsoluteMap, inputMaps: ReadonlyMap<string, AbsoluteMap>): AbsoluteMap {
  const placeholders = new Placeholders();
  const byUrl = new Map(
    [...inputMaps].map(([file, inputMap]) => [
      pathToFileURL(file).href,
      { ...inputMap, sources: inputMap.sources.map((source) => placeholders.of(source)) },
    ]),
  );
  const composed = remapping(map, (url, { depth }) => (depth === 1 && byUrl.get(url)) || null);
  return { ...(JSON.parse(composed.toString()) as AbsoluteMap), sources: placeholders.restore(composed.sources) };
}

/** Composes the maps of successive edits to the file `name`. `code` is its text before the first. */
export function composeSteps(steps: readonly unknown[], name: string, code: string): SourceMap {
  const maps = steps.map((step) => ({
    ...((typeof step === "string" ? JSON.parse(step) : step) as EncodedSourceMap),
    sourceRoot: "",
    sources: ["step"],
  }));
  const { names, mappings } = remapping(maps.reverse(), () => null, { excludeContent: true });
  return { version: 3, sources: [name], sourcesContent: [code], names, mappings: mappings as string };
}

/** The JSON of the map for the code at `destination`. */
export function serializeMap(map: AbsoluteMap, destination: string): Buffer {
  const { sourcesContent, names, mappings, ignoreList, otherFields } = map;
  const sources = map.sources.map((source) => source && relativeSource(source, path.dirname(destination)));
  const json = JSON.stringify({
    version: 3,
    file: path.basename(destination),
    sources,
    sourcesContent,
    ignoreList: ignoreList?.length ? ignoreList : undefined,
    names,
    ...otherFields,
    mappings,
  });
  return Buffer.from(json);
}

// Some tools read a source as a path and some as a URL, so only what a URL would misread is escaped.
function relativeSource(url: string, folder: string): string {
  const [file, query] = splitQuery(url);
  try {
    return relativePath(folder, fileURLToPath(file)).replace(/[%#?]/g, encodeURIComponent) + query;
  } catch {
    // No file at all, such as `webpack://app/index.js`.
    return url;
  }
}
