// What worker threads gain on a folder of many small files.
import { availableParallelism } from "node:os";
import { packageFolder } from "../corpus.js";
import { megabytes, seconds, table, times } from "../format.js";
import { cli, race, withPeakMemory } from "../timing.js";

export function measure({ runs }) {
  const input = packageFolder("date-fns");
  const command = (flags) => (folder) => withPeakMemory([cli, input, "--out", folder, "--no-copy", ...flags]);
  const jobCounts = new Set([1, 2, availableParallelism()]);
  const commands = [...jobCounts].map((jobs) => [`\`--jobs ${jobs}\``, command(["--jobs", `${jobs}`])]);
  const results = Object.entries(race({ ...Object.fromEntries(commands), default: command([]) }, runs));
  const [[, single]] = results;
  const rows = results.map(([name, result]) => [
    name,
    seconds(result.seconds),
    times(single.seconds / result.seconds),
    megabytes(result.peakBytes),
  ]);
  return { details: table(["Threads", "Time", "Speed-up", "Peak memory"], rows) };
}
