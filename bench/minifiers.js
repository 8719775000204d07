// Each minifier at its default settings with comments off, and the sizes of what it gives.
import { createHash } from "node:crypto";
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { brotliCompressSync, gzipSync } from "node:zlib";
import { corpusFolder, writeWhole } from "./corpus.js";

const MINIFIERS = {
  esbuild: {
    package: "esbuild",
    run: ({ transform }, code, module) =>
      transform(code, { minify: true, legalComments: "none", ...(module && { format: "esm" }) }),
  },
  oxc: {
    package: "oxc-minify",
    run: ({ minify }, code, module) => minify(module ? "input.mjs" : "input.js", code, { module }),
  },
  swc: {
    package: "@swc/core",
    run: ({ minify }, code, module) =>
      minify(code, { compress: true, mangle: true, module, format: { comments: false } }),
  },
  terser: {
    package: "terser",
    run: ({ minify }, code, module) => minify(code, { module, format: { comments: false } }),
  },
  "uglify-js": {
    package: "uglify-js",
    run: ({ default: uglify }, code, module) => uglify.minify(code, { module }),
  },
};

export const minifierNames = Object.keys(MINIFIERS);

export function minifierVersion(name) {
  const manifest = new URL(`../node_modules/${MINIFIERS[name].package}/package.json`, import.meta.url);
  return JSON.parse(readFileSync(manifest, "utf8")).version;
}

/** The bytes of `code`, a version of `file`: `minified`, and after that `gzip` and `brotli`. */
export async function measureSizes(name, file, code) {
  const { package: specifier, run } = MINIFIERS[name];
  const isModule = file.set === "modern";
  const { zlib, brotli } = process.versions;
  // `run` is in the key for the settings that it holds.
  const key = createHash("sha256").update([run, isModule, zlib, brotli, code].join("\0")).digest("hex");
  const cached = join(corpusFolder, "sizes", `${name}@${minifierVersion(name)}`, `${key}.json`);
  if (existsSync(cached)) return JSON.parse(readFileSync(cached, "utf8"));

  console.error(`minifying ${file.id} with ${name}`);
  const result = await run(await import(specifier), code, isModule);
  const problem = result.error ?? result.errors?.[0];
  if (problem) throw new Error(`${name} failed on ${file.id}: ${problem.message}`);
  const bytes = Buffer.from(result.code);
  const sizes = {
    minified: bytes.length,
    gzip: gzipSync(bytes, { level: 9 }).length,
    brotli: brotliCompressSync(bytes).length,
  };
  writeWhole(cached, JSON.stringify(sizes));
  return sizes;
}
