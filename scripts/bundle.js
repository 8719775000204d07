// The last step of the build: joins modules into a few files in dist/bundle/, which is what the command line and the plugins
// run. Node takes about a millisecond for each module, and that is most of a small run.
import fs from "node:fs";
import { isBuiltin } from "node:module";
import path from "node:path";
import { build } from "rolldown";

/** As deep as dist/project/ and dist/plugins/, so that the URLs in those still hold. That of worker.js names a sibling. */
const dir = "dist/bundle";

/** The packages that most runs load. They go into the inliner's files, with all that they depend on. */
const JOINED = /^(?:acorn|astring|commander|eslint-scope|fastest-levenshtein|magic-string|picocolors|@jridgewell\/.*)$/;
const isPackage = (id) => !/^[./\0]|^[A-Z]:/.test(id);
const isLeftOut = (id, importer = "") => isBuiltin(id) || (isPackage(id) && !JOINED.test(id) && !packageOf(importer));
const packageOf = (file) => /^.*node_modules[\\/](?:@[^\\/]+[\\/])?[^\\/]+/.exec(file)?.[0];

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

async function bundle(name, entries, { format, plugins = [], external = isPackage }) {
  const extension = format === "cjs" ? "cjs" : "js";
  const { output } = await build({
    input: Object.fromEntries(Object.entries(entries).map(([entry, file]) => [entry, `./dist/${file}.js`])),
    platform: "node",
    external,
    plugins: [...plugins, escapeNonAscii],
    output: {
      dir,
      format,
      strict: true,
      entryFileNames: `[name].${extension}`,
      chunkFileNames: `${name}-[name]-[hash].${extension}`,
      comments: false,
    },
  });
  return output;
}

function licencesOf(chunks) {
  const folders = new Set(chunks.flatMap(({ moduleIds }) => moduleIds.flatMap((id) => packageOf(id) ?? [])));
  return [...folders].sort().map((folder) => {
    const read = (file) => fs.readFileSync(path.join(folder, file), "utf8");
    const { name, version, main } = JSON.parse(read("package.json"));
    const file = fs.readdirSync(folder).find((each) => /^licen[cs]e/i.test(each));
    // A package without such a file has its licence in the comment that it starts with.
    return `${name} ${version}\n\n${(file ? read(file) : /^\/\*([^]*?)\*\//.exec(read(main))[1]).trim()}\n`;
  });
}

fs.rmSync(dir, { recursive: true, force: true });
const inliner = await bundle(
  "inliner",
  { main: "cli/main", worker: "project/threads/worker", "plugin-tasks": "plugins/tasks/run" },
  { format: "cjs", external: isLeftOut },
);
fs.writeFileSync(`${dir}/worker.js`, 'export * from "./worker.cjs";\n');
fs.writeFileSync(`${dir}/LICENSES.txt`, licencesOf(inliner).join("\n\n"));

await bundle(
  "plugins",
  {
    ...Object.fromEntries(
      ["vite", "rollup", "rolldown", "webpack", "rspack", "esbuild"].map((each) => [each, `plugins/${each}`]),
    ),
    "plugin-loader": "plugins/webpack/loader",
  },
  { format: "es", plugins: [shareErrors] },
);
