// `npm run fuzz -- --modules`: checks one generated project after another, and shrinks any that fails.
import fc from "fast-check";
import { Dice } from "../../fuzz/generator/dice.js";
import { check } from "./check.js";
import { commonJs } from "./commonjs.js";
import { esModules } from "./es-modules.js";

class ProjectArbitrary extends fc.Arbitrary {
  generate(random) {
    const dice = new Dice(random);
    return new fc.Value(dice.percent(80) ? esModules(dice) : commonJs(dice), undefined);
  }
}

/** Takes the flags of `npm run fuzz`. */
export async function fuzzModules({ seed, count, time, failures, print, json }) {
  if (print) {
    for (let next = seed; next < seed + (count ?? 1); next++)
      console.log(`// seed ${next}\n${printProject(projectOf(next))}`);
    return;
  }
  const seconds = time ?? (count === undefined ? 60 : Infinity);
  const tally = await hunt({ seed, count: count ?? Infinity, seconds, mostFailures: failures });
  const summary = `${tally.projects} projects from seed ${seed}: ${tally.ended} ran to their end, and in ${tally.crossed} code went to another file.`;
  console.log(json ? JSON.stringify(tally) : [...tally.failures, summary].join("\n"));
  process.exitCode = tally.failures.length > 0 ? 1 : 0;
}

function projectOf(seed) {
  return fc.sample(new ProjectArbitrary(), { seed, numRuns: 1 })[0];
}

function printProject({ files }) {
  return Object.entries(files)
    .map(([name, lines]) => `// ${name}\n${lines.join("\n")}\n`)
    .join("");
}

async function hunt({ seed, count, seconds, mostFailures }) {
  // An async function of a program may fail with nobody waiting for it.
  process.on("unhandledRejection", () => undefined);
  // Node warns of what a `require` cycle reads too early.
  process.removeAllListeners("warning");
  const tally = { projects: 0, ended: 0, crossed: 0, failures: [] };
  const deadline = performance.now() + seconds * 1000;
  while (tally.projects < count && performance.now() < deadline && tally.failures.length < mostFailures) {
    const next = seed + tally.projects++;
    const project = projectOf(next);
    const { ended, crossed, failure } = await check(project);
    tally.ended += Number(ended);
    tally.crossed += Number(crossed);
    if (failure) tally.failures.push(`seed ${next}: ${await shrink(project, failure)}`);
  }
  return tally;
}

/** Takes out one line after another while the failure stays, and gives a report of what is left. */
async function shrink(project, failure) {
  for (let size = Infinity; printProject(project).length < size;) {
    size = printProject(project).length;
    for (const name of Object.keys(project.files)) {
      for (let index = project.files[name].length - 1; index >= 0; index--) {
        const smaller = { ...project, files: { ...project.files, [name]: project.files[name].toSpliced(index, 1) } };
        // Without a declaration, its `export` does not parse.
        const outcome = await check(smaller).catch(() => undefined);
        if (outcome?.failure?.kind === failure.kind) [project, failure] = [smaller, outcome.failure];
      }
    }
  }
  const { kind, mode, detail, diff } = failure;
  return `${kind} with ${JSON.stringify(mode)}\n${printProject(project)}\n${diff}\n${detail}\n`;
}
