// Loads the files that scripts/bundle.js makes. Compiling them is most of a small run, so the build leaves their bytecode
// beside them, for the Node that it ran on.
import { createRequire } from "node:module";
import type * as Fs from "node:fs";
import { fileURLToPath } from "node:url";
import { Script } from "node:vm";

/** The path is right from within such a file too. */
export function bundled(file: string): string {
  return fileURLToPath(new URL(`../bundle/${file}`, import.meta.url));
}

/** V8 checks that bytecode is of its own version and flags, but not of its own machine. */
export const BYTECODE_FOLDER = `bytecode-${process.versions.v8}-${process.platform}-${process.arch}`;

const load = createRequire(bundled("main.cjs"));
// An `import` would go through all its exports, and load the streams.
const fs = load("node:fs") as typeof Fs;

interface Module {
  exports: unknown;
}

const modules = new Map<string, Module>();

/** Gives the exports of a CommonJS file of the bundle. */
export function loadBundled(file: string): unknown {
  return fs.existsSync(bundled(BYTECODE_FOLDER)) ? loadWithBytecode(`./${file}`) : load(`./${file}`);
}

function loadWithBytecode(specifier: string): unknown {
  if (!specifier.startsWith("./") || !fs.existsSync(bundled(`${BYTECODE_FOLDER}/${specifier}`))) return load(specifier);
  let module = modules.get(specifier);
  if (!module) {
    modules.set(specifier, (module = { exports: {} }));
    const source = fs.readFileSync(bundled(specifier));
    const run = compile(specifier, source, bytecodeOf(specifier, source)).runInThisContext() as (
      ...inputs: unknown[]
    ) => void;
    run(module.exports, loadWithBytecode, module, bundled(specifier));
  }
  return module.exports;
}

/** V8 compiles the source where it cannot use the bytecode. */
export function compile(file: string, source: Buffer, cachedData?: Buffer): Script {
  const code = `(function (exports, require, module, __filename) {${source.toString()}\n})`;
  return new Script(code, { filename: bundled(file), cachedData });
}

/** Bytecode is stored behind its source, since V8 would take it for any other of the same length, as a patch may be. */
function bytecodeOf(file: string, source: Buffer): Buffer | undefined {
  const stored = fs.readFileSync(bundled(`${BYTECODE_FOLDER}/${file}`));
  return source.equals(stored.subarray(0, source.length)) ? stored.subarray(source.length) : undefined;
}
