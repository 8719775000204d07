// `--bundle` measures what ships: each entry bundled, minified and compressed, without and with the plugins' rewrite.
import path from "node:path";
import { REASONS } from "../../inliner/reasons.js";
import { inliningOptionsOf, type ProjectOptions } from "../../options.js";
import { fileError, ProjectError } from "../../project/diagnostic.js";
import { foldersUpFrom, relativePath, statOf } from "../../project/files/paths.js";
import { manifestIn } from "../../project/files/read.js";
import { isObject } from "../../project/json.js";
import { loadMinifier } from "../../project/minifiers/minifiers.js";
import { sizeOf, sumOf } from "../../project/output/measure.js";
import type { Compression, FileResult, RewriteSettings, Size } from "../../project/types.js";
import { reachableFrom } from "../../syntax/collections.js";
import { OptionError } from "../../syntax/errors.js";
import type { Kept } from "../../types.js";
import { OutcomeCache } from "../build/cache.js";
import { reletter } from "../build/letters.js";
import { joinNotes } from "../build/modules.js";
import { Rewriter } from "../build/rewriter.js";
import { loadBundler, OWN_MINIFIER, type BundledFile } from "./bundlers.js";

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
  { maxFirstLoad, onProgress }: ProjectOptions,
): Promise<FileResult[]> {
  const results: FileResult[] = [];
  for (const entry of entries) {
    onProgress?.({ stage: "rewriting", done: results.length, total: entries.length });
    const result = await measureBundle(entry, settings, false);
    if (maxFirstLoad === undefined) result.firstLoad = undefined;
    // The total stays that of one file, so that a baseline holds with and without a budget for the first load.
    else if (settings.measure?.bundler === "esbuild")
      result.firstLoad = (await measureBundle(entry, settings, true)).firstLoad;
    results.push(result);
  }
  return results;
}

/** Without a target, a bundler's minifier uses any syntax that it knows. */
const NEWEST_ECMA = 2025;

async function measureBundle(entry: string, settings: RewriteSettings, splits: boolean): Promise<FileResult> {
  const { cwd, measure, inline } = settings;
  const { compression = "gzip", bundler = "esbuild", platform = "browser" } = measure ?? {};
  const minifier = measure?.minifier ?? OWN_MINIFIER[bundler];
  const [bundle, minify] = await Promise.all([loadBundler(bundler, cwd), loadMinifier(minifier, cwd)]);
  const constraints = { ecma: NEWEST_ECMA, sourceMap: false, keepNames: false, asciiOnly: minifier === "esbuild" };
  const minified = async (file: BundledFile, code = file.code): Promise<BundledFile> => ({
    ...file,
    code: (await minify(code, { filename: "chunk.js", isModule: true, constraints })).code,
  });

  const input = { entry, cwd, define: inline.define, platform, splits, external: peerDependenciesOf(entry) };
  const files = await bundle({ ...input, minify: false });
  const plain = await (minifier === OWN_MINIFIER[bundler]
    ? bundle({ ...input, minify: true })
    : Promise.all(files.map((file) => minified(file))));
  const before = await weigh(plain, compression);

  const cache = new OutcomeCache();
  const output = await rewrite(files, settings, cache);
  const isRewritten = output.chunks.some(({ rewritten }) => rewritten);
  const shipped = isRewritten
    ? await Promise.all(output.chunks.map(({ chunk, rewritten }) => minified(chunk, rewritten?.code)))
    : plain;
  await reletter(output, cache, (result) => {
    const file = shipped[output.chunks.indexOf(result)];
    return file && { code: file.code, replace: (code) => void (file.code = code) };
  });
  const after = await weigh(shipped, compression);

  // What comes from no file is put at the start of the entry.
  const file = relativePath(cwd, entry);
  const problems = output.chunks.flatMap(({ error, warnings }) => error ?? warnings);
  return {
    path: file,
    status: isRewritten ? "rewritten" : "unchanged",
    inlined: output.chunks.flatMap(({ inlined }) => inlined.map((each) => ({ file, ...each }))),
    kept: output.chunks.flatMap(({ kept }) => kept.map((each) => ({ file, ...asEntryExport(each) }))),
    warnings: problems.map((each) => ({ severity: "warning", file, ...each })),
    weights: output.chunks.flatMap(({ weights }) => weights ?? []),
    firstLoad: { before: before.firstLoad, after: after.firstLoad },
    sizes: { before: before.total, after: after.total },
  };
}

function rewrite(files: BundledFile[], { cwd, inline }: RewriteSettings, cache: OutcomeCache) {
  // The bundler has applied the defines.
  const rewriter = new Rewriter({ ...inliningOptionsOf(inline), define: undefined }, inline.excerpts ? "html" : "json");
  const chunks = files.map((file) => ({
    ...file,
    sourceType: "module" as const,
    sourceMap: false,
    dropsNames: true,
    constraints: {},
    origins: () => ({ root: cwd, map: file.map === undefined ? undefined : { json: file.map, folder: cwd } }),
  }));
  const entries = files.flatMap(({ hasPublicExports, filename }) => (hasPublicExports ? filename : []));
  const program = { pages: [], peers: [], hasUnseenImports: false, entries };
  return rewriter.rewrite({ chunks, notes: joinNotes([]), program, cache });
}

/** The first of `files` is the entry's. */
async function weigh(files: BundledFile[], compression: Compression): Promise<{ total: Size; firstLoad: Size }> {
  const sizes = await Promise.all(files.map(({ code }) => sizeOf(code, compression)));
  const names = files.map(({ filename }) => filename);
  const loaded = reachableFrom(names.slice(0, 1), (name) => files[names.indexOf(name)]?.imports ?? []);
  return { total: sumOf(sizes), firstLoad: sumOf(sizes.filter((_, index) => loaded.has(names[index] ?? ""))) };
}

function asEntryExport(kept: Kept): Kept {
  return kept.reason === "exported" ? { ...kept, reason: "entry-export", message: REASONS["entry-export"].why } : kept;
}

/** Reads the nearest package.json that has a name or peers, and so skips a bare `{ "type": "module" }` in a build. */
function peerDependenciesOf(entry: string): string[] {
  for (const folder of foldersUpFrom(path.dirname(entry))) {
    const manifest = manifestIn(folder);
    if (isObject(manifest["peerDependencies"])) return Object.keys(manifest["peerDependencies"]);
    if ("name" in manifest) break;
  }
  return [];
}
