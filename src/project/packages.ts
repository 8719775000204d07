// Loads the user's own minifiers and bundlers, resolved from their project and not from this package.
import { createRequire } from "node:module";
import path from "node:path";
import { pathToFileURL } from "node:url";
import { OptionError } from "../syntax/errors.js";
import { causeOf, unlessThrown } from "./diagnostic.js";

export function isInstalled(specifier: string, cwd: string): boolean {
  return unlessThrown(() => resolve(specifier, cwd)) !== undefined;
}

export async function loadPackage<Exports>(specifier: string, cwd: string): Promise<Exports> {
  try {
    const loaded = (await import(pathToFileURL(resolve(specifier, cwd)).href)) as { default?: unknown };
    return (loaded.default ?? loaded) as Exports;
  } catch (error) {
    throw new OptionError(`Cannot load ${specifier}: ${causeOf(error)}. Try installing it again.`);
  }
}

export function notInstalled(flag: string, packageName: string): OptionError {
  return new OptionError(
    `${flag} uses your project's own ${packageName}, which is not installed. ` +
      `Install it with: npm install --save-dev ${packageName}`,
  );
}

function resolve(specifier: string, cwd: string): string {
  return createRequire(path.join(cwd, "package.json")).resolve(specifier);
}
