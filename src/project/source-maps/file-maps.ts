// The source map that goes out with one file. A map that came in is composed with that of the rewrite, and keeps its
// place and its form: inline, in a file that a comment names, or in a file that none names.
import path from "node:path";
import { pathToFileURL } from "node:url";
import type { SourceMap } from "../../types.js";
import { causeOf, fileWarning, type Diagnostic } from "../diagnostic.js";
import { isWithin, realPathOf, stampOf, statOf } from "../files/paths.js";
import { readCode, type Code } from "../input/read-code.js";
import { Obstacle, type MapOutput, type RewriteTask } from "../task.js";
import { compose, loadInputMap, serializeMap, toAbsolute, type AbsoluteMap } from "./compose-maps.js";
import { findInputMap, type InputMap } from "./input-map.js";
import { appendMapComment, dataUrlOf, urlOfSibling } from "./map-comment.js";

export interface MappedCode {
  /** The code with the comment that names its map. */
  text: string;
  map?: MapOutput | undefined;
  warning?: Diagnostic | undefined;
}

/** A file for a map. `named` is its path as the code names it, which may be that of a link to `destination`. */
type Place = Omit<MapOutput, "bytes"> & { named: string };

const OUTSIDE = "its source map lies outside the folders that are written";

/** Throws an `Obstacle` where the file cannot be rewritten without harm to its map. */
export function attachMap(code: string, map: SourceMap, task: RewriteTask, input: Code): MappedCode {
  const { name, source, destination, settings } = task;
  const inputMap = findInputMap(source, input.url);
  const ownPlace = placeOfOwnMap(task, inputMap);
  const { map: own, failure } = tryToLoad(inputMap);
  const warn = (hint: string) =>
    failure === undefined
      ? undefined
      : fileWarning(name, "bad-source-map", `Cannot read the source map of this file: ${failure}.`, hint);
  if (!settings.maps && inputMap?.file !== undefined && statOf(inputMap.file)) {
    // A map that is kept out of the site may hold sources that are not meant to be published.
    if (!ownPlace)
      refuse(OUTSIDE, "Name a folder that holds both, or pass --source-map to write a map beside the file.");
    const hint = "Mend or remove the map, or pass --source-map to replace it.";
    if (!own) refuse(`its source map cannot be read: ${failure}`, hint);
  }
  if (!settings.maps && !own) return { text: code, warning: warn("The file now has no map.") };

  const composed = composeWithInputMaps(map, own, task);
  const withComment = (url: string | undefined) => (url ? appendMapComment(code, url, input.text) : code);
  const warning = warn("Positions lead back to this file, and no further.");
  if (settings.maps === "inline" || (!settings.maps && !ownPlace)) {
    // A map that has moved into the code is still kept right in its file.
    const text = withComment(dataUrlOf(serializeMap(composed, destination)));
    return { text, map: ownPlace && outputAt(ownPlace, composed, task), warning };
  }
  if (ownPlace) return { text: withComment(input.url), map: outputAt(ownPlace, composed, task), warning };
  const beside = `${destination}.map`;
  if (destination === source && realPathOf(beside) !== beside) refuse(OUTSIDE, "Name a folder that holds both.");
  // A new map holds the source, so whoever may not read that may not read the map.
  const mode = statOf(beside)?.mode ?? task.mode & 0o666;
  const place = { named: beside, destination: beside, stamp: stampOf(beside), mode };
  return { text: withComment(urlOfSibling(path.basename(beside))), map: outputAt(place, composed, task), warning };
}

function refuse(message: string, hint: string): never {
  throw new Obstacle("bad-source-map", message, hint);
}

/** The map of a file that is copied still fits it, but may have to find its sources from another folder. */
export function mapOfCopy(task: RewriteTask, inputMap: InputMap): MapOutput | undefined {
  const place = placeOfOwnMap(task, inputMap);
  const own = place && tryToLoad(inputMap).map;
  if (!place || !own) return undefined;
  const [from, to] = [path.dirname(inputMap.url), pathToFileURL(path.dirname(place.named)).href];
  const inputs = task.settings.folders.input.map((folder) => `${pathToFileURL(folder).href}/`);
  // A source among the inputs is copied along with the map.
  const isLost = (url: string | null) =>
    url?.startsWith("file:") &&
    !inputs.some((folder) => url.startsWith(folder)) &&
    path.posix.relative(from, url) !== path.posix.relative(to, url);
  return task.settings.maps === "file" || own.sources.some(isLost) ? outputAt(place, own, task) : undefined;
}

function outputAt({ named, ...place }: Place, map: AbsoluteMap, { destination }: RewriteTask): MapOutput {
  return { ...place, bytes: serializeMap(map, path.join(path.dirname(named), path.basename(destination))) };
}

function isInput(file: string, { settings }: RewriteTask): boolean {
  return settings.folders.input.some((folder) => isWithin(folder, file));
}

/**
 * Where the file of an input's own map goes. It has no place unless it is both read and written within the named
 * folders.
 */
function placeOfOwnMap(task: RewriteTask, inputMap: InputMap | undefined): Place | undefined {
  const { settings } = task;
  if (inputMap?.file === undefined) return undefined;
  const source = realPathOf(inputMap.file);
  const stats = statOf(source);
  const mirrored = (file: string) =>
    path.resolve(path.dirname(task.destination), path.relative(path.dirname(task.source), file));
  const destination = mirrored(source);
  const isWritable = settings.folders.output.some((folder) => isWithin(folder, realPathOf(path.dirname(destination))));
  if (!stats?.isFile() || !isInput(source, task) || !isWritable) return undefined;
  return { named: mirrored(inputMap.file), source, destination, stamp: stampOf(source, stats), mode: stats.mode };
}

function tryToLoad(inputMap: InputMap | undefined): { map?: AbsoluteMap | undefined; failure?: string } {
  try {
    return { map: inputMap && loadInputMap(inputMap) };
  } catch (error) {
    return { failure: causeOf(error) };
  }
}

/** Code may have come from other files. What is wrong with their maps is reported with those files. */
function composeWithInputMaps(map: SourceMap, own: AbsoluteMap | undefined, task: RewriteTask): AbsoluteMap {
  const { cwd, maps } = task.settings;
  const inputMaps = new Map(own && [[task.source, own]]);
  for (const name of map.sources.filter((each) => each !== task.name)) {
    const source = realPathOf(path.resolve(cwd, name));
    const inputMap = findInputMap(source, readCode(source).url);
    const isPrivate = !maps && inputMap?.file !== undefined && !isInput(realPathOf(inputMap.file), task);
    const loaded = isPrivate ? undefined : tryToLoad(inputMap).map;
    if (loaded) inputMaps.set(source, loaded);
  }
  const absolute = toAbsolute(map, cwd);
  // The code still names its map by this ID. Other fields may count on the old positions or order of sources.
  const { debugId, debug_id } = own?.otherFields ?? {};
  return { ...(inputMaps.size > 0 ? compose(absolute, inputMaps) : absolute), otherFields: { debugId, debug_id } };
}
