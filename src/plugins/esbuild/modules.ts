// Loads the modules that a marker changes, and leaves all others to esbuild or a later plugin.
import fs from "node:fs";
import path from "node:path";
import type { BuildOptions, OnLoadArgs, PluginBuild } from "esbuild";
import { unlessThrown } from "../../project/diagnostic.js";
import { realPathOf } from "../../project/files/paths.js";
import { compose, loadInputMap, serializeMap, toAbsolute } from "../../project/source-maps/compose-maps.js";
import { findInputMap } from "../../project/source-maps/input-map.js";
import { appendMapComment, dataUrlOf, splitMapComment } from "../../project/source-maps/map-comment.js";
import type { InliningOptions, SourceMap } from "../../types.js";
import { joinNotes, needsReading, rewriteModule, type ModuleNotes } from "../build/modules.js";
import { chainEdits, type Edited } from "../maps.js";
import { dispatch } from "../tasks/dispatch.js";
import type { Task } from "../tasks/types.js";
import { DisabledFiles } from "./disabled.js";
import { toMessages } from "./messages.js";
import { ignoresAnnotations, minifiesNames } from "./options.js";

/** Gives a function for the notes of the modules that the current build has loaded. */
export function rewriteModulesOf(build: PluginBuild, inlining: InliningOptions): () => ModuleNotes {
  const options = build.initialOptions;
  const start = () => ({ notes: [] as ModuleNotes[], disabled: new DisabledFiles(build) });
  let current = start();
  build.onStart(() => void (current = start()));

  build.onLoad({ filter: /\.[cm]?[jt]sx?$/, namespace: "file" }, async (args) => {
    const { notes, disabled } = current;
    const file = args.path;
    // A missing file is left for a later plugin to supply, or for esbuild to report.
    const text = (isLoadedAsCode(args, options) && unlessThrown(() => fs.readFileSync(file, "utf8"))) || "";
    disabled.noteModule(file);
    if (!needsReading(text, inlining) || (await disabled.mayInclude(file))) return undefined;

    const { code, url } = splitMapComment(text);
    const found = await rewriteModule(code, file, inlining, ignoresAnnotations(options));
    const losesMarkers = minifiesNames(options) && found.notes.noinline.length > 0;
    const rewritten = losesMarkers ? await withDirectives(code, found.rewritten, file) : found.rewritten;
    notes.push(found.notes);
    const warnings = toMessages(found.warnings, file, "");
    if (!rewritten?.map) return { warnings };
    const map = withInputMap(rewritten.map, file, url);
    return { warnings, contents: appendMapComment(rewritten.code, dataUrlOf(map), text), loader: "default" };
  });
  return () => joinNotes(current.notes);
}

/** Adds the directives that stand for `@__NOINLINE__`. `rewritten` is what has become of `code`, if anything. */
async function withDirectives(
  code: string,
  rewritten: Edited | undefined,
  filename: string,
): Promise<Edited | undefined> {
  const task: Task = {
    code: rewritten?.code ?? code,
    options: { filename },
    constraints: {},
    job: { kind: "directives" },
  };
  const { rewritten: later } = await dispatch(task);
  return later ? chainEdits(rewritten, later) : rewritten;
}

/** Whether esbuild reads a file as code, and not as data. Before 0.19.7, it does not tell an import's attributes. */
function isLoadedAsCode(args: Pick<OnLoadArgs, "path"> & Partial<OnLoadArgs>, { loader = {} }: BuildOptions): boolean {
  // The longest extension counts, as in { ".raw.js": "text" }.
  const extensions = Object.keys(loader).filter((extension) => args.path.endsWith(extension));
  const [longest = ""] = extensions.sort((a, b) => b.length - a.length);
  return /^(?:[jt]sx?|default)$/.test(loader[longest] ?? "js") && !args.with?.["type"];
}

/**
 * Composes the map of the rewrite with the source map that the file names, which esbuild would otherwise have followed.
 */
function withInputMap(map: string, file: string, url: string | undefined): Buffer {
  const inputMap = url ? findInputMap(file, url) : undefined;
  const own = toAbsolute(JSON.parse(map) as SourceMap, path.dirname(file));
  // Where that map is missing or damaged, positions lead back to this file.
  const composed = inputMap && unlessThrown(() => compose(own, new Map([[realPathOf(file), loadInputMap(inputMap)]])));
  return serializeMap(composed ?? own, file);
}
