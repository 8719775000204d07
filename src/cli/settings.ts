// The settings file, and how flags override it.
import path from "node:path";
import { faultsIn, SETTING_SHAPES, type Settings } from "../options.js";
import { causeOf, fileError, ProjectError, quoter, type Diagnostic } from "../project/diagnostic.js";
import { readText } from "../project/files/encoding.js";
import { foldersUpFrom, relativePath, statOf } from "../project/files/paths.js";
import { STANDARD_INPUT } from "../project/input/inputs.js";
import { isObject } from "../project/json.js";
import { firstIndexWhere } from "../syntax/collections.js";
import { LineTable } from "../syntax/text/position.js";
import type { Flags } from "./flags.js";

const SETTINGS_FILE = "inline-once.config.json";
const MANIFEST = "package.json";
const MANIFEST_KEY = "inline-once";

export function resolveSettings({ config, baseline, keepMethod, ...flags }: Flags, cwd: string): Settings {
  const file = config === false ? undefined : config === undefined ? findSettingsFile(cwd) : path.resolve(cwd, config);
  const saved = file === undefined ? {} : rebase(readSettings(file, cwd), relativePath(cwd, path.dirname(file)));

  if (flags.bundler ?? flags.platform) flags.bundle ??= true;
  // A flag also overrides the settings that it could not be combined with.
  if (flags.out !== undefined || flags.write || flags.minify || flags.diff) delete saved.bundle;
  if (flags.bundle) saved.out = saved.write = saved.minify = saved.diff = undefined;
  const readsStandardInput = [flags.paths ?? saved.paths ?? STANDARD_INPUT].flat().includes(STANDARD_INPUT);
  if (flags.out !== undefined || flags.write || readsStandardInput) saved.out = saved.write = undefined;
  if (baseline === false) saved.baseline = saved.maxGrowth = undefined;
  if (flags.sourceMap) saved.inlineSourceMap = undefined;
  if (readsStandardInput) saved.sourceMap = undefined;
  return {
    ...saved,
    ...flags,
    ...(baseline !== undefined && baseline !== false && { baseline }),
    ignore: [saved.ignore ?? [], flags.ignore ?? []].flat(),
    entry: [saved.entry ?? [], flags.entry ?? []].flat(),
    ...(keepMethod && { keepMethods: [saved.keepMethods ?? [], keepMethod].flat() }),
    ...(flags.trust && { trust: [saved.trust ?? [], flags.trust].flat() }),
    ...(flags.drop && { drop: [saved.drop ?? [], flags.drop].flat() }),
    define: (saved.define ?? flags.define) && { ...saved.define, ...flags.define },
  };
}

/** The nearest settings file or package.json, in `cwd` or above it. */
function findSettingsFile(cwd: string): string | undefined {
  return [...foldersUpFrom(cwd)]
    .flatMap((folder) => [path.join(folder, SETTINGS_FILE), path.join(folder, MANIFEST)])
    .find((file) => statOf(file)?.isFile());
}

function readSettings(file: string, cwd: string): Settings {
  const name = relativePath(cwd, file);
  const isManifest = path.basename(file) === MANIFEST;
  let text = "";
  let json: unknown;
  try {
    text = readText(file);
    // A package.json that holds nothing for us need not even be valid.
    if (isManifest && !text.includes(`"${MANIFEST_KEY}"`)) return {};
    json = JSON.parse(text);
  } catch (error) {
    throw new ProjectError([unreadable(name, text, error)]);
  }
  const values = isManifest && isObject(json) ? (json[MANIFEST_KEY] ?? {}) : json;
  if (!isObject(values)) {
    const message = `${isManifest ? `"${MANIFEST_KEY}"` : "The settings"} must be an object, such as { "paths": ["src"], "out": "dist" }.`;
    throw new ProjectError([fileError(name, "settings", message)]);
  }
  delete values["$schema"];
  if (isObject(values["define"])) values["define"] = withSourceTexts(values["define"]);
  const faults = faultsIn(values, SETTING_SHAPES);
  if (faults.length > 0) throw new ProjectError(faults.map((fault) => fileError(name, "settings", fault)));
  return values;
}

/** Turns the values of `define` into source text, so that `"DEBUG": false` means `"DEBUG": "false"`. */
function withSourceTexts(define: Record<string, unknown>): Record<string, unknown> {
  const sourceText = (value: unknown): unknown => (typeof value === "object" && value !== null ? value : String(value));
  return Object.fromEntries(Object.entries(define).map(([name, value]) => [name, sourceText(value)]));
}

function unreadable(name: string, text: string, error: unknown): Diagnostic {
  if (error instanceof SyntaxError && text.trim() === "") {
    return fileError(name, "settings", "Cannot read the settings: the file is empty.", "It needs at least {}.");
  }
  const [cause = "", offset] = causeOf(error).split(/ (?:in JSON )?at position (\d+)|, (?:\.\.\.)?".*/);
  const hint = error instanceof SyntaxError ? "This is plain JSON, without comments or trailing commas." : undefined;
  const diagnostic = fileError(name, "settings", `Cannot read the settings: ${cause}.`, hint);
  const at = offset === undefined ? offsetOfFault(text, cause) : Number(offset);
  if (at === undefined) return diagnostic;
  const position = new LineTable(text).positionAt(at);
  return { ...diagnostic, position, sourceLine: quoter(text)(position) };
}

/**
 * V8 gives no position for an unexpected token in JSON. It is found by bisecting for the shortest prefix with that
 * error.
 */
function offsetOfFault(text: string, cause: string): number | undefined {
  if (!cause.startsWith("Unexpected token")) return undefined;
  return firstIndexWhere([...Array(text.length).keys()], (offset) => {
    try {
      JSON.parse(text.slice(0, offset + 1));
      return false;
    } catch (error) {
      return causeOf(error).startsWith(cause);
    }
  });
}

/** Makes the paths in a settings file, which are relative to its `folder`, relative to the working directory. */
function rebase(settings: Settings, folder: string): Settings {
  if (folder === ".") return settings;
  const move = (file: string): string =>
    path.isAbsolute(file) || file === STANDARD_INPUT ? file : path.posix.join(folder, file);
  const moved = { ...settings };
  for (const key of ["out", "baseline", "reportFile"] as const) moved[key] &&= move(moved[key]);
  moved.paths &&= [moved.paths].flat().map(move);
  moved.entry &&= [moved.entry].flat().map(move);
  moved.ignore &&= [moved.ignore].flat().flatMap((pattern) => [pattern, move(pattern)]);
  return moved;
}
