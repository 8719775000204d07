// The ways in which real bundlers turn a graph into one file. Each gives its text and what kind of source it is.
import commonjs from "@rollup/plugin-commonjs";
import * as esbuild from "esbuild";
import { rolldown } from "rolldown";
import { rollup } from "rollup";
import { minify as terser } from "terser";

async function byEsbuild(input, { format, minify, keepNames }) {
  const options = { entryPoints: [input], bundle: true, write: false, logLevel: "silent", format, minify };
  return (await esbuild.build({ ...options, keepNames })).outputFiles[0].text;
}

async function byRolldown(input, { format, minify, keepNames }) {
  // The default of `sourcemapIgnoreList` is a regular expression, which Rolldown does not know as one under Jest.
  const output = { format, minify, keepNames, codeSplitting: false, sourcemapIgnoreList: false };
  return generate(await rolldown({ input, logLevel: "silent" }), output);
}

async function byRollup(input, { format, minify, strictRequires }) {
  const build = await rollup({
    input,
    logLevel: "silent",
    plugins: [commonjs({ strictRequires, extensions: [".cjs"] })],
  });
  const code = await generate(build, { format, inlineDynamicImports: true });
  if (minify === "terser") return (await terser(code, { module: format === "esm" })).code;
  return minify
    ? (await esbuild.transform(code, { minify, format: format === "esm" ? format : undefined })).code
    : code;
}

async function generate(build, options) {
  try {
    return (await build.generate(options)).output[0].code;
  } finally {
    await build.close();
  }
}

const BUNDLERS = { esbuild: byEsbuild, rolldown: byRolldown, rollup: byRollup };

/** One build by each bundler. */
export function chooseBuilds(dice) {
  return Object.keys(BUNDLERS).map((bundler) => ({
    bundler,
    format: dice.pick(["esm", "esm", "iife", "cjs"]),
    minify: dice.percent(50) && (bundler === "rollup" ? dice.pick([true, "terser"]) : true),
    ...(bundler !== "rollup" && { keepNames: dice.percent(25) }),
    ...(bundler === "rollup" && { strictRequires: dice.pick([true, true, "auto"]) }),
  }));
}

export function bundle(input, build) {
  return BUNDLERS[build.bundler](input, build);
}
