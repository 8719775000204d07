// Under `wholeProgram`, tells each chunk which tokens of packages the other chunks may hand out.
import { mayLeadToPackage } from "../../analysis/module-entries.js";
import { ALL_TOKENS, type TokenSummary } from "../../inliner/packages/token-summary.js";
import type { Locator, Vertex } from "./graph.js";

export class LinkedTokens {
  /** Only the chunks that have any, which are few. */
  readonly #summaries = new Map<Vertex, TokenSummary>();
  readonly #rewritten = new Map<Vertex, readonly string[]>();
  /** Code outside the output may import from it, or be imported by it. */
  readonly #isOpen: boolean;

  constructor(vertices: readonly Vertex[], locate: Locator) {
    const filenames = new Set<string | undefined>(vertices.map(({ chunk }) => chunk.filename));
    const loaded = new Set(
      vertices.flatMap(({ chunk }) => chunk.summary.dynamicImports.map((each) => locate(each, chunk.filename))),
    );
    this.#isOpen = vertices.some(({ chunk: { filename, summary, publicExports } }) => {
      if (!summary.tokens) return true;
      const { specifiers, hasExports } = summary.tokens;
      const isPublic = publicExports === true ? hasExports && !loaded.has(filename) : publicExports.length > 0;
      return isPublic || specifiers.some((each) => !filenames.has(locate(each, filename)) && mayLeadToPackage(each));
    });
    for (const vertex of vertices) {
      const { tokens } = vertex.chunk.summary;
      if (tokens && tokens.keys.length + tokens.homes.length > 0) this.#summaries.set(vertex, tokens);
    }
  }

  /** `keys` are those that a chunk may still hand out after its rewrite. */
  noteRewrite(vertex: Vertex, keys: readonly string[] | undefined): void {
    if (keys) this.#rewritten.set(vertex, keys);
  }

  /** Absent for a chunk that has no use for the answer, whose rewrite then does not depend on the others. */
  around(vertex: Vertex): TokenSummary | undefined {
    if (!vertex.chunk.summary.tokens?.isAsking) return undefined;
    if (this.#isOpen) return ALL_TOKENS;
    // Only these are sure to have been rewritten by now, and the order of the others must decide nothing.
    const importers = new Set(vertex.mayRunEarly ? [] : vertex.importers);
    for (const importer of importers) for (const each of importer.importers) importers.add(each);
    const others = [...this.#summaries].filter(([other]) => other !== vertex);
    const keys = others.flatMap(([other, summary]) => {
      const left = importers.has(other) ? this.#rewritten.get(other) : undefined;
      return left ? summary.keys.filter((key) => left.includes(key)) : summary.keys;
    });
    return { keys: [...new Set(keys)], homes: [...new Set(others.flatMap(([, { homes }]) => homes))] };
  }
}
