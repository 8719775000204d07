// What one line of bundler configuration gains on the lodash-es bundle.
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import * as esbuild from "esbuild";
import * as vite from "vite";
import esbuildPlugin from "../../dist/plugins/esbuild.js";
import vitePlugin from "../../dist/plugins/vite.js";
import { corpusFolder, installModernPackages } from "../corpus.js";
import { change, count, table } from "../format.js";

export const defaultFiles = ["modern/lodash-es"];

const BUNDLERS = [
  {
    name: `Vite ${vite.version}`,
    plugin: vitePlugin,
    async build(entry, plugins) {
      const rolldownOptions = { input: entry, preserveEntrySignatures: "strict" };
      const build = { write: false, modulePreload: false, rolldownOptions };
      const { output } = await vite.build({ root: corpusFolder, configFile: false, logLevel: "warn", plugins, build });
      return output[0].code;
    },
  },
  {
    name: `esbuild ${esbuild.version}`,
    plugin: esbuildPlugin,
    async build(entry, plugins) {
      const options = { bundle: true, minify: true, format: "esm", write: false, tsconfigRaw: {} };
      const { outputFiles } = await esbuild.build({ entryPoints: [entry], plugins, ...options });
      return outputFiles[0].text;
    },
  },
];

export async function measure({ files }) {
  installModernPackages();
  const rows = [];
  for (const file of files.filter(({ entry }) => entry)) {
    const entry = join(corpusFolder, `entry-${file.name}.mjs`);
    writeFileSync(entry, file.entry);
    for (const { name, plugin, build } of BUNDLERS) {
      const gzipOf = async (plugins) => gzipSync(await build(entry, plugins), { level: 9 }).length;
      const [without, withPlugin] = [await gzipOf([]), await gzipOf([plugin()])];
      rows.push([file.id, name, count(without), count(withPlugin), change(withPlugin / without)]);
    }
  }
  return { text: table(["Bundle", "Bundler", "Gzip without", "with the plugin", "Change"], rows, 2) };
}
