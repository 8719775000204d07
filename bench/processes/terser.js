// Minifies a file into a folder with terser, with a source map if asked.
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { minify } from "terser";

const [path, folder, flag] = process.argv.slice(2);
const options = { module: path.endsWith(".mjs"), sourceMap: flag === "--source-map" };
const { code, map } = await minify(readFileSync(path, "utf8"), options);
writeFileSync(join(folder, "out.js"), code);
if (map) writeFileSync(join(folder, "out.js.map"), map);
