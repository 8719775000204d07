// Stores the bytecode of bundled files, in the form that src/project/bundled.ts reads.
import fs from "node:fs";
import v8 from "node:v8";
import { bundled, BYTECODE_FOLDER, compile } from "../dist/project/bundled.js";

export function storeBytecode(files) {
  const sources = files.map((file) => fs.readFileSync(bundled(file)));
  // V8 would leave each function until its first call. The flag is put back first, since bytecode records the flags.
  v8.setFlagsFromString("--no-lazy");
  const scripts = files.map((file, index) => compile(file, sources[index]));
  v8.setFlagsFromString("--lazy");

  fs.mkdirSync(bundled(BYTECODE_FOLDER));
  for (const [index, file] of files.entries()) {
    const stored = Buffer.concat([sources[index], scripts[index].createCachedData()]);
    fs.writeFileSync(bundled(`${BYTECODE_FOLDER}/${file}`), stored);
  }
}
