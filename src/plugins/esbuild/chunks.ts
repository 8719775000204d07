// esbuild has no hook between bundling and minifying. So each finished file is rewritten, and then minified with the
// build's own options. What esbuild serves comes from before this step.
import path from "node:path";
import type { BuildOptions, Format, PartialMessage, PluginBuild } from "esbuild";
import { relativePath } from "../../project/files/paths.js";
import { dataUrlOf } from "../../project/source-maps/map-comment.js";
import { isCodeFile } from "../../syntax/language.js";
import type { SourceType } from "../../types.js";
import type { Chunk } from "../build/chunk.js";
import type { ModuleNotes } from "../build/modules.js";
import type { Reporter } from "../build/reporter.js";
import type { ChunkResult, Rewriter } from "../build/rewriter.js";
import { PLUGIN_NAME } from "../build/warnings.js";
import { chainMaps, shiftLines } from "../maps.js";
import { type Framed, unframe } from "./frame.js";
import { renewHashes } from "./hashes.js";
import { loggerFor, toMessages } from "./messages.js";
import { minifierOptionsOf, minifyAgain } from "./minifier.js";
import { cwdOf, formatOf, ignoresAnnotations, surroundingsOf } from "./options.js";
import { BuildOutput, STANDARD_OUTPUT } from "./output.js";
import { programFactsOf } from "./program.js";

const SOURCE_TYPE_OF_FORMAT: Record<Format, SourceType> = { esm: "module", cjs: "commonjs", iife: "script" };
const EARLIER_STAMP = new RegExp(`^//${PLUGIN_NAME} \\w+\n?`);
const INLINE_MAP = /(?<=^\/\/# sourceMappingURL=)data:[^,]*,(.*)/m;

interface OutputFile extends Chunk, Omit<Framed, "body"> {
  /** Absolute. */
  file: string;
}

export function rewriteChunksOf(
  build: PluginBuild,
  rewriter: Rewriter,
  reporter: Reporter,
  notes: () => ModuleNotes,
): void {
  const options = build.initialOptions;
  if (options.write !== false && !options.outfile && !options.outdir) {
    const text = "Output that esbuild prints cannot be rewritten. Set outfile, outdir or write: false.";
    return build.onStart(() => ({ warnings: [{ text }] }));
  }
  // The stamp shows where the code of a file ends. It also gets into the content hash, which is taken before we act.
  const settings = [minifierOptionsOf(options), ignoresAnnotations(options)];
  const stamp = `//${PLUGIN_NAME} ${rewriter.fingerprint(settings)}`;
  const footer = options.footer?.["js"]?.replace(EARLIER_STAMP, "");
  options.footer = { ...options.footer, js: footer ? `${stamp}\n${footer}` : stamp };
  // Nothing else lists the files that were written, or what they import and export.
  if (options.write !== false || rewriter.inlining.wholeProgram) options.metafile = true;

  build.onEnd(async (built) => {
    if (built.errors.length > 0) return undefined;
    const cwd = cwdOf(options);
    const output = new BuildOutput(built, cwd);
    const chunks = output.paths.flatMap((file) => {
      const framed = mayBeChunk(file, options) && unframe(output.read(file), options.banner?.["js"], stamp);
      return framed ? chunkOf(build, file, framed) : [];
    });
    rewriter.startBuild();
    const program = rewriter.inlining.wholeProgram ? programFactsOf(options, output, chunks) : undefined;
    const result = await rewriter.rewrite(chunks, notes(), settings, program);
    const warnings = result.chunks.flatMap((each) => replaceFile(output, each, cwd));
    const files = chunks.map(({ file }) => file);
    const rename = program && !program.cause ? renewHashes(output, files, options, notes().methods.length > 0) : String;
    reporter.add([options.outdir, options.outfile, options.format].join(), result, cwd, ({ file }) =>
      rename(path.resolve(cwd, file)),
    );
    await reporter.tell(loggerFor(options, warnings), cwd);
    return { warnings };
  });
}

function mayBeChunk(file: string, options: BuildOptions): boolean {
  const { outfile, outExtension } = options;
  const isOutfile = file === (outfile ? path.resolve(cwdOf(options), outfile) : STANDARD_OUTPUT);
  return isOutfile || isCodeFile(file) || file.endsWith(outExtension?.[".js"] ?? ".js");
}

function chunkOf(build: PluginBuild, file: string, { head, body, tail }: Framed): OutputFile {
  const options = build.initialOptions;
  const [format, minifierOptions] = [formatOf(options), minifierOptionsOf(options)];
  const hasMinifiedNames = Boolean(options.minify || options.minifyIdentifiers);
  const filename = options.outdir
    ? relativePath(path.resolve(cwdOf(options), options.outdir), file)
    : path.basename(file);
  return {
    ...{ file, head, tail, filename, hasMinifiedNames },
    code: body,
    name: path.parse(file).name.replace(/[-.][A-Z2-7]{8}$/, ""),
    sourceType: format && SOURCE_TYPE_OF_FORMAT[format],
    sourceMap: Boolean(options.sourcemap),
    dropsNames: hasMinifiedNames && !options.keepNames,
    constraints: { ignoresAnnotations: ignoresAnnotations(options), surroundings: surroundingsOf(options) },
    finish: minifierOptions && ((rewritten) => minifyAgain(build, minifierOptions, rewritten)),
    shipping: {
      minifier: minifierOptions && "esbuild",
      ship: async (code) => head + endLine(code) + tail.replace(INLINE_MAP, ""),
    },
  };
}

function replaceFile(output: BuildOutput, result: ChunkResult<OutputFile>, cwd: string): PartialMessage[] {
  const { chunk, rewritten, warnings } = result;
  const tail = rewritten?.map ? updateMap(output, chunk, rewritten.map) : chunk.tail;
  output.replace(chunk.file, chunk.head + (rewritten ? endLine(rewritten.code) : chunk.code) + tail);
  return toMessages(warnings, relativePath(cwd, chunk.file), chunk.code);
}

function endLine(code: string): string {
  return code === "" || code.endsWith("\n") ? code : `${code}\n`;
}

/** Leads the map of a file, beside it or in its tail or both, on through `step`. Gives the new tail. */
function updateMap(output: BuildOutput, { file, head, tail }: OutputFile, step: string): string {
  const hasMapFile = output.paths.includes(`${file}.map`);
  const old = hasMapFile ? output.read(`${file}.map`) : Buffer.from(INLINE_MAP.exec(tail)?.[1] ?? "", "base64");
  // Composing would join the root to each source.
  const { sourceRoot, ...first } = JSON.parse(old.toString()) as { sourceRoot?: string; sourcesContent?: unknown };
  const headLines = head.split("\n").length - 1;
  const chained = shiftLines(chainMaps(step, shiftLines(JSON.stringify(first), -headLines)), headLines);
  const composed = JSON.parse(chained) as typeof first;
  const sourcesContent = first.sourcesContent && composed.sourcesContent;
  const map = JSON.stringify({ ...composed, sourceRoot, sourcesContent });
  if (hasMapFile) output.replace(`${file}.map`, map);
  return tail.replace(INLINE_MAP, () => dataUrlOf(map));
}
