// Runs Rolldown's minifier, oxc, on a chunk with the settings that Rolldown will use, to measure the size that will
// ship.
import { createRequire } from "node:module";
import path from "node:path";
import { pathToFileURL } from "node:url";
import { isObject, type JsonObject } from "../../project/json.js";
import type { Shipping } from "../build/chunk.js";
import type { OutputOptions } from "./types.js";

/** The minifier, as both Vite and `rolldown/utils` export it. */
interface Oxc {
  minify(filename: string, code: string, options: JsonObject): Promise<{ code: string; errors: { message: string }[] }>;
}

/** The extension tells the minifier whether top-level names are private to the file, and so may be changed. */
const FILENAME_OF_FORMAT: Record<string, string> = { es: "chunk.mjs", cjs: "chunk.cjs" };

/**
 * `codegen` is the setting `minify.codegen`, which Rolldown leaves out of `output`. `specifier` names the package with
 * the minifier.
 */
export function oxcShipping(output: OutputOptions, codegen: unknown, specifier: string, root: string): Shipping {
  const { minify, format } = output;
  if (!isObject(minify)) return { minifier: undefined, ship: async (code) => code };
  const { compress, mangle = false } = minify;
  const options = { ...minify, codegen, mangle, compress: isObject(compress) && withTargets(compress) };
  let loading: Promise<Oxc> | undefined;
  return {
    minifier: "oxc",
    async ship(code) {
      const oxc = await (loading ??= load(specifier, root));
      const result = await oxc.minify(FILENAME_OF_FORMAT[format] ?? "chunk.js", code, options);
      if (result.errors[0]) throw new Error(result.errors[0].message);
      return result.code;
    },
  };
}

/**
 * Whether Rolldown's minifier may change any name. A name in `reserved` stays, since something reads it, such as a tool
 * that collects the calls of `t("…")`.
 */
export function manglesAllNames({ minify, format }: OutputOptions): boolean {
  const { keepNames, toplevel, reserved = [] } = isObject(minify) && isObject(minify["mangle"]) ? minify["mangle"] : {};
  // The other formats put all code in a function.
  const keepsTopLevel = toplevel === false && format in FILENAME_OF_FORMAT;
  if (keepsTopLevel || [reserved].flat().length > 0) return false;
  return isObject(keepNames) && !keepNames["function"] && !keepNames["class"];
}

/** Rolldown gives its targets as one string, with "es9999" for the newest. The minifier wants a list, or "esnext". */
function withTargets(compress: JsonObject): JsonObject {
  const targets = String(compress["target"] ?? "").split(",");
  const target = targets.filter((each) => each !== "" && each !== "es9999");
  return { ...compress, target: target.length > 0 ? target : "esnext" };
}

/**
 * Loads the minifier's package, by preference the copy that the project resolves, since that runs the build. Where
 * inline-once is linked, it may resolve another copy itself.
 */
async function load(specifier: string, root: string): Promise<Oxc> {
  try {
    return (await import(pathToFileURL(createRequire(path.join(root, "package.json")).resolve(specifier)).href)) as Oxc;
  } catch {
    return (await import(specifier)) as Oxc;
  }
}
