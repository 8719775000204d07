// Packages of many small modules, rewritten as folders: do they answer as before, and how large are bundles of them?
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { gzipSync } from "node:zlib";
import { build } from "esbuild";
import { packageFolder } from "../corpus.js";
import { change, count, geometricMean, megabytes, seconds, table } from "../format.js";
import { askDateFns, askLodash } from "../questions.js";
import { cli, runNode, withPeakMemory } from "../timing.js";

const PACKAGES = [
  { name: "lodash-es", main: "lodash.js", ask: (api) => askLodash(api.default) },
  { name: "date-fns", main: "index.js", ask: askDateFns },
];
const GENERATED_FILES = [1_000, 10_000];

export async function measure() {
  const scratch = mkdtempSync(join(tmpdir(), "inline-once-bench-"));
  try {
    const problems = [];
    const rows = [];
    for (const each of PACKAGES) rows.push(...(await measurePackage(each, scratch, problems)));
    const head = ["Package", "Flags", "Different answers", "Whole API", "gzip", "One function", "gzip", "Larger"];
    const growth = GENERATED_FILES.flatMap((files) => measureGenerated(files, scratch));
    const details = table(["Files", "Flags", "Time", "Peak memory"], growth, 2);
    return { text: table(head, rows, 2), details, problems };
  } finally {
    rmSync(scratch, { recursive: true });
  }
}

async function measurePackage({ name, main, ask }, scratch, problems) {
  const input = packageFolder(name);
  const load = (folder) => import(pathToFileURL(join(folder, main)));
  const api = await load(input);
  const names = Object.keys(api).filter((each) => each !== "default");
  const [expected, before] = [ask(api), await bundleSizes(join(input, main), names)];
  const rows = [];
  for (const [label, flags] of [
    ["`--no-cross-module`", ["--no-cross-module"]],
    ["default", []],
    ["`--entry`", ["--entry", join(input, main)]],
  ]) {
    const out = join(scratch, `${name}-${rows.length}`);
    runNode([cli, input, "--out", out, ...flags]);
    const actual = ask(await load(out));
    const wrong = [...new Set([...expected.keys(), ...actual.keys()])].filter(
      (key) => actual.get(key) !== expected.get(key),
    );
    for (const key of wrong.slice(0, 3))
      problems.push(`${name}, ${label}: ${key} was ${expected.get(key)}, is ${actual.get(key)}`);

    const after = await bundleSizes(join(out, main), names);
    const ratio = (each, measure) => after.get(each)[measure] / before.get(each)[measure];
    const mean = (measure) => geometricMean(names.map((each) => ratio(each, measure)));
    const larger = ["*", ...names].filter((each) => ratio(each, "raw") > 1);
    for (const each of larger)
      problems.push(
        `${name}, ${label}: a bundle of ${each} is ${after.get(each).raw - before.get(each).raw} bytes larger`,
      );
    const sizes = [ratio("*", "raw"), ratio("*", "gzip"), mean("raw"), mean("gzip")].map(change);
    rows.push([
      name,
      label,
      `${wrong.length} of ${count(expected.size)}`,
      ...sizes,
      `${larger.length} of ${names.length + 1}`,
    ]);
  }
  return rows;
}

/** By name, the sizes of a minified bundle of that export alone. `*` is one of them all. */
async function bundleSizes(main, names) {
  const entries = ["*", ...names];
  const entryPlugin = {
    name: "entries",
    setup(bundler) {
      bundler.onResolve({ filter: /^entry:/ }, ({ path }) => ({
        path: path.slice("entry:".length),
        namespace: "entry",
      }));
      bundler.onLoad({ filter: /./, namespace: "entry" }, ({ path }) => ({
        contents: `export ${path === "0" ? "*" : `{ ${entries[path]} }`} from ${JSON.stringify(main)};`,
        resolveDir: tmpdir(),
      }));
    },
  };
  const { outputFiles } = await build({
    entryPoints: entries.map((_, index) => ({ in: `entry:${index}`, out: `${index}` })),
    plugins: [entryPlugin],
    outdir: "bundles",
    ...{
      bundle: true,
      minify: true,
      format: "esm",
      legalComments: "none",
      tsconfigRaw: {},
      write: false,
      logLevel: "error",
    },
  });
  return new Map(
    outputFiles.map(({ path, contents }) => [
      entries[Number(/(\d+)\.js$/.exec(path)[1])],
      { raw: contents.length, gzip: gzipSync(contents, { level: 9 }).length },
    ]),
  );
}

/** A tree of modules, each of which takes a constant, an accessor and a function that is used once from two others. */
function measureGenerated(files, scratch) {
  const input = join(scratch, `generated-${files}`);
  mkdirSync(input);
  for (let index = 0; index < files; index++) {
    const children = [2 * index + 1, 2 * index + 2].filter((child) => child < files);
    const lines = [
      ...children.map((n) => `import { SIZE${n}, nameOf${n}, run${n} } from "./${n}.mjs";`),
      `const seen = new Set();`,
      `export const SIZE${index} = ${index};`,
      `export const nameOf${index} = (item) => item.name;`,
      `export function run${index}(item) {`,
      `  seen.add(item);`,
      ...children.map((n) => `  run${n}({ name: nameOf${n}(item), size: SIZE${n} });`),
      `}`,
    ];
    writeFileSync(join(input, `${index}.mjs`), `${lines.join("\n")}\n`);
  }
  return [[], ["--entry", join(input, "0.mjs")]].map((flags) => {
    const run = runNode(withPeakMemory([cli, input, "--out", `${input}-${flags.length}`, ...flags]));
    return [count(files), flags.length > 0 ? "`--entry`" : "default", seconds(run.seconds), megabytes(run.peakBytes)];
  });
}
