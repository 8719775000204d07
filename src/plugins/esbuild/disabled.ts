// A package can disable a file, or a package that it imports, with `"browser": { "./server.js": false }`. esbuild still
// passes such a file to `onLoad`, and would bundle what a plugin returns instead of an empty module. So the plugin must
// recognise these files and leave them alone.
import path from "node:path";
import type { PluginBuild } from "esbuild";
import { manifestIn } from "../../project/files/read.js";
import { isObject } from "../../project/json.js";
import { getOrInsert } from "../../syntax/collections.js";

/** A package may resolve to one file for `import` and to another for `require`. */
const KINDS = ["import-statement", "require-call"] as const;

export class DisabledFiles {
  /** The folders of the modules loaded so far, with their ancestors. An importer is loaded before what it imports. */
  readonly #folders = new Set<string>();
  /** The files that the package.json in a folder disables. */
  readonly #disabled = new Map<string, Promise<string[]>>();

  constructor(private readonly build: PluginBuild) {}

  noteModule(file: string): void {
    for (let folder = path.dirname(file); !this.#folders.has(folder); folder = path.dirname(folder)) {
      this.#folders.add(folder);
    }
  }

  /**
   * Whether the package of any module loaded so far disables a file. If another importer loads the file all the same,
   * its markers are read later, in the chunk.
   */
  async mayInclude(file: string): Promise<boolean> {
    if ((this.build.initialOptions.platform ?? "browser") !== "browser") return false;
    const lists = [...this.#folders].map((folder) =>
      getOrInsert(this.#disabled, folder, () => this.#disabledIn(folder)),
    );
    return (await Promise.all(lists)).some((files) => files.includes(file));
  }

  async #disabledIn(resolveDir: string): Promise<string[]> {
    const browser = manifestIn(resolveDir)["browser"];
    const keys = isObject(browser) ? Object.keys(browser).filter((key) => browser[key] === false) : [];
    // A key without "./" names a package or a file.
    const specifiers = keys.flatMap((key) => (key.startsWith(".") ? key : [key, `./${key}`]));
    const resolve = (specifier: string) => KINDS.map((kind) => this.build.resolve(specifier, { kind, resolveDir }));
    return (await Promise.all(specifiers.flatMap(resolve))).map((result) => result.path);
  }
}
