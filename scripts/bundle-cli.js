// The last step of the build: joins the modules of the command line into a few files in dist/bundle/, which is what
// bin/inline-once.js runs. Node takes about a millisecond for each module, and that is most of a small run.
// The plugins load the inliner from there too.
import { rmSync } from "node:fs";
import { build } from "esbuild";

/** Node loads these several times faster through `require`, as it need not scan them for their exports. */
const COMMONJS_PACKAGES = /^(commander|eslint-scope|fastest-levenshtein|picocolors)$/;

const requireCommonJs = {
  name: "require-commonjs",
  setup(bundler) {
    bundler.onResolve({ filter: COMMONJS_PACKAGES }, ({ path, kind }) =>
      kind === "require-call" ? { path, external: true } : { path, namespace: "commonjs" },
    );
    bundler.onLoad({ filter: /./, namespace: "commonjs" }, ({ path }) => ({
      contents: `module.exports = require("${path}");`,
    }));
  },
};

// As deep as dist/project/, so that the URL of package.json still holds. That of worker.js names a sibling.
const outdir = "dist/bundle";

rmSync(outdir, { recursive: true, force: true });
await build({
  entryPoints: {
    main: "dist/cli/main.js",
    worker: "dist/project/threads/worker.js",
    "plugin-tasks": "dist/plugins/tasks/run.js",
    "plugin-worker": "dist/plugins/threads/worker.js",
  },
  outdir,
  bundle: true,
  splitting: true,
  format: "esm",
  platform: "node",
  packages: "external",
  banner: {
    js: 'import { createRequire as requireFrom } from "node:module";\nconst require = requireFrom(import.meta.url);',
  },
  plugins: [requireCommonJs],
});
