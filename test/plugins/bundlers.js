// For each bundler, the text of a script that builds `src/main.js` into `dist/` as split ES modules with maps and
// hashed names. It takes `{ plugin, minify, settings, input }` as JSON, where `plugin` is our options or false, and
// `input` is for the bundlers that keep input and output options apart.
import fs from "node:fs";
import { Project } from "../cli/support.js";

const preamble = (entry) => `
  import inlineOnce from "inline-once/${entry}";
  const { plugin, minify, settings, input } = JSON.parse(process.argv[2]);
  const plugins = plugin ? [inlineOnce(plugin)] : [];
`;

const ROLLUP_OUTPUT = '{ dir: "dist", sourcemap: true, entryFileNames: "main-[hash].js", ...settings }';

const webpackScript = (entry, name) => `${preamble(entry)}
      import webpack from "${name}";
      const config = {
        mode: "production",
        target: "node20",
        entry: "./src/main.js",
        devtool: "source-map",
        output: { module: true, filename: "main-[contenthash].js", chunkFilename: "[name]-[contenthash].js" },
        experiments: { outputModule: true },
        optimization: { minimize: minify, realContentHash: false },
        plugins,
        ...settings,
      };
      const compiler = webpack(config);
      compiler.run((error, stats) => {
        if (error || stats.hasErrors()) throw error ?? new Error(stats.toString());
        if (stats.hasWarnings()) console.error(stats.toString("errors-warnings"));
        compiler.close(() => {});
      });`;

export const BUNDLERS = {
  vite: {
    packages: ["vite", "terser", "esbuild"],
    script: `${preamble("vite")}
      import { build } from "vite";
      const output = { entryFileNames: "main-[hash].js", ...settings };
      const rolldownOptions = { input: "src/main.js", ...input, output };
      await build({
        plugins,
        logLevel: "info",
        build: { minify, sourcemap: settings.sourcemap ?? true, assetsDir: "", modulePreload: false, rolldownOptions },
      });`,
  },
  rollup: {
    packages: ["rollup", "terser"],
    script: `${preamble("rollup")}
      import { rollup } from "rollup";
      const renderChunk = async (code) => (await import("terser")).minify(code, { module: true, sourceMap: true });
      if (minify) plugins.unshift({ name: "terser", renderChunk });
      await (await rollup({ input: "src/main.js", plugins, ...input })).write(${ROLLUP_OUTPUT});`,
  },
  rolldown: {
    packages: ["rolldown"],
    script: `${preamble("rolldown")}
      import { build } from "rolldown";
      await build({ input: "src/main.js", plugins, ...input, output: { minify, ...${ROLLUP_OUTPUT} } });`,
  },
  webpack: { packages: ["webpack"], script: webpackScript("webpack", "webpack") },
  rspack: { packages: ["@rspack/core"], script: webpackScript("rspack", "@rspack/core") },
  esbuild: {
    packages: ["esbuild"],
    script: `${preamble("esbuild")}
      import { build } from "esbuild";
      await build({
        entryPoints: ["src/main.js"],
        bundle: true,
        format: "esm",
        splitting: true,
        outdir: "dist",
        entryNames: "main-[hash]",
        sourcemap: true,
        minify,
        plugins,
        ...settings,
      });`,
  },
};

const RESULT_LINE = /^.*inline-once.* Inlined .*\n?/gm;
/** What Vite tells of its own progress. */
const PROGRESS = /^(?:vite v|transforming|✓|rendering|computing|dist\/).*\n?/gm;

export function projectFor(bundler, files) {
  const { packages, script } = BUNDLERS[bundler];
  return new Project({ "package.json": { type: "module" }, "build.js": script, ...files }).install(
    "inline-once",
    ...packages,
  );
}

/**
 * Gives the project, the plugin's `lines` of results, the `log` of all else that was printed, and the name and text of
 * the entry chunk. `preload` is a module that runs first.
 */
export function rebuild(project, { plugin = {}, minify = false, settings = {}, input = {}, preload } = {}) {
  fs.rmSync(project.path("dist"), { recursive: true, force: true });
  const env = { BUILD: JSON.stringify({ plugin, minify, settings, input }), NODE_ENV: "production", NO_COLOR: "1" };
  const printed = project.output(`node ${preload ? `--import ./${preload}` : ""} build.js "$BUILD" 2>&1`, { env });
  const log = printed.replace(RESULT_LINE, "").replace(PROGRESS, "").trim();
  const name = fs.readdirSync(project.path("dist")).find((each) => /^main.*js$/.test(each));
  const lines = printed.match(RESULT_LINE) ?? [];
  return { project, log, lines, entry: `dist/${name}`, code: project.read(`dist/${name}`) };
}

export function build(bundler, files, options) {
  return rebuild(projectFor(bundler, files), options);
}

/** What the program prints that a build has made. */
export function printedBy({ project, entry }) {
  return project.output(`node ${entry}`);
}
