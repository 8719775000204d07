// The rewritten TypeScript compiler must give the same bytes, and be no slower.
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { packageFolder, unpackedOrigin } from "../corpus.js";
import { change, count, seconds, table } from "../format.js";
import { POLICIES, rewrite } from "../rewrite.js";
import { inScratchFolder, race, script } from "../timing.js";

export const fixedFiles = ["classic/typescript"];

export function measure({ files: [file], runs }) {
  const libFolder = join(unpackedOrigin(file), "lib");
  const sources = join(packageFolder("rxjs"), "src");
  const command = (compiler) => () => [script("compile.js"), compiler, libFolder, sources];
  const results = inScratchFolder((folder) => {
    const commands = { original: command(file.path) };
    for (const [index, { policy, all }] of POLICIES.entries()) {
      const compiler = join(folder, `typescript-${index}.cjs`);
      writeFileSync(compiler, rewrite(file, { all }).code);
      commands[policy] = command(compiler);
    }
    return race(commands, runs);
  });

  const { original } = results;
  const problems = JSON.parse(original.stdout).files === 0 ? [`the compiler emitted nothing for ${sources}`] : [];
  const rows = Object.entries(results).map(([name, result]) => {
    const isSame = result.stdout === original.stdout;
    if (!isSame) problems.push(`the compiler rewritten under the ${name} policy gives other bytes`);
    const emitted = count(JSON.parse(result.stdout).files);
    return [name, emitted, isSame ? "yes" : "NO", seconds(result.seconds), change(result.seconds / original.seconds)];
  });
  return { text: table(["Compiler", "Files emitted", "Same bytes", "Time", "change"], rows), problems };
}
