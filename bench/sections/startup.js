// One small file, where all the time is start-up.
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { table, times } from "../format.js";
import { cli, inScratchFolder, race } from "../timing.js";

const SMALL_FILE = "function double(n) {\n  return n * 2;\n}\nconsole.log(double(process.argv.length));\n";

export function measure({ runs }) {
  const results = inScratchFolder((inputs) => {
    const [empty, small] = [join(inputs, "empty.cjs"), join(inputs, "small.mjs")];
    writeFileSync(empty, "");
    writeFileSync(small, SMALL_FILE);
    // Short runs vary the most, and cost the least.
    return race({ Node: () => [empty], "inline-once": (folder) => [cli, small, "--out", folder] }, 3 * runs);
  });
  const rows = Object.entries(results).map(([name, { seconds }]) => [
    name,
    `${Math.round(seconds * 1000)} ms`,
    times(seconds / results.Node.seconds),
  ]);
  return { text: table(["Process", "Time", "against Node"], rows) };
}
