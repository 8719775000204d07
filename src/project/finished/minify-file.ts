// The work on one file of a finished build. Its source map keeps its place and its form.
import path from "node:path";
import { fileWarning } from "../diagnostic.js";
import { encode } from "../files/encoding.js";
import { isWithin, realPathOf } from "../files/paths.js";
import type { Code } from "../input/read-code.js";
import { sizeOf } from "../output/measure.js";
import { composeSteps } from "../source-maps/compose-maps.js";
import { joinMaps, loadOwnMap, type MappedFile } from "../source-maps/file-maps.js";
import { findInputMap, type InputMap } from "../source-maps/input-map.js";
import { appendMapComment, dataUrlOf, urlOfSibling } from "../source-maps/map-comment.js";
import type { RewriteTask, RewrittenFile } from "../task.js";
import type { FileResult, FinishedBuild } from "../types.js";
import { MinifierFailure, shrink, type Shrunk } from "./shrink.js";

/** Bun runs such a file as one function, or by the bytecode beside it. */
const BUN_PRAGMA = /^(?:#!.*\n)?\/\/ @bun @/;

export async function minifyFile(
  task: RewriteTask,
  input: Code,
  build: FinishedBuild,
): Promise<RewrittenFile & { shrunk?: Shrunk }> {
  const { name, source, destination, settings } = task;
  const { compression = "gzip" } = settings.measure ?? {};
  const weigh = (code: string) => sizeOf(encode(code, input.encoding), compression);
  const before = await weigh(input.code);
  const sizes = { before, after: before };
  const result: FileResult = { path: name, status: "unchanged", inlined: [], kept: [], warnings: [], sizes };
  const inputMap = task.bytes && !input.url ? undefined : findInputMap(source, input.url);
  const file: MappedFile = { name, source, destination, cwd: settings.cwd, inputMap, warnings: [] };
  const ownMap = build.keepsMaps || settings.maps ? loadOwnMap(file) : undefined;
  const sourceMap = settings.maps !== undefined || ownMap !== undefined;

  const place = sourceMap ? placeOfMap(task, input, ownMap && inputMap, build) : undefined;
  if (sourceMap && !place) {
    const message = "Left as it is, since its source map lies outside the folders that are written.";
    const hint = "Name a folder that holds both, or pass --source-map to write a map beside the file.";
    result.warnings.push(fileWarning(name, "bad-source-map", message, hint));
    return { result };
  }

  let shrunk: Shrunk;
  try {
    if (input.encoding.charset === "latin1") throw new MinifierFailure("it is not UTF-8");
    if (BUN_PRAGMA.test(input.code)) throw new MinifierFailure("it is in a format of Bun's own");
    const inline = { ...task.options, filename: name, sourceMap };
    shrunk = await shrink(input.code, before, { inline, minifiers: build.minifiers, cwd: settings.cwd, weigh });
  } catch (error) {
    if (!(error instanceof MinifierFailure)) throw error;
    const hint = "Try another --minifier, or skip the file with --ignore.";
    result.warnings.push(fileWarning(name, "minifier-failed", `Left as it is, since ${error.message}.`, hint));
    return { result };
  }
  result.kept = shrunk.kept;
  if (shrunk.code === input.code) return { result, shrunk };

  const mapped = {
    ...file,
    destination: path.join(path.dirname(place?.file ?? destination), path.basename(destination)),
  };
  const map =
    place && joinMaps(composeSteps(shrunk.maps, name, input.code), new Map(ownMap && [[source, ownMap]]), mapped);
  const url = map && (place.file === undefined ? dataUrlOf(map) : place.url);
  const text = url === undefined ? shrunk.code : appendMapComment(shrunk.code, url, input.text);
  // The comment can undo a gain, above all where it holds the map.
  if (url !== undefined && !settings.maps && !task.options.define) {
    const [was, now] = [await weigh(input.text), await weigh(text)];
    if (now.raw > was.raw || now.compressed > was.compressed) return { result, shrunk };
  }

  Object.assign(result, { status: "rewritten", inlined: shrunk.inlined, sizes: { before, after: shrunk.size } });
  for (const warning of file.warnings)
    result.warnings.push(map ? warning : { ...warning, hint: "The file now has no map." });
  if (inputMap && !map && !build.keepsMaps) result.droppedMap = true;
  const beside = place?.file === undefined ? {} : { map, mapDestination: place.file };
  return { result, shrunk, code: encode(text, input.encoding), staleMap: inputMap?.file, ...beside };
}

/** Without a `file` the map is inline. Without a `url` no comment names it. */
function placeOfMap(
  { source, destination, settings }: RewriteTask,
  { url }: Code,
  inputMap: InputMap | undefined,
  { folders }: FinishedBuild,
): { file?: string; url?: string | undefined } | undefined {
  const beside = { file: `${destination}.map`, url: urlOfSibling(`${path.basename(destination)}.map`) };
  if (settings.maps === "inline") return {};
  if (inputMap?.file === undefined) return settings.maps ? beside : {};
  const file = path.resolve(path.dirname(destination), path.relative(path.dirname(source), inputMap.file));
  const isOurs = file === beside.file || folders.some((folder) => isWithin(folder, realPathOf(file)));
  if (isOurs) return { file, url };
  // A map that is kept out of the site may hold sources that are not meant to be published.
  return settings.maps ? beside : undefined;
}
