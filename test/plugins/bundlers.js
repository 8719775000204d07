// For each bundler, the text of a script that builds `src/main.js` into `dist/` as split ES modules with maps and
// hashed names. It takes `{ plugin, minify, settings }` as JSON, where `plugin` is our options or false.
import fs from "node:fs";
import { Project } from "../cli/support.js";

const preamble = (entry) => `
  import inlineOnce from "inline-once/${entry}";
  const { plugin, minify, settings } = JSON.parse(process.argv[2]);
  const plugins = plugin ? [inlineOnce(plugin)] : [];
`;

const ROLLUP_OUTPUT = '{ dir: "dist", sourcemap: true, entryFileNames: "main-[hash].js", ...settings }';

export const BUNDLERS = {
  vite: {
    packages: ["vite", "terser", "esbuild"],
    script: `${preamble("vite")}
      import { build } from "vite";
      const rolldownOptions = { input: "src/main.js", output: { entryFileNames: "main-[hash].js", ...settings } };
      await build({
        plugins,
        logLevel: "warn",
        build: { minify, sourcemap: true, assetsDir: "", modulePreload: false, rolldownOptions },
      });`,
  },
  rollup: {
    packages: ["rollup", "terser"],
    script: `${preamble("rollup")}
      import { rollup } from "rollup";
      const renderChunk = async (code) => (await import("terser")).minify(code, { module: true, sourceMap: true });
      if (minify) plugins.unshift({ name: "terser", renderChunk });
      await (await rollup({ input: "src/main.js", plugins })).write(${ROLLUP_OUTPUT});`,
  },
  rolldown: {
    packages: ["rolldown"],
    script: `${preamble("rollup")}
      import { build } from "rolldown";
      await build({ input: "src/main.js", plugins, output: { minify, ...${ROLLUP_OUTPUT} } });`,
  },
  webpack: {
    packages: ["webpack"],
    script: `${preamble("webpack")}
      import webpack from "webpack";
      const config = {
        mode: "production",
        target: "node20",
        entry: "./src/main.js",
        devtool: "source-map",
        output: { module: true, filename: "main-[contenthash].js", chunkFilename: "[contenthash].js" },
        experiments: { outputModule: true },
        optimization: { minimize: minify, realContentHash: false },
        plugins,
        ...settings,
      };
      webpack(config, (error, stats) => {
        if (error || stats.hasErrors()) throw error ?? new Error(stats.toString());
        if (stats.hasWarnings()) console.error(stats.toString("errors-warnings"));
      });`,
  },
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

/** Builds `files`, and gives the project, what the bundler printed, and the name and text of the entry chunk. */
export function build(bundler, files, { plugin = {}, minify = false, settings = {} } = {}) {
  const { packages, script } = BUNDLERS[bundler];
  const project = new Project({ "package.json": { type: "module" }, "build.js": script, ...files });
  project.install("inline-once", ...packages);
  const env = { BUILD: JSON.stringify({ plugin, minify, settings }), NODE_ENV: "production", NO_COLOR: "1" };
  const log = project.output('node build.js "$BUILD" 2>&1', { env }).trim();
  const name = fs.readdirSync(project.path("dist")).find((each) => /^main.*js$/.test(each));
  return { project, log, entry: `dist/${name}`, code: project.read(`dist/${name}`) };
}
