// Which JavaScript files are type-checked through JSDoc, by `checkJs` in the nearest tsconfig.json or jsconfig.json.
import path from "node:path";
import type { ResolverFactory } from "oxc-resolver";
import { languageOf } from "../../syntax/language.js";
import { readText } from "../files/encoding.js";
import { statOf } from "../files/paths.js";

interface Config {
  file: string;
  text: string;
  resolver?: ResolverFactory;
}

const CONFIG_NAMES = ["tsconfig.json", "jsconfig.json"];

export class CheckJs {
  readonly #nearest = new Map<string, Config[]>();

  async holdsFor(file: string): Promise<boolean> {
    if (languageOf(file).startsWith("ts")) return false;
    for (const config of this.#nearestTo(path.dirname(file))) if (await checks(config, file)) return true;
    return false;
  }

  /** A project's settings do not reach into its dependencies. */
  #nearestTo(folder: string): Config[] {
    let configs = this.#nearest.get(folder);
    if (configs) return configs;
    const parent = path.dirname(folder);
    configs = CONFIG_NAMES.flatMap((name) => readConfig(path.join(folder, name)) ?? []);
    if (configs.length === 0 && parent !== folder && path.basename(folder) !== "node_modules") {
      configs = this.#nearestTo(parent);
    }
    this.#nearest.set(folder, configs);
    return configs;
  }
}

function readConfig(file: string): Config | undefined {
  try {
    return statOf(file)?.isFile() ? { file, text: readText(file) } : undefined;
  } catch {
    return undefined;
  }
}

async function checks(config: Config, file: string): Promise<boolean> {
  // This spares most runs the loading of the resolver.
  if (!/"(?:checkJs|extends|references)"/.test(config.text)) return false;
  const { ResolverFactory } = await import("oxc-resolver");
  config.resolver ??= new ResolverFactory({ tsconfig: { configFile: config.file, references: "auto" } });
  try {
    return config.resolver.findTsconfigSync(file)?.tsconfig.compilerOptions.checkJs === true;
  } catch {
    // It may extend a file that is yet to be installed or generated.
    return /"checkJs"\s*:\s*true/.test(config.text);
  }
}
