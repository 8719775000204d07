// Finds and loads the user's own minifiers.
import { OptionError } from "../../syntax/errors.js";
import { isInstalled, loadPackage, notInstalled } from "../packages.js";
import type { MinifierName } from "../types.js";
import { ADAPTERS, type Minify } from "./adapters.js";

/** The minifier that was named, or else all that are installed, quickest first. */
export function findMinifiers(name: MinifierName | undefined, cwd: string): MinifierName[] {
  const names = name ? [name] : (Object.keys(ADAPTERS) as MinifierName[]);
  const installed = names.filter((each) => specifierOf(each, cwd));
  if (installed.length > 0) return installed;
  if (name) throw notInstalled(`--minifier ${name}`, ADAPTERS[name].specifiers[0]);
  const packages = names.map((each) => ADAPTERS[each].specifiers[0]).join(", ");
  throw new OptionError(
    `--minify uses your project's own minifier, and none of ${packages} is installed. ` +
      "Install one, as with: npm install --save-dev esbuild",
  );
}

export async function loadMinifier(name: MinifierName, cwd: string): Promise<Minify> {
  const { specifiers, adapt } = ADAPTERS[name];
  return adapt(await loadPackage<never>(specifierOf(name, cwd) ?? specifiers[0], cwd));
}

function specifierOf(name: MinifierName, cwd: string): string | undefined {
  return ADAPTERS[name].specifiers.find((specifier) => isInstalled(specifier, cwd));
}
