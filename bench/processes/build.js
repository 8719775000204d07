// One production build of an application. The plugin's options are JSON, and without them there is no plugin.
import { dirname } from "node:path";

const [bundler, entry, out, options] = process.argv.slice(2);
const plugins = options ? [(await import(`inline-once/${bundler}`)).default(JSON.parse(options))] : [];

// What Vue's own plugin defines. Without these flags its developer tools would ship, and count as a gain.
const define = {
  __VUE_OPTIONS_API__: "true",
  __VUE_PROD_DEVTOOLS__: "false",
  __VUE_PROD_HYDRATION_MISMATCH_DETAILS__: "false",
};

if (bundler === "vite") {
  const rolldownOptions = { input: entry, output: { entryFileNames: "main.js" } };
  const build = { outDir: out, emptyOutDir: true, rolldownOptions };
  await (
    await import("vite")
  ).build({ root: dirname(entry), configFile: false, logLevel: "error", define, plugins, build });
} else {
  const form = { bundle: true, minify: true, splitting: true, format: "esm", jsx: "automatic", legalComments: "none" };
  await (
    await import("esbuild")
  ).build({ ...form, entryPoints: { main: entry }, outdir: out, define, plugins, logLevel: "error" });
}
