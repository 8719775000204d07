// Our time and memory on large files, beside a bare parse and terser.
import { megabytes, seconds, table, times } from "../format.js";
import { cli, race, script, withPeakMemory } from "../timing.js";

export const defaultFiles = ["classic/echarts", "classic/typescript"];

export function measure({ files, runs }) {
  const rows = files.flatMap(({ id, path }) => {
    const commands = {
      "acorn, parse only": () => withPeakMemory([script("parse.js"), path]),
      "inline-once": (folder) => withPeakMemory([cli, path, "--out", folder]),
      "inline-once, source map": (folder) => withPeakMemory([cli, path, "--out", folder, "--source-map"]),
      terser: (folder) => withPeakMemory([script("terser.js"), path, folder]),
      "terser, source map": (folder) => withPeakMemory([script("terser.js"), path, folder, "--source-map"]),
    };
    const results = Object.entries(race(commands, runs));
    const [[, parse]] = results;
    return results.map(([name, result]) => [
      id,
      name,
      seconds(result.seconds),
      times(result.seconds / parse.seconds),
      megabytes(result.peakBytes),
      times(result.peakBytes / parse.peakBytes),
    ]);
  });
  return { text: table(["File", "Process", "Time", "against parse", "Peak memory", "against parse"], rows, 2) };
}
