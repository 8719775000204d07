// Whole Node processes: how long they take, and the most memory they hold.
import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

const pathOf = (relative) => fileURLToPath(new URL(relative, import.meta.url));

export const cli = pathOf("../bin/inline-once.js");
export const script = (name) => pathOf(`processes/${name}`);

/** Runs `node ...args` in the project's root, where the minifiers are installed. */
export function runNode(args) {
  const started = performance.now();
  const options = { cwd: pathOf(".."), encoding: "utf8", stdio: ["ignore", "pipe", "pipe", "pipe"] };
  const { status, error, output } = spawnSync(process.execPath, args, { ...options, maxBuffer: Infinity });
  if (status !== 0) throw new Error(`node ${args.join(" ")} failed:\n${error?.message ?? output[2]}`);
  return { seconds: (performance.now() - started) / 1000, stdout: output[1], peakBytes: Number(output[3]) };
}

/** Makes `runNode` learn the `peakBytes`, which costs a little time. */
export const withPeakMemory = (args) => ["--require", script("peak-memory.cjs"), ...args];

/**
 * Runs each of `commands`, a function from an empty folder to Node's arguments, and gives its fastest run.
 * They take turns, so a busy spell of the machine falls on all of them, and it can only ever add time.
 */
export function race(commands, runs) {
  const best = {};
  for (let round = 0; round < runs; round++) {
    for (const [name, command] of Object.entries(commands)) {
      const result = inScratchFolder((folder) => runNode(command(folder)));
      if (!best[name] || result.seconds < best[name].seconds) best[name] = result;
    }
  }
  return best;
}

/** Runs a command and its baseline in turn, and gives the pair whose ratio of times is the median. */
export function medianOfPairs(command, baselineCommand, runs) {
  const pairs = Array.from({ length: runs }, () => {
    const [result, baseline] = [command, baselineCommand].map((each) =>
      inScratchFolder((folder) => runNode(each(folder))),
    );
    return { result, baseline, ratio: result.seconds / baseline.seconds };
  });
  return pairs.sort((a, b) => a.ratio - b.ratio)[runs >> 1];
}

export function inScratchFolder(use) {
  const folder = mkdtempSync(join(tmpdir(), "inline-once-bench-"));
  try {
    return use(folder);
  } finally {
    rmSync(folder, { recursive: true });
  }
}
