// Measures what ships: each entry bundled, minified and compressed, without and with inlining.
import path from "node:path";
import { environmentOf } from "../../inliner/methods/plan.js";
import { linkDataOf, planMethods, textsOfChunks, type ProgramPlan } from "../../inliner/methods/program.js";
import { REASONS } from "../../inliner/reasons.js";
import { OptionError, SourceError } from "../../syntax/errors.js";
import type { ModuleOrigins } from "../../syntax/text/origins.js";
import { LineTable } from "../../syntax/text/position.js";
import type { InlineOptions, Kept } from "../../types.js";
import { summariseMethods } from "../../pipeline/summarise-methods.js";
import { attribute } from "../attribution.js";
import { fileError, ProjectError, type Diagnostic } from "../diagnostic.js";
import { readText } from "../files/encoding.js";
import { foldersUpFrom, relativePath, statOf } from "../files/paths.js";
import { isObject } from "../json.js";
import { loadMinifier } from "../minifiers/minifiers.js";
import { BundleOrigins } from "../origins.js";
import { loadedWith } from "../output/first-load.js";
import { sizeOf, sumOf } from "../output/measure.js";
import type { FileResult, PackageWeight, Progress, RewriteSettings, Size } from "../types.js";
import { loadBundler, OWN_MINIFIER, type BundledFile } from "./bundlers.js";
import { withBestLetters } from "./letters.js";
import { rewriteBundleChunks, type ChunkResult } from "./rewrite-chunks.js";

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
  needsFirstLoad: boolean,
  onProgress?: (progress: Progress) => void,
): Promise<FileResult[]> {
  const results: FileResult[] = [];
  for (const entry of entries) {
    onProgress?.({ stage: "rewriting", done: results.length, total: entries.length });
    const result = await measureBundle(entry, settings, false);
    // The total stays that of one file, so that a baseline holds with and without a budget for the first load.
    const split =
      needsFirstLoad && settings.measure?.bundler === "esbuild" && (await measureBundle(entry, settings, true));
    results.push({ ...result, firstLoad: needsFirstLoad ? (split || result).firstLoad : undefined });
  }
  return results;
}

/** Without a target, a bundler's minifier uses any syntax that it knows. */
const NEWEST_ECMA = 2025;

async function measureBundle(entry: string, settings: RewriteSettings, splits: boolean): Promise<FileResult> {
  const { cwd, measure } = settings;
  const { compression = "gzip", bundler = "esbuild", platform = "browser" } = measure ?? {};
  const minifier = measure?.minifier ?? OWN_MINIFIER[bundler];
  const { define = {}, keepNames = false, ...options } = settings.inline;
  const [bundle, minify] = await Promise.all([loadBundler(bundler, cwd), loadMinifier(minifier, cwd)]);
  const name = relativePath(cwd, entry);
  const weigh = async (chunks: BundledFile[]): Promise<{ total: Size; firstLoad: Size }> => {
    const sizes = await Promise.all(chunks.map(({ code }) => sizeOf(Buffer.from(code), compression)));
    const importsOf = (index: number) =>
      chunks[index]?.imports.map((imported) => chunks.findIndex(({ filename }) => filename === imported)) ?? [];
    return { total: sumOf(sizes), firstLoad: sumOf(loadedWith(0, importsOf).flatMap((index) => sizes[index] ?? [])) };
  };
  const constraints = { ecma: NEWEST_ECMA, sourceMap: false, keepNames: false, asciiOnly: minifier === "esbuild" };
  const minified = (chunks: BundledFile[]): Promise<BundledFile[]> =>
    Promise.all(
      chunks.map(async (chunk) => ({
        ...chunk,
        code: (await minify(chunk.code, { filename: "chunk.js", isModule: true, constraints })).code,
      })),
    );

  const input = { entry, cwd, define, platform, splits, external: peerDependenciesOf(entry) };
  const chunks = await bundle({ ...input, minify: false });
  const plain = await (minifier === OWN_MINIFIER[bundler] ? bundle({ ...input, minify: true }) : minified(chunks));
  const before = await weigh(plain);
  const result: FileResult = { path: name, status: "unchanged", inlined: [], kept: [], warnings: [] };
  const weights: PackageWeight[] = [];
  const inlining: InlineOptions = { ...options, keepNames, sourceType: "module", isChunk: true, sourceMap: true };
  const origins = chunks.map(
    ({ code, map, filename }) =>
      new BundleOrigins(filename, code, { root: cwd, map: map === undefined ? undefined : { json: map, folder: cwd } }),
  );
  const program = options.wholeProgram && chunks.length > 1 ? planChunks(chunks, origins, inlining) : undefined;
  const rewritten = await rewriteBundleChunks(chunks, (index) => ({
    ...inlining,
    methodPlan: program?.plans[index],
    origins: origins[index],
    tokensOutside: { keys: [], homes: [] },
  }));
  const textOf = (index: number) => rewritten[index]?.linkedCode ?? rewritten[index]?.code ?? "";
  for (const [index, chunk] of chunks.entries()) {
    const outcome = rewritten[index] as ChunkResult;
    for (const { at, ...warning } of program?.warnings.flatMap((each) => (each.text === index ? each.warning : [])) ??
      [])
      outcome.warnings.push({ ...warning, position: new LineTable(chunk.code).positionAt(at) });
    const found = attribute(origins[index] as BundleOrigins, outcome, outcome);
    if (textOf(index) !== chunk.code) result.status = "rewritten";
    // What comes from no file is put at the start of the entry.
    result.inlined = result.inlined.concat(found.inlined.map((each) => ({ file: name, ...each })));
    result.kept = result.kept.concat(found.kept.map((each) => ({ file: name, ...asEntryExport(each) })));
    result.warnings.push(...found.warnings.map((each): Diagnostic => ({ severity: "warning", file: name, ...each })));
    weights.push(...(found.weights ?? []));
  }
  const inlined = chunks.map((chunk, index) => ({ ...chunk, code: textOf(index) }));
  const shipped = result.status === "rewritten" ? await minified(inlined) : plain;
  const after = await weigh(
    keepNames || options.markedOnly ? shipped : await Promise.all(shipped.map(withBestLetters)),
  );
  const firstLoad = { before: before.firstLoad, after: after.firstLoad };
  return { ...result, weights, firstLoad, sizes: { before: before.total, after: after.total } };
}

function planChunks(
  chunks: readonly BundledFile[],
  origins: readonly ModuleOrigins[],
  options: InlineOptions,
): ProgramPlan {
  const [texts, environment] = [textsOfChunks(chunks), environmentOf()];
  try {
    const summarised = linkDataOf(texts, environment).map((linkData, index) => ({
      summary: summariseMethods(texts[index]?.code ?? "", options, linkData),
      targets: linkData.targets,
      origins: origins[index] as ModuleOrigins,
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
