// The command line has its process to itself, so it may tune V8. The library and the plugins leave their caller's alone.
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { hasFewCores, tuneV8 } from "../project/threads/engine.js";

/** Below this, little is optimised, and loading `node:v8` would only cost time. */
const SMALL_FILE_BYTES = 100_000;
/** Linux then gives each a tenth of the main thread's share. With less, they would starve on a busy machine. */
const BACKGROUND_NICENESS = 10;

export function tuneEngineFor(paths: readonly string[], cwd: string): void {
  if (paths.every((each) => isSmallFile(path.resolve(cwd, each)))) return;
  if (process.platform === "linux" && hasFewCores()) lowerPriorityOfOtherThreads();
  tuneV8();
}

/** The number of V8's threads is fixed at the start. Those of the inliner start later, with the main thread's priority. */
function lowerPriorityOfOtherThreads(): void {
  try {
    const niceness = Math.min(os.getPriority() + BACKGROUND_NICENESS, os.constants.priority.PRIORITY_LOW);
    const threads = fs.readdirSync("/proc/self/task").map(Number);
    // Under the /proc of another namespace, these numbers would be those of other processes.
    if (!threads.includes(process.pid)) return;
    for (const thread of threads) if (thread !== process.pid) os.setPriority(thread, niceness);
  } catch {
    // A sandbox may allow neither, which only costs time.
  }
}

function isSmallFile(file: string): boolean {
  try {
    const stats = fs.statSync(file);
    return stats.isFile() && stats.size < SMALL_FILE_BYTES;
  } catch {
    return false;
  }
}
