// Finds the tsconfig.json or jsconfig.json that applies to a file.
import fs from "node:fs";
import path from "node:path";
import {
  createFilesMatcher,
  createPathsMatcher,
  parseTsconfig,
  type PathsMatcher,
  type TsConfigJson,
} from "get-tsconfig";
import { getOrInsert } from "../../syntax/collections.js";

export interface Tsconfig {
  /** With those that it inherits by `extends`. */
  compilerOptions: TsConfigJson.CompilerOptions;
  /** Gives the paths that a specifier stands for by `paths` and `baseUrl`, in the order in which they are tried. */
  pathsFor: PathsMatcher | null;
  /** Whether `files` or `include` lists a file. */
  lists: (file: string) => unknown;
  /** The files of the projects under `references`. */
  references: string[];
}

/**
 * Stands for a file that is invalid, or extends one that is yet to be installed or generated. It may list any file, so
 * no project further up takes its place.
 */
const UNREADABLE: Tsconfig = { compilerOptions: {}, pathsFor: null, lists: () => true, references: [] };

export class Tsconfigs {
  readonly #byPath = new Map<string, Tsconfig | undefined>();

  /**
   * The nearest project that lists the file, or else the nearest of all. A project does not reach into its
   * dependencies.
   */
  applyingTo(file: string): Tsconfig | undefined {
    const projects: Tsconfig[] = [];
    for (let folder = file; folder !== path.dirname(folder) && path.basename(folder) !== "node_modules";) {
      folder = path.dirname(folder);
      for (const name of ["tsconfig.json", "jsconfig.json"]) {
        const project = this.projectFor(file, path.join(folder, name));
        if (project?.lists(file)) return project;
        if (project) projects.push(project);
      }
    }
    return projects[0];
  }

  /** Of the projects that `configFile` references, the one that lists the file. If none does, its own. */
  projectFor(file: string, configFile: string): Tsconfig | undefined {
    const own = this.#read(configFile);
    return own?.references.map((each) => this.#read(each)).find((each) => each?.lists(file)) ?? own;
  }

  #read(file: string): Tsconfig | undefined {
    return getOrInsert(this.#byPath, file, () => readTsconfig(file));
  }
}

function readTsconfig(file: string): Tsconfig | undefined {
  if (!fs.existsSync(file)) return undefined;
  try {
    const config = parseTsconfig(file);
    const references = (config.references ?? []).map((each) => path.resolve(path.dirname(file), each.path));
    return {
      compilerOptions: config.compilerOptions ?? {},
      pathsFor: createPathsMatcher({ path: file, config }),
      // Unless it is told whether case counts, get-tsconfig finds out by writing a file.
      lists: createFilesMatcher({ path: file, config }, true),
      references: references.map((each) => (each.endsWith(".json") ? each : path.join(each, "tsconfig.json"))),
    };
  } catch {
    return UNREADABLE;
  }
}
