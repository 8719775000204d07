// The command line has its process to itself, so it may tune V8. The library and the plugins never do.
import fs from "node:fs";
import path from "node:path";

/** Below this, little is optimised, and loading `node:v8` would only cost time. */
const SMALL_FILE_BYTES = 100_000;

/**
 * The inliner is many small functions over many shapes of node. Left alone, V8 spends as long on optimising those into
 * one another as they take to run, and gains nothing by it. Measured on Node 20, so later versions are left as they are.
 */
export async function tuneEngineFor(paths: readonly string[], cwd: string): Promise<void> {
  if (!process.versions.node.startsWith("20.") || paths.every((each) => isSmallFile(path.resolve(cwd, each)))) return;
  (await import("node:v8")).setFlagsFromString("--max-inlined-bytecode-size-cumulative=100");
}

function isSmallFile(file: string): boolean {
  try {
    const stats = fs.statSync(file);
    return stats.isFile() && stats.size < SMALL_FILE_BYTES;
  } catch {
    return false;
  }
}
