// The chunks of one output, with the static imports between them.
import { isBuiltin } from "node:module";
import path from "node:path";
import type { Passed } from "../../inliner/propagation/solver/premises.js";
import type { RootUse } from "./import-uses.js";
import type { ChunkSummary, Export } from "./summary.js";

/** What a bundler knows of the chunks that import a chunk. */
export interface Importers {
  /** The exports that code outside the output may import, or `true` where that may take the whole namespace. */
  publicExports: readonly string[] | true;
  /** How many chunks import it statically, as the bundler counts them. */
  importerCount: number;
}

export interface LinkedChunk extends Importers {
  /** From the folder of the output, with forward slashes. */
  filename: string;
  summary: ChunkSummary;
}

export class Vertex {
  /** By specifier, the chunks that it imports statically. */
  readonly dependencies = new Map<string, Vertex>();
  /** The same, the other way round. */
  readonly specifiers = new Map<Vertex, string>();
  readonly importers = new Set<Vertex>();
  readonly exports: Map<string, Export>;
  /** Some code may use any of its exports, or list them. */
  isNamespaceSeen: boolean;
  mayRunEarly = false;
  /** The sites of other chunks that take members of its exports, and the names that they use otherwise, each with
   * what its importers pass where they only call it. */
  readonly sites: { site: RootUse; importer: Vertex }[] = [];
  readonly used = new Map<string, (Passed | undefined)[]>();

  constructor(
    readonly index: number,
    readonly chunk: LinkedChunk,
  ) {
    this.exports = new Map(chunk.summary.exports.map((each) => [each.name, each]));
    this.isNamespaceSeen = chunk.publicExports === true;
  }
}

/** From a specifier and the filename of its chunk to the filename that it names. */
export type Locator = (specifier: string, importer: string) => string | undefined;

export function locatorFor(publicPath: string | undefined): Locator {
  return (specifier, importer) => {
    if (/^\.\.?\//.test(specifier)) return path.posix.join(path.posix.dirname(importer), specifier);
    return publicPath && specifier.startsWith(publicPath)
      ? specifier.slice(publicPath.length).replace(/^\//, "")
      : undefined;
  };
}

export function graphOf(chunks: readonly LinkedChunk[], locate: Locator): Vertex[] {
  const vertices = chunks.map((chunk, index) => new Vertex(index, chunk));
  const byFilename = new Map<string | undefined, Vertex>(vertices.map((each) => [each.chunk.filename, each]));
  for (const vertex of vertices) {
    const { filename, summary, publicExports } = vertex.chunk;
    for (const { specifier, names } of summary.imports) {
      const dependency = byFilename.get(locate(specifier, filename));
      // A package may import an entry back.
      if (!dependency)
        vertex.mayRunEarly ||= !isBuiltin(specifier) && (publicExports === true || publicExports.length > 0);
      else {
        vertex.dependencies.set(specifier, dependency);
        vertex.specifiers.set(dependency, specifier);
        dependency.importers.add(vertex);
        dependency.isNamespaceSeen ||= !names;
      }
    }
    for (const specifier of summary.dynamicImports) {
      const loaded = byFilename.get(locate(specifier, filename));
      if (loaded) loaded.isNamespaceSeen = true;
    }
  }
  // A plugin may have written an import in a way that names no chunk. That import may also close a cycle.
  for (const vertex of vertices) {
    if (vertex.importers.size >= vertex.chunk.importerCount) continue;
    vertex.isNamespaceSeen = true;
    vertex.mayRunEarly ||= vertex.chunk.summary.imports.length > 0;
  }
  return vertices;
}
