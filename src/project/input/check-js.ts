// Which JavaScript files are type-checked through JSDoc, by `checkJs` in the nearest tsconfig.json or jsconfig.json.
import path from "node:path";
import type { Tsconfigs } from "../../modules/graph/tsconfig.js";
import { getOrInsert } from "../../syntax/collections.js";
import { languageOf } from "../../syntax/language.js";
import { statOf } from "../files/paths.js";
import { readTextOrEmpty } from "../files/read.js";

interface Config {
  file: string;
  text: string;
}

const CONFIG_NAMES = ["tsconfig.json", "jsconfig.json"];

export class CheckJs {
  readonly #nearest = new Map<string, Config[]>();
  #tsconfigs: Tsconfigs | undefined;

  async holdsFor(file: string): Promise<boolean> {
    if (languageOf(file).startsWith("ts")) return false;
    for (const config of this.#nearestTo(path.dirname(file))) if (await this.#checks(config, file)) return true;
    return false;
  }

  async #checks(config: Config, file: string): Promise<boolean> {
    // Without these keys the answer is no, and most runs need not load get-tsconfig.
    if (!/"(?:checkJs|extends|references)"/.test(config.text)) return false;
    this.#tsconfigs ??= new (await import("../../modules/graph/tsconfig.js")).Tsconfigs();
    const checkJs = this.#tsconfigs.projectFor(file, config.file)?.compilerOptions.checkJs;
    // Where the settings cannot be read in full, as when they extend a file that is not there yet, the text decides.
    return checkJs ?? /^(?!\s*\/\/).*"checkJs"\s*:\s*true/m.test(config.text);
  }

  /**
   * The nearest config files above a folder. The search ends at node_modules, where a project's settings do not apply.
   */
  #nearestTo(folder: string): Config[] {
    return getOrInsert(this.#nearest, folder, () => {
      const files = CONFIG_NAMES.map((name) => path.join(folder, name)).filter((file) => statOf(file)?.isFile());
      const parent = path.dirname(folder);
      const goesOn = files.length === 0 && parent !== folder && path.basename(folder) !== "node_modules";
      return goesOn ? this.#nearestTo(parent) : files.map((file) => ({ file, text: readTextOrEmpty(file) }));
    });
  }
}
