// Measures what ships: each entry bundled, minified and compressed, without and with inlining.
import path from "node:path";
import { originalPositionFor, TraceMap } from "@jridgewell/trace-mapping";
import { environmentOf } from "../../inliner/methods/plan.js";
import { linkDataOf, planMethods, textsOfChunks, type ProgramPlan } from "../../inliner/methods/program.js";
import { REASONS } from "../../inliner/reasons.js";
import { OptionError, SourceError } from "../../syntax/errors.js";
import type { Origins } from "../../syntax/text/origins.js";
import { LineTable, type Position } from "../../syntax/text/position.js";
import type { InlineOptions, InlineResult, Kept } from "../../types.js";
import { summariseMethods } from "../../whole-program.js";
import { fileError, ProjectError, type Diagnostic } from "../diagnostic.js";
import { readText } from "../files/encoding.js";
import { foldersUpFrom, relativePath, statOf } from "../files/paths.js";
import { isObject } from "../json.js";
import { loadMinifier } from "../minifiers/minifiers.js";
import { BundleOrigins } from "../origins.js";
import { sizeOf, sumOf } from "../output/measure.js";
import type { FileResult, Progress, RewriteSettings, Size } from "../types.js";
import { loadBundler, OWN_MINIFIER, type BundledFile } from "./bundlers.js";
import { rewriteChunks } from "./rewrite-chunks.js";

/** The absolute paths of the entries. Without `--entry`, the files that were given as paths are the entries. */
export function findBundleEntries(entries: readonly string[], paths: readonly string[], cwd: string): string[] {
  const isFile = (name: string) => statOf(path.resolve(cwd, name))?.isFile() === true;
  if (entries.length === 0 && (paths.length === 0 || !paths.every(isFile))) {
    throw new OptionError(
      "--bundle needs to know where to start, as in: inline-once --check --bundle --entry src/index.js",
    );
  }
  const hint = "--entry names a file, by its path from the working directory.";
  const missing = entries.filter((name) => !isFile(name));
  if (missing.length > 0) {
    throw new ProjectError(missing.map((name) => fileError(name, "bad-entry", "This entry is no file.", hint)));
  }
  return [...new Set((entries.length > 0 ? entries : paths).map((name) => path.resolve(cwd, name)))].sort();
}

/** Returns one result for each entry, which sums up all of its chunks. */
export async function measureBundles(
  entries: readonly string[],
  settings: RewriteSettings,
  onProgress?: (progress: Progress) => void,
): Promise<FileResult[]> {
  const results: FileResult[] = [];
  for (const entry of entries) {
    onProgress?.({ stage: "rewriting", done: results.length, total: entries.length });
    results.push(await measureBundle(entry, settings));
  }
  return results;
}

/** Without a target, a bundler's minifier uses any syntax that it knows. */
const NEWEST_ECMA = 2025;

async function measureBundle(entry: string, settings: RewriteSettings): Promise<FileResult> {
  const { cwd, measure } = settings;
  const { compression = "gzip", bundler = "esbuild" } = measure ?? {};
  const minifier = measure?.minifier ?? OWN_MINIFIER[bundler];
  const { define = {}, keepNames = false, ...options } = settings.inline;
  const [bundle, minify] = await Promise.all([loadBundler(bundler, cwd), loadMinifier(minifier, cwd)]);
  const name = relativePath(cwd, entry);
  const weigh = async (chunks: { code: string }[]): Promise<Size> =>
    sumOf(await Promise.all(chunks.map(({ code }) => sizeOf(Buffer.from(code), compression))));
  const constraints = { ecma: NEWEST_ECMA, sourceMap: false, keepNames: false, asciiOnly: minifier === "esbuild" };
  const minified = (chunks: { code: string }[]): Promise<{ code: string }[]> =>
    Promise.all(
      chunks.map(async ({ code }) => ({
        code: (await minify(code, { filename: "chunk.js", isModule: true, constraints })).code,
      })),
    );

  const input = { entry, cwd, define, external: peerDependenciesOf(entry) };
  const chunks = await bundle({ ...input, minify: false });
  const before = await weigh(
    await (minifier === OWN_MINIFIER[bundler] ? bundle({ ...input, minify: true }) : minified(chunks)),
  );
  const result: FileResult = { path: name, status: "unchanged", inlined: [], kept: [], warnings: [] };
  const inlining: InlineOptions = { ...options, keepNames, sourceType: "module", isChunk: true };
  const origins = chunks.map(
    ({ code, map }) =>
      new BundleOrigins(name, code, { root: cwd, map: map === undefined ? undefined : { json: map, folder: cwd } }),
  );
  const program = options.wholeProgram && chunks.length > 1 ? planChunks(chunks, origins, inlining) : undefined;
  const rewritten = await rewriteChunks(chunks, (index) => ({
    ...inlining,
    methodPlan: program?.plans[index],
    origins: origins[index],
  }));
  for (const [index, chunk] of chunks.entries()) {
    const { code, inlined, kept, warnings } = rewritten[index] as InlineResult;
    for (const {
      text,
      warning: { at, ...warning },
    } of program?.warnings ?? [])
      if (text === index) warnings.push({ ...warning, position: new LineTable(chunk.code).positionAt(at) });
    const locate = locator(chunk, name, cwd);
    if (code !== chunk.code) result.status = "rewritten";
    result.inlined = result.inlined.concat(inlined.map(locate));
    result.kept = result.kept.concat(kept.map(asEntryExport).map(locate));
    result.warnings.push(...warnings.map((warning): Diagnostic => ({ severity: "warning", ...locate(warning) })));
  }
  const after = result.status === "rewritten" ? await weigh(await minified(rewritten)) : before;
  return { ...result, sizes: { before, after } };
}

function planChunks(chunks: readonly BundledFile[], origins: readonly Origins[], options: InlineOptions): ProgramPlan {
  const [texts, environment] = [textsOfChunks(chunks), environmentOf()];
  try {
    const summarised = linkDataOf(texts, environment).map((linkData, index) => ({
      summary: summariseMethods(texts[index]?.code ?? "", options, linkData),
      targets: linkData.targets,
      origins: origins[index] as Origins,
    }));
    return planMethods(summarised, environment, options);
  } catch (error) {
    if (!(error instanceof SourceError)) throw error;
    return { plans: chunks.map(() => ({ kind: "kept", reason: "unknown-importer" })), warnings: [] };
  }
}

function asEntryExport(kept: Kept): Kept {
  return kept.reason === "exported" ? { ...kept, reason: "entry-export", message: REASONS["entry-export"].why } : kept;
}

/** Maps a position in a chunk back to its source file. The bundler's own code is put at the start of the entry. */
function locator({ map }: BundledFile, entry: string, cwd: string) {
  const traced = map === undefined ? undefined : new TraceMap(map);
  return <Item extends { position: Position }>(item: Item): Item & { file: string } => {
    const { line, column } = item.position;
    const found = traced && originalPositionFor(traced, { line, column: column - 1 });
    if (!found?.source) return { ...item, file: entry, position: { line: 1, column: 1 } };
    const file = relativePath(cwd, path.resolve(cwd, found.source));
    return { ...item, file, position: { line: found.line, column: found.column + 1 } };
  };
}

/** Reads the nearest package.json that has a name or peers, and so skips a bare `{ "type": "module" }` in a build. */
function peerDependenciesOf(entry: string): string[] {
  for (const folder of foldersUpFrom(path.dirname(entry))) {
    const manifest = readJson(path.join(folder, "package.json"));
    if (!isObject(manifest)) continue;
    if (isObject(manifest["peerDependencies"])) return Object.keys(manifest["peerDependencies"]);
    if ("name" in manifest) break;
  }
  return [];
}

/** Returns nothing for a file that is missing or damaged. The bundler reports a damaged package.json. */
function readJson(file: string): unknown {
  try {
    return JSON.parse(readText(file));
  } catch {
    return undefined;
  }
}
