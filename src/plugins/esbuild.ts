import fs from "node:fs/promises";
import path from "node:path";
import type { BuildOptions, OnLoadArgs, OnLoadResult, Plugin } from "esbuild";
import type { InliningOptions } from "../options.js";
import { compose, loadInputMap, serializeMap, toAbsolute } from "../project/source-maps/compose-maps.js";
import { findInputMap } from "../project/source-maps/input-map.js";
import { appendMapComment, dataUrlOf, splitMapComment } from "../project/source-maps/map-comment.js";
import { realPathOf } from "../project/files/paths.js";
import type { SourceMap } from "../types.js";
import { rewriteChunksOf } from "./esbuild-chunks.js";
import { toMessages } from "./esbuild-messages.js";
import { PLUGIN_NAME, Rewriter } from "./rewriter.js";

/** The plugin for esbuild. */
export default function inlineOnce(options: InliningOptions = {}): Plugin {
  const rewriter = new Rewriter(options);
  return {
    name: PLUGIN_NAME,
    setup(build) {
      build.onLoad({ filter: /\.[cm]?[jt]sx?$/, namespace: "file" }, (args) =>
        load(args, build.initialOptions, rewriter),
      );
      rewriteChunksOf(build, rewriter);
    },
  };
}

/** Gives no contents, which leaves the module to esbuild or a later plugin, unless a marker changes it. */
async function load(args: OnLoadArgs, { loader }: BuildOptions, rewriter: Rewriter): Promise<OnLoadResult> {
  const isLoadedAsCode = /^[jt]sx?$/.test(loader?.[path.extname(args.path)] ?? "js") && !args.with["type"];
  if (!isLoadedAsCode) return {};
  const text = await fs.readFile(args.path, "utf8");
  const { code, url } = splitMapComment(text);
  const { rewritten, warnings } = rewriter.module(code, args.path);
  const result = { warnings: toMessages(warnings, args.path, code) };
  if (!rewritten?.map) return result;
  const map = withInputMap(rewritten.map, args.path, url);
  return { ...result, contents: appendMapComment(rewritten.code, dataUrlOf(map), text), loader: "default" };
}

/** Leads on through the file's own map, as esbuild would have. */
function withInputMap(map: string, file: string, url: string | undefined): string {
  const inputMap = url ? findInputMap(file, url) : undefined;
  const own = toAbsolute(JSON.parse(map) as SourceMap, path.dirname(file));
  try {
    return serializeMap(inputMap ? compose(own, new Map([[realPathOf(file), loadInputMap(inputMap)]])) : own, file);
  } catch {
    // That map is missing or damaged, so positions lead back to this file.
    return serializeMap(own, file);
  }
}
