// esbuild has no hook between bundling and minifying. So each finished file is rewritten, and then minified with the
// build's own options. esbuild's development server sends the files as they were before this step.
import path from "node:path";
import type { BuildOptions, BuildResult, Format, PartialMessage, PluginBuild } from "esbuild";
import { relativePath } from "../../project/files/paths.js";
import { dataUrlOf } from "../../project/source-maps/map-comment.js";
import { isCodeFile } from "../../syntax/language.js";
import type { SourceType } from "../../types.js";
import { OutcomeCache } from "../build/cache.js";
import type { Chunk } from "../build/chunk.js";
import { serialize } from "../build/hash.js";
import { importersOf } from "../build/importers.js";
import { reletter, type MinifiedText } from "../build/letters.js";
import { mayLink } from "../build/link.js";
import { fingerprintedNotes, type ModuleNotes } from "../build/modules.js";
import type { Reporter } from "../build/reporter.js";
import type { ChunkResult, Rewriter } from "../build/rewriter.js";
import { PLUGIN_NAME } from "../build/warnings.js";
import { chainMaps, shiftLines } from "../maps.js";
import { withoutDirectives } from "../tasks/noinline-directive.js";
import { borrowMaps } from "./borrowed-maps.js";
import { unframe, type Framed } from "./frame.js";
import { renewHashes } from "./hashes.js";
import { addWarnings, loggerFor, toMessages } from "./messages.js";
import { minifierOptionsOf, minifyAgain } from "./minifier.js";
import { cwdOf, formatOf, ignoresAnnotations, minifiesNames, surroundingsOf } from "./options.js";
import { BuildOutput, STANDARD_OUTPUT } from "./output.js";
import { entriesAmong, hasPublicExports, isFederatedBuild, listedChunksOf, programFactsOf } from "./program.js";

const SOURCE_TYPE_OF_FORMAT: Record<Format, SourceType> = { esm: "module", cjs: "commonjs", iife: "script" };
const EARLIER_SENTINEL = new RegExp(`^//${PLUGIN_NAME} \\w+\n?`);
const INLINE_MAP = /(?<=^\/\/# sourceMappingURL=)data:[^,]*,(.*)/m;

interface OutputFile extends Chunk, Omit<Framed, "body"> {
  /** Its absolute path. */
  file: string;
}

export function rewriteChunksOf(
  build: PluginBuild,
  rewriter: Rewriter,
  reporter: Reporter,
  notesOfBuild: () => ModuleNotes,
): void {
  const options = build.initialOptions;
  const sentinel = addSentinel(build, rewriter);
  // Nothing else lists the files that were written, or what they import and export.
  options.metafile = true;
  const takeMaps = rewriter.needsSources ? borrowMaps(build) : undefined;
  const cwd = cwdOf(options);
  const cache = new OutcomeCache();
  const key = serialize([options.entryPoints, options.outdir, options.outfile, options.format, options.outExtension]);
  /** esbuild removes the files of its previous build, but does not know those that have been renamed. */
  let renamedFiles: string[] = [];

  build.onEnd(async (built) => {
    const output = new BuildOutput(built, cwd);
    const staleFiles = renamedFiles;
    renamedFiles = output.renamedFiles;
    try {
      return built.errors.length > 0 ? undefined : { errors: await rewriteOutput(built, output) };
    } finally {
      output.removeUnlessWritten(staleFiles);
    }
  });

  /** Rewrites the files of a finished build, and gives the errors. */
  async function rewriteOutput(built: BuildResult, output: BuildOutput): Promise<PartialMessage[]> {
    const borrowedMaps = takeMaps?.(output);
    const files = output.paths.flatMap((file) => {
      const framed = mayBeChunk(file, options) && unframe(output.read(file), options.banner?.["js"], sentinel);
      return framed ? chunkOf(build, output, file, framed, borrowedMaps?.get(file)) : [];
    });
    // Unless the user vouches for the whole program, an entry with exports may be read by another bundler.
    const isLibrary = rewriter.inlining.wholeProgram
      ? Boolean(options.globalName)
      : hasPublicExports(options, output.listing, files);
    const importers = importersOf(listedChunksOf(output.listing), isFederatedBuild(options));
    const chunks = files.map((file) => ({
      ...file,
      // What esbuild has not bundled, another bundler may.
      isLibrary: isLibrary || !options.bundle,
      importers: importers.get(output.nameOf(file.file)),
    }));
    const program = rewriter.needsProgram ? programFactsOf(options, output, chunks) : undefined;
    const notes = notesOfBuild();
    const result = await rewriter.rewrite({ chunks, notes, program, publicPath: options.publicPath, cache });
    const errors = result.chunks.flatMap(({ chunk, error }) =>
      toMessages(error ? [error] : [], output.nameOf(chunk.file), cwd),
    );
    const texts = new Map(result.chunks.map((each) => [each, replaceFile(output, each)]));
    if (errors.length > 0) {
      // A file that has overwritten its source may be the only copy of that code.
      if (!options.allowOverwrite) output.discard();
      return errors;
    }
    await reletter(result, cache, (each) => texts.get(each));
    const paths = files.map(({ file }) => file);
    const rename = renewHashes(output, paths, options, {
      otherFiles: rewriter.inlining.wholeProgram === true || mayLink(chunks) || (isLibrary && options.bundle === true),
      unhashedInput: fingerprintedNotes(notes).flat().length > 0 || result.chunks.some(({ hasFailed }) => hasFailed),
    });
    const warnings = result.chunks.flatMap((each) =>
      toMessages(each.warnings, output.nameOf(rename(each.chunk.file)), cwd),
    );
    const entries = entriesAmong(output.listing, options);
    const reported = await reporter.outputOf(result, key, cwd, (chunk) => {
      const file = rename(chunk.file);
      const name = output.nameOf(file);
      const loaded = (output.listing[name]?.imports ?? []).filter(({ kind }) => kind !== "dynamic-import");
      const imports = loaded.map((each) => path.resolve(cwd, each.path));
      return { path: path.resolve(cwd, file), code: output.read(file), isEntry: entries.includes(name), imports };
    });
    const error = await reporter.report([reported], loggerFor(options, warnings));
    await addWarnings(build, built, warnings);
    return error ? [{ text: error }] : [];
  }
}

/**
 * Puts a comment in front of the footer, and gives it. It shows where the code of a file ends. It also brings the
 * plugin's options into the content hash, which esbuild takes before the rewrite.
 */
function addSentinel({ initialOptions: options, esbuild }: PluginBuild, rewriter: Rewriter): string {
  const isFederated = isFederatedBuild(options);
  const settings = [minifierOptionsOf(options), ignoresAnnotations(options), formatOf(options), options.bundle];
  const sentinel = `//${PLUGIN_NAME} ${rewriter.fingerprint([esbuild.version, isFederated, ...settings])}`;
  const footer = options.footer?.["js"]?.replace(EARLIER_SENTINEL, "");
  options.footer = { ...options.footer, js: footer ? `${sentinel}\n${footer}` : sentinel };
  return sentinel;
}

function mayBeChunk(file: string, options: BuildOptions): boolean {
  const { outfile, outExtension } = options;
  const isOutfile = file === (outfile ? path.resolve(cwdOf(options), outfile) : STANDARD_OUTPUT);
  return isOutfile || isCodeFile(file) || file.endsWith(outExtension?.[".js"] ?? ".js");
}

function chunkOf(
  build: PluginBuild,
  output: BuildOutput,
  file: string,
  { head, body, tail }: Framed,
  borrowedMap?: string,
): OutputFile {
  const options = build.initialOptions;
  const [format, minifierOptions] = [formatOf(options), minifierOptionsOf(options)];
  const hasMinifiedNames = minifiesNames(options);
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
    origins: (isForReport) => {
      const json = mapOf(output, { file, head, tail: (isForReport && borrowedMap) || tail });
      return { root: cwdOf(options), map: json === undefined ? undefined : { json, folder: path.dirname(file) } };
    },
    finish: minifierOptions && ((rewritten) => minifyAgain(build, minifierOptions, rewritten)),
    shipping: {
      minifier: minifierOptions && "esbuild",
      ship: async (code) => head + endLine(code) + tail.replace(INLINE_MAP, ""),
    },
  };
}

function replaceFile(output: BuildOutput, result: ChunkResult<OutputFile>): MinifiedText {
  const { chunk } = result;
  const rewritten = withoutDirectives(chunk.code, result.rewritten, chunk.sourceMap);
  const tail = rewritten?.map ? updateMap(output, chunk, rewritten.map) : chunk.tail;
  const code = rewritten ? endLine(rewritten.code) : chunk.code;
  const replace = (body: string) => output.replace(chunk.file, chunk.head + body + tail);
  replace(code);
  return { code, replace, frame: chunk.shipping?.ship };
}

function endLine(code: string): string {
  return code === "" || code.endsWith("\n") ? code : `${code}\n`;
}

/** The source map of a file's code, without its head. */
function mapOf(
  output: BuildOutput,
  { file, head, tail }: Pick<OutputFile, "file" | "head" | "tail">,
): string | undefined {
  const inlined = Buffer.from(INLINE_MAP.exec(tail)?.[1] ?? "", "base64").toString();
  const json = output.paths.includes(`${file}.map`) ? output.read(`${file}.map`) : inlined;
  return json ? shiftLines(json, 1 - head.split("\n").length) : undefined;
}

/**
 * Composes `step`, the map of the rewrite, with the file's own map, which may be a file, inline or both. Gives the new
 * tail.
 */
function updateMap(output: BuildOutput, { file, head, tail }: OutputFile, step: string): string {
  const hasMapFile = output.paths.includes(`${file}.map`);
  const map = shiftLines(chainMaps(step, mapOf(output, { file, head, tail }) ?? ""), head.split("\n").length - 1);
  if (hasMapFile) output.replace(`${file}.map`, map);
  return tail.replace(INLINE_MAP, () => dataUrlOf(map));
}
