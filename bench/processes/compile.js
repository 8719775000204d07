// Checks and compiles a folder with a given typescript.js, and prints a digest of all that it emits and reports.
import { createHash } from "node:crypto";
import { createRequire } from "node:module";
import { join } from "node:path";

const [compiler, libFolder, sources] = process.argv.slice(2);
const ts = createRequire(import.meta.url)(compiler);

// An old target, so that the transformers have work to do.
const options = {
  target: ts.ScriptTarget.ES5,
  lib: ["lib.esnext.d.ts", "lib.dom.d.ts"],
  types: [],
  strict: true,
  downlevelIteration: true,
  declaration: true,
  sourceMap: true,
};
const host = {
  ...ts.createCompilerHost(options),
  getDefaultLibLocation: () => libFolder,
  getDefaultLibFileName: () => join(libFolder, "lib.d.ts"),
};
const program = ts.createProgram(ts.sys.readDirectory(sources, [".ts"]), options, host);

const digest = createHash("sha256");
let files = 0;
digest.update(ts.formatDiagnostics(ts.getPreEmitDiagnostics(program), host));
program.emit(undefined, (name, text) => {
  files++;
  digest.update(`${name}\0${text}\0`);
});
console.log(JSON.stringify({ files, digest: digest.digest("hex") }));
