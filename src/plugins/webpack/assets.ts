// Reads the chunks of a compilation from its assets, and puts the rewritten ones back.
import path from "node:path";
import type { Compilation } from "webpack";
import type { Problem } from "../../project/diagnostic.js";
import { isCodeFile } from "../../syntax/language.js";
import type { Chunk } from "../build/chunk.js";
import type { MinifiedText } from "../build/letters.js";
import { withoutQuery } from "../build/modules.js";
import type { FinishedFile } from "../build/reporter.js";
import type { ChunkResult } from "../build/rewriter.js";
import { describeWarning, PLUGIN_NAME } from "../build/warnings.js";

export interface Asset extends Chunk {
  /** Its name among the assets, which may have a query. */
  file: string;
  map: object | null;
  /** webpack's chunk, whose `files` include this one. */
  owner: { files: Iterable<string> };
}

/** The other kinds of file that a chunk may have. */
const NOT_JAVASCRIPT = /\.(?:css|html?|json|map|wasm)$/;

/**
 * webpack joins two source maps only where the later one has this very name as a source. The file's own name would not
 * do, since composing maps turns a path such as `js/./main.js` into another.
 */
const SOURCE_NAME = "chunk-before-inlining.js";

export function assetsOf(compilation: Compilation, borrowsMaps: boolean): Omit<Asset, "dropsNames">[] {
  const owners = new Map([...compilation.chunks].flatMap((chunk) => [...chunk.files].map((file) => [file, chunk])));
  return [...owners.keys()].sort().flatMap((file) => {
    const [asset, owner, filename] = [compilation.getAsset(file), owners.get(file), withoutQuery(file)];
    if (!asset || !owner || NOT_JAVASCRIPT.test(filename) || asset.info.hotModuleReplacement) return [];
    const { source, map } = asset.source.sourceAndMap();
    const hasMap = Boolean(map) && !borrowsMaps;
    const sourceType = asset.info.javascriptModule ? "module" : "script";
    const chunk = { code: source.toString(), filename, name: owner.name ?? undefined, sourceMap: hasMap };
    const root = compilation.compiler.context;
    const origins = (isForReport: boolean) => ({
      root,
      map: map && (hasMap || isForReport) ? { json: JSON.stringify(map), folder: root } : undefined,
    });
    return { ...chunk, sourceType, constraints: {}, origins, file, map, owner };
  });
}

/** The file that an asset has become. A later stage may have renamed it by the hash of its final content. */
export function finishedFileOf(compilation: Compilation, { file, owner }: Asset): FinishedFile | undefined {
  const names = [...owner.files];
  const name = names.includes(file) ? file : (names.find((each) => isCodeFile(withoutQuery(each))) ?? file);
  const code = compilation.getAsset(name)?.source.source().toString();
  const pathOf = (each: string) => path.join(compilation.compiler.outputPath, withoutQuery(each));
  const entry = [...compilation.entrypoints.values()].find((each) =>
    [...each.getEntrypointChunk().files].includes(name),
  );
  const imports = entry ? [entry, ...entry.getParents()].flatMap((group) => group.getFiles()).map(pathOf) : [];
  return code === undefined ? undefined : { path: pathOf(name), code, isEntry: entry !== undefined, imports };
}

export function updateAsset(compilation: Compilation, { chunk, rewritten, warnings, error }: ChunkResult<Asset>): void {
  const { sources, WebpackError } = compilation.compiler.webpack;
  const { file, code, map } = chunk;
  const problemOf = (each: Problem) => new WebpackError(`${PLUGIN_NAME}: ${describeWarning(each, file)}`);
  if (error) compilation.errors.push(problemOf(error));
  for (const warning of warnings) compilation.warnings.push(problemOf(warning));
  if (!rewritten) return;
  if (!map || !rewritten.map) return compilation.updateAsset(file, new sources.RawSource(rewritten.code));
  const step = JSON.stringify({
    ...(JSON.parse(rewritten.map) as object),
    sources: [SOURCE_NAME],
    sourcesContent: [code],
  });
  compilation.updateAsset(
    file,
    new sources.SourceMapSource(rewritten.code, SOURCE_NAME, step, code, JSON.stringify(map), true),
  );
}

/** Gives nothing for a file that the minimizer has skipped. */
export function minifiedTextOf(compilation: Compilation, { file }: Asset): MinifiedText | undefined {
  const asset = compilation.getAsset(file);
  if (!asset?.info.minimized) return undefined;
  const { RawSource, SourceMapSource } = compilation.compiler.webpack.sources;
  const { source, map } = asset.source.sourceAndMap();
  const sourceOf = (code: string) => (map ? new SourceMapSource(code, file, JSON.stringify(map)) : new RawSource(code));
  return { code: source.toString(), replace: (code) => compilation.updateAsset(file, sourceOf(code)) };
}
