import { build } from "esbuild";
import inlineOnce from "inline-once/esbuild";

await build({
  entryPoints: ["src/handler.js"],
  outfile: "dist/index.mjs",
  bundle: true,
  minify: true,
  platform: "node",
  format: "esm",
  mainFields: ["module", "main"],
  // CommonJS dependencies load Node's own modules with `require`, which an ES module lacks.
  banner: { js: 'import { createRequire } from "node:module"; const require = createRequire(import.meta.url);' },
  plugins: [inlineOnce()],
});
