// One production build of an application. The plugin's options are JSON, and without them there is no plugin.
import { dirname } from "node:path";

const [bundler, entry, out, options] = process.argv.slice(2);
const plugins = options ? [(await import(`inline-once/${bundler}`)).default(JSON.parse(options))] : [];

if (bundler === "vite") {
  const rolldownOptions = { input: entry, output: { entryFileNames: "main.js" } };
  const build = { outDir: out, emptyOutDir: true, rolldownOptions };
  await (await import("vite")).build({ root: dirname(entry), configFile: false, logLevel: "error", plugins, build });
} else {
  const form = { bundle: true, minify: true, splitting: true, format: "esm", jsx: "automatic", legalComments: "none" };
  await (
    await import("esbuild")
  ).build({ ...form, entryPoints: { main: entry }, outdir: out, plugins, logLevel: "error" });
}
