// Lets a real bundler split a project, all in memory. Each function gives the text of each chunk by its file name, with
// `main.js` for the entry. `intercept` is given each chunk before any plugin, and gives the text to go on with.
import path from "node:path";
import commonjs from "@rollup/plugin-commonjs";
import * as esbuild from "esbuild";
import { rolldown } from "rolldown";
import { rollup } from "rollup";
import esbuildPlugin from "../../../dist/plugins/esbuild.js";
import rolldownPlugin from "../../../dist/plugins/rolldown.js";
import rollupPlugin from "../../../dist/plugins/rollup.js";

const ROOT = path.resolve("/project");

const idOf = (specifier) => path.join(ROOT, path.basename(specifier));
const sourceOf = ({ files }, id) => files[path.basename(id)]?.join("\n");

async function byEsbuild(project, { options, intercept, warn }) {
  const memory = {
    name: "memory",
    setup(build) {
      build.onResolve({ filter: /^\./ }, (found) => ({ path: idOf(found.path) }));
      build.onLoad({ filter: /js$/ }, (found) => ({ contents: sourceOf(project, found.path) }));
      build.onEnd(({ outputFiles = [] }) => {
        for (const file of outputFiles) file.contents = Buffer.from(intercept(path.basename(file.path), file.text));
      });
    },
  };
  const { outputFiles, warnings } = await esbuild.build({
    ...{ entryPoints: { main: `./${project.main}` }, outdir: ROOT, write: false, logLevel: "silent" },
    ...{ bundle: true, splitting: true, format: "esm", external: ["node:*"], minify: project.build.minify },
    plugins: [memory, ...(options ? [esbuildPlugin(options)] : [])],
  });
  for (const { pluginName, text } of warnings) if (pluginName) warn(text);
  return new Map(outputFiles.map((file) => [path.basename(file.path), file.text]));
}

function byRolldown(project, run) {
  const { minify, groups, isOrdered } = project.build;
  const output = {
    ...{ minify, strictExecutionOrder: isOrdered },
    codeSplitting: { includeDependenciesRecursively: isOrdered, groups: [{ name: (id) => groups[path.basename(id)] }] },
  };
  return generate(rolldown, [run.options && rolldownPlugin(run.options)], output, project, run);
}

function byRollup(project, run) {
  const { groups, isOrdered } = project.build;
  const plugins = [
    commonjs({ strictRequires: isOrdered || "auto", extensions: [".cjs"] }),
    run.options && rollupPlugin(run.options),
  ];
  return generate(rollup, plugins, { manualChunks: (id) => groups[path.basename(id)] }, project, run);
}

async function generate(bundler, plugins, output, project, { intercept, warn }) {
  const memory = {
    name: "memory",
    resolveId: (specifier) => (/^[./][^?]*$/.test(specifier) ? idOf(specifier) : null),
    load: (id) => (id.startsWith(ROOT) ? sourceOf(project, id) : null),
    renderChunk: { order: "pre", handler: (code, { fileName }) => intercept(fileName, code) },
  };
  const build = await bundler({
    input: { main: idOf(project.main) },
    external: ["node:os"],
    preserveEntrySignatures: project.build.signatures,
    onLog: (level, log) => level === "warn" && log.plugin === "inline-once" && warn(log.message),
    plugins: [memory, ...plugins],
  });
  try {
    const generated = await build.generate({ ...output, format: "esm", chunkFileNames: "[name].js" });
    return new Map(generated.output.map(({ fileName, code }) => [fileName, code]));
  } finally {
    await build.close();
  }
}

const BUNDLERS = { esbuild: byEsbuild, rolldown: byRolldown, rollup: byRollup };

/** Rollup may loop without end on a re-export in an import cycle. */
function hasReexports(files) {
  return Object.values(files).some((lines) => lines.some((line) => /^export .* from /.test(line)));
}

/** The settings of one build. Its `groups` force modules into chunks, which may then import each other. */
export function chooseSplitBuild(dice, { main, files }) {
  const grouped = dice.percent(35) ? Object.keys(files).filter((name) => name !== main && dice.percent(50)) : [];
  return {
    bundler: dice.pick([
      "esbuild",
      "esbuild",
      "rolldown",
      "rolldown",
      "rolldown",
      hasReexports(files) ? "rolldown" : "rollup",
    ]),
    minify: dice.percent(35),
    groups: Object.fromEntries(grouped.map((name) => [name, dice.pick(["one", "two"])])),
    isOrdered: dice.percent(30),
    signatures: dice.pick([false, "allow-extension"]),
    options: {
      ...dice.pick([{}, {}, { keepNames: false }, { all: true }, { wholeProgram: true }]),
      ...(dice.percent(8) && { exclude: dice.pick(["main*", "r0*", "one*", "chunk*"]) }),
    },
    // The verifier adds a quarter to the time, and the other fuzzers always run it.
    isVerified: dice.percent(20),
  };
}

/** `run` has `intercept`, `warn` for the plugin's warnings, and the plugin's `options`, without which it is left out. */
export function splitBundle(project, run) {
  return BUNDLERS[project.build.bundler](project, run);
}
