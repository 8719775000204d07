// Our time and memory on large files, against a process that only parses them.
import { megabytes, seconds, table, times } from "../format.js";
import { cli, medianOfPairs, script, withPeakMemory } from "../timing.js";

export const defaultFiles = ["classic/echarts", "classic/typescript"];

export function measure({ files, runs }) {
  const rows = files.flatMap(({ id, path }) =>
    [[], ["--source-map"]].map((flags) => {
      const ours = (folder) => withPeakMemory([cli, path, "--out", folder, ...flags]);
      const { result, baseline, ratio } = medianOfPairs(ours, () => withPeakMemory([script("parse.js"), path]), runs);
      const memory = [megabytes(result.peakBytes), times(result.peakBytes / baseline.peakBytes)];
      return [id, flags.length > 0 ? "yes" : "no", seconds(result.seconds), times(ratio), ...memory];
    }),
  );
  return { text: table(["File", "Source map", "Time", "against parse", "Peak memory", "against parse"], rows, 2) };
}
