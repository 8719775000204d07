// The command line has its process to itself, so it may set V8's flags. The library and the plugins leave their
// caller's alone.
import { createRequire } from "node:module";
import path from "node:path";
import type * as V8 from "node:v8";
import { statOf } from "../project/files/paths.js";
import { V8_FLAGS } from "../project/threads/v8-flags.js";

/** For a file below this size V8 optimises little, and loading `node:v8` would only cost time. */
const SMALL_FILE_BYTES = 100_000;

export function tuneEngineFor(paths: readonly string[], cwd: string): void {
  if (V8_FLAGS.length === 0 || paths.every((each) => isSmallFile(path.resolve(cwd, each)))) return;
  (createRequire(import.meta.url)("node:v8") as typeof V8).setFlagsFromString(V8_FLAGS.join(" "));
}

function isSmallFile(file: string): boolean {
  const stats = statOf(file);
  return stats !== undefined && stats.isFile() && stats.size < SMALL_FILE_BYTES;
}
