// Tells each chunk of an output which of its imports are helpers.
import { setImmediate } from "node:timers/promises";
import { loadInliner } from "../tasks/load.js";
import { leadingImportsOf, type ExportedHelper } from "./imports.js";

interface Source {
  code: string;
  filename: string;
}

/** What the wrapper of a CommonJS module starts from. A bundler puts its helpers first. */
const MODULE_OBJECT = /\{\s*exports\s*:\s*\{\s*\}\s*\}/;
const HEAD_LENGTH = 20_000;

export class HelperExporters {
  readonly #chunks: Map<string, Source>;
  readonly #helpers = new Map<Source, Promise<Map<string, ExportedHelper>>>();

  constructor(chunks: readonly Source[]) {
    const exporters = chunks.filter(({ code }) => MODULE_OBJECT.test(code.slice(0, HEAD_LENGTH)));
    this.#chunks = new Map(exporters.map((chunk) => [chunk.filename, chunk]));
  }

  /** By their local names. All are from one chunk, so that the names of their dependencies cannot clash. */
  async importedBy({ code, filename }: Source): Promise<[string, ExportedHelper][]> {
    const { names } = leadingImportsOf(code, filename);
    for (const from of new Set(names.map((name) => name.from))) {
      const exporter = this.#chunks.get(from);
      const helpers = exporter && (await this.#helpersOf(exporter));
      const found = names.flatMap((name): [string, ExportedHelper][] => {
        const helper = name.from === from && helpers?.get(name.exported);
        return helper ? [[name.local, helper]] : [];
      });
      if (found.length > 0) return found;
    }
    return [];
  }

  #helpersOf(exporter: Source): Promise<Map<string, ExportedHelper>> {
    const helpers = this.#helpers.get(exporter) ?? read(exporter);
    this.#helpers.set(exporter, helpers);
    return helpers;
  }
}

/** On the main thread, once the workers have their tasks. */
async function read({ code, filename }: Source): Promise<Map<string, ExportedHelper>> {
  await setImmediate();
  return loadInliner().findHelpers(code, filename);
}
