// What a library ships once its source folder has been rewritten, and then bundled and minified by Rolldown.
import { cpSync, rmSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { build } from "rolldown";
import { corpusFolder, packageFolder, unpackedOrigin } from "../corpus.js";
import { change, count, geometricMean, range, table } from "../format.js";
import { cli, runNode } from "../timing.js";

/** The packages of the corpus that come with their sources, each with its entry in `src`. */
const ENTRIES = {
  "classic/moment": "moment.js",
  "classic/three": "Three.js",
  "modern/rxjs": "index.ts",
  "modern/zod": "index.ts",
};

export const fixedFiles = Object.keys(ENTRIES);

export async function measure({ files }) {
  const results = [];
  for (const file of files) {
    const [name, entry] = [file.name, ENTRIES[file.id]];
    const [input, out] = ["sources", "rewritten"].map((folder) => join(corpusFolder, "built", folder));
    for (const folder of [input, out]) rmSync(folder, { recursive: true, force: true });
    cpSync(join(file.origin ? unpackedOrigin(file) : packageFolder(name), "src"), input, {
      recursive: true,
      filter: (path) => !/tests$|\.json$/.test(path),
    });
    runNode([cli, input, "--out", out, "--no-config"]);
    results.push({ name, before: await gzipOf(join(input, entry)), after: await gzipOf(join(out, entry)) });
  }
  const ratios = results.map(({ before, after }) => after / before);
  const rows = results.map(({ name, before, after }) => [name, count(before), count(after), change(after / before)]);
  return {
    text: table(
      ["Libraries", "Gzip", "Range"],
      [[count(ratios.length), change(geometricMean(ratios)), range(ratios)]],
      0,
    ),
    details: table(["Library", "Gzip", "with us", "change"], rows),
  };
}

async function gzipOf(input) {
  // rxjs passes on types as if they were values.
  const options = {
    input,
    shimMissingExports: true,
    external: /^[a-z]/,
    tsconfig: false,
    logLevel: "silent",
    write: false,
  };
  const { output } = await build({ ...options, output: { minify: true, comments: false } });
  return gzipSync(output[0].code, { level: 9 }).length;
}
