// The last step of the build: joins modules into a few files in dist/bundle/, which is what the command line and the plugins
// run. Node takes about a millisecond for each module, and that is most of a small run.
import { rmSync } from "node:fs";
import { build } from "rolldown";

/** Node loads these several times faster through `require`, as it need not go through all their exports. */
const REQUIRED = /^(?:commander|eslint-scope|fastest-levenshtein|picocolors|node:fs)$/;
const PREFIX = "\0required:";

const requirePackages = {
  name: "require-packages",
  resolveId(id, _, { kind }) {
    if (kind === "import-statement" && REQUIRED.test(id)) return PREFIX + id;
    return /^\.|^\/|^[A-Z]:/.test(id) ? undefined : { id, external: true };
  },
  load: (id) => (id.startsWith(PREFIX) ? `module.exports = require("${id.slice(PREFIX.length)}");` : undefined),
};

/** One character beyond ASCII doubles the size of a file in memory, and the time that it takes to decode. */
const escapeNonAscii = {
  name: "escape-non-ascii",
  generateBundle(_, chunks) {
    const escape = (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`;
    for (const chunk of Object.values(chunks)) chunk.code = chunk.code.replace(/[\u0080-\uffff]/g, escape);
  },
};

/** The errors that a plugin throws are of the classes that the library exports. */
const shareErrors = {
  name: "share-errors",
  resolveId: (id) =>
    id.endsWith("/syntax/errors.js") ? { id: "../syntax/errors.js", external: "absolute" } : undefined,
};

/** As deep as dist/project/ and dist/plugins/, so that the URLs in those still hold. That of worker.js names a sibling. */
const dir = "dist/bundle";

async function bundle(name, entries, plugins = []) {
  await build({
    input: Object.fromEntries(Object.entries(entries).map(([entry, file]) => [entry, `./dist/${file}.js`])),
    platform: "node",
    plugins: [...plugins, requirePackages, escapeNonAscii],
    output: { dir, chunkFileNames: `${name}-[name]-[hash].js`, comments: false },
  });
}

rmSync(dir, { recursive: true, force: true });
await bundle("inliner", {
  main: "cli/main",
  worker: "project/threads/worker",
  "plugin-tasks": "plugins/tasks/run",
  "plugin-worker": "plugins/threads/worker",
});
await bundle("host", { "plugin-host": "plugins/threads/host" });
await bundle(
  "plugins",
  {
    ...Object.fromEntries(
      ["vite", "rollup", "rolldown", "webpack", "rspack", "esbuild"].map((each) => [each, `plugins/${each}`]),
    ),
    "plugin-loader": "plugins/webpack/loader",
  },
  [shareErrors],
);
