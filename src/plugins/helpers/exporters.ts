// Tells each chunk of an output which of its imports are helpers.
import type { Task, TaskOutcome } from "../tasks/types.js";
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
  readonly #helpers = new Map<Source, Promise<TaskOutcome>>();

  constructor(
    chunks: readonly Source[],
    private readonly run: (task: Task) => Promise<TaskOutcome>,
  ) {
    const exporters = chunks.filter(({ code }) => MODULE_OBJECT.test(code.slice(0, HEAD_LENGTH)));
    this.#chunks = new Map(exporters.map((chunk) => [chunk.filename, chunk]));
  }

  /** By their local names. All are from one chunk, so that the names of their dependencies cannot clash. */
  async importedBy({ code, filename }: Source): Promise<[string, ExportedHelper][]> {
    const { names } = leadingImportsOf(code, filename);
    for (const from of new Set(names.map((name) => name.from))) {
      const exporter = this.#chunks.get(from);
      const helpers = exporter && (await this.#read(exporter)).helpers;
      const found = names.flatMap((name): [string, ExportedHelper][] => {
        const helper = name.from === from && helpers?.get(name.exported);
        return helper ? [[name.local, helper]] : [];
      });
      if (found.length > 0) return found;
    }
    return [];
  }

  #read(exporter: Source): Promise<TaskOutcome> {
    const task = { code: exporter.code, options: { filename: exporter.filename }, constraints: {}, findsHelpers: true };
    const outcome = this.#helpers.get(exporter) ?? this.run(task);
    this.#helpers.set(exporter, outcome);
    return outcome;
  }
}
