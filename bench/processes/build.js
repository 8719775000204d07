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

/** Some programs could load these, which are not installed. */
const OPTIONAL_PACKAGES = [
  /^(?:better-sqlite3|mariadb|mysql2?|oracledb|pg|pg-query-stream|sqlite3|tedious)(?:\/|$)/,
  "@aws-sdk/client-s3",
];

if (bundler === "vite") {
  const rolldownOptions = { input: entry, output: { entryFileNames: "main.js" } };
  const build = { outDir: out, emptyOutDir: true, rolldownOptions };
  await (
    await import("vite")
  ).build({ root: dirname(entry), configFile: false, logLevel: "error", define, plugins, build });
} else if (bundler === "rolldown") {
  const output = { file: `${out}/main.js`, format: "esm", minify: true, codeSplitting: false, comments: false };
  const transform = { define: { "process.env.NODE_ENV": '"production"' } };
  const { build } = await import("rolldown");
  await build({
    input: entry,
    platform: "node",
    external: OPTIONAL_PACKAGES,
    transform,
    plugins,
    logLevel: "silent",
    output,
  });
} else {
  const form = { bundle: true, minify: true, splitting: true, format: "esm", jsx: "automatic", legalComments: "none" };
  await (
    await import("esbuild")
  ).build({ ...form, entryPoints: { main: entry }, outdir: out, define, plugins, logLevel: "error" });
}
