// Rolldown's own minifier, run on a chunk as Rolldown will run it.
import { createRequire } from "node:module";
import path from "node:path";
import { pathToFileURL } from "node:url";
import { isObject, type JsonObject } from "../../project/json.js";
import type { Shipping } from "../build/chunk.js";
import type { OutputOptions } from "./types.js";

/** Vite and `rolldown/utils` both export it. */
interface Oxc {
  minify(filename: string, code: string, options: JsonObject): Promise<{ code: string; errors: { message: string }[] }>;
}

/** The extension tells the minifier whose the top level is. */
const FILENAME_OF_FORMAT: Record<string, string> = { es: "chunk.mjs", cjs: "chunk.cjs" };

/** `codegen` is that part of the settings, which Rolldown leaves out of `output`. */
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

export function manglesAllNames(minify: unknown): boolean {
  const keepNames = isObject(minify) && isObject(minify["mangle"]) && minify["mangle"]["keepNames"];
  return isObject(keepNames) && !keepNames["function"] && !keepNames["class"];
}

/** Rolldown reports its targets in a form that the minifier does not take back. */
function withTargets(compress: JsonObject): JsonObject {
  const targets = String(compress["target"] ?? "").split(",");
  const target = targets.filter((each) => each !== "" && each !== "es9999");
  return { ...compress, target: target.length > 0 ? target : "esnext" };
}

/** The project's copy is the one that runs the build. Ours is another where the package is linked. */
async function load(specifier: string, root: string): Promise<Oxc> {
  try {
    return (await import(pathToFileURL(createRequire(path.join(root, "package.json")).resolve(specifier)).href)) as Oxc;
  } catch {
    return (await import(specifier)) as Oxc;
  }
}
