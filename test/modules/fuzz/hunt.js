// `npm run fuzz -- --modules`, `--bundles` and `--split`: checks one generated project after another, and shrinks any
// that fails.
import fc from "fast-check";
import { Dice } from "../../fuzz/generator/dice.js";
import { chooseBuilds } from "./bundlers.js";
import { checkBundles } from "./check-bundles.js";
import { checkSplit } from "./check-split.js";
import { check } from "./check.js";
import { commonJs } from "./commonjs.js";
import { esModules } from "./es-modules.js";
import { interop } from "./interop.js";
import { chooseSplitBuild } from "./split-bundlers.js";
import { split } from "./split.js";

/** `success` is what `check` reports of a project that has put the rewrite to work. */
const MODULES = {
  generate: (dice) => (dice.percent(80) ? esModules(dice) : commonJs(dice)),
  check,
  success: { key: "crossed", words: "code went to another file" },
};

const BUNDLES = {
  generate: (dice) => ({ ...(dice.percent(80) ? interop(dice) : requiredGraph(dice)), builds: chooseBuilds(dice) }),
  check: checkBundles,
  success: { key: "opened", words: "a wrapper was opened" },
};

const SPLIT = {
  generate(dice) {
    const project = split(dice);
    return { ...project, build: chooseSplitBuild(dice, project) };
  },
  check: checkSplit,
  success: { key: "linked", words: "the exports of a chunk changed" },
};

/** With a CommonJS entry, a bundle would have exports. */
function requiredGraph(dice) {
  const { main, files } = commonJs(dice);
  return { main: "entry.mjs", files: { "entry.mjs": [`import "./${main}";`], ...files } };
}

class ProjectArbitrary extends fc.Arbitrary {
  constructor(subject) {
    super();
    this.subject = subject;
  }

  generate(random) {
    return new fc.Value(this.subject.generate(new Dice(random)), undefined);
  }
}

/** Takes the flags of `npm run fuzz`. */
export async function fuzzModules({ seed, count, time, failures, print, json, ...kinds }) {
  const subject = kinds.split ? SPLIT : kinds.bundles ? BUNDLES : MODULES;
  if (print) {
    for (let next = seed; next < seed + (count ?? 1); next++)
      console.log(`// seed ${next}\n${printProject(projectOf(subject, next))}`);
    return;
  }
  const seconds = time ?? (count === undefined ? 60 : Infinity);
  const tally = await hunt(subject, { seed, count: count ?? Infinity, seconds, mostFailures: failures });
  const { key, words } = subject.success;
  const summary = `${tally.projects} projects from seed ${seed}: ${tally.ended} ran to their end, and in ${tally[key]} ${words}.`;
  console.log(json ? JSON.stringify(tally) : [...tally.failures, summary].join("\n"));
  process.exitCode = tally.failures.length > 0 ? 1 : 0;
}

function projectOf(subject, seed) {
  return fc.sample(new ProjectArbitrary(subject), { seed, numRuns: 1 })[0];
}

function printProject({ files }) {
  return Object.entries(files)
    .map(([name, lines]) => `// ${name}\n${lines.join("\n")}\n`)
    .join("");
}

async function hunt(subject, { seed, count, seconds, mostFailures }) {
  // An async function of a program may fail with nobody waiting for it.
  process.on("unhandledRejection", () => undefined);
  // Node warns of what a `require` cycle reads too early.
  process.removeAllListeners("warning");
  const { key } = subject.success;
  const tally = { projects: 0, ended: 0, [key]: 0, failures: [] };
  const deadline = performance.now() + seconds * 1000;
  while (tally.projects < count && performance.now() < deadline && tally.failures.length < mostFailures) {
    const next = seed + tally.projects++;
    const project = projectOf(subject, next);
    const { ended, failure, [key]: succeeded } = await subject.check(project);
    tally.ended += Number(ended);
    tally[key] += Number(succeeded);
    if (failure) tally.failures.push(`seed ${next}: ${await shrink(subject, project, failure)}`);
  }
  return tally;
}

/** Takes out one line after another while the failure stays, and gives a report of what is left. */
async function shrink(subject, project, failure) {
  for (let size = Infinity; printProject(project).length < size;) {
    size = printProject(project).length;
    for (const name of Object.keys(project.files)) {
      for (let index = project.files[name].length - 1; index >= 0; index--) {
        const smaller = { ...project, files: { ...project.files, [name]: project.files[name].toSpliced(index, 1) } };
        // Without a declaration, its `export` does not parse.
        const outcome = await subject.check(smaller).catch(() => undefined);
        if (outcome?.failure?.kind === failure.kind) [project, failure] = [smaller, outcome.failure];
      }
    }
  }
  const { kind, mode, detail, diff } = failure;
  return `${kind} with ${JSON.stringify(mode)}\n${printProject(project)}\n${diff}\n${detail}\n`;
}
