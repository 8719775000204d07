// `npm run fuzz`: runs generated programs before and after rewriting, and shrinks any that change.
import { resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { InvalidArgumentError, Option, program as command } from "commander";
import fc from "fast-check";
import { programs } from "./arbitrary.js";
import { print } from "./generator/print.js";
import { hunt } from "./hunt.js";
import { describeFailure, describeTally } from "./report.js";

const KINDS = [
  "behaviour",
  "crash",
  "fallback",
  "tree",
  "invalid-output",
  "globals",
  "newer-syntax",
  "licence",
  "second-run",
];

function wholeNumber(text) {
  if (!/^\d+$/.test(text)) throw new InvalidArgumentError("Give a whole number.");
  return Number(text);
}

const flags = command
  .name("npm run fuzz --")
  .option("--time <seconds>", "stop after this long (default: 60, unless --count is given)", wholeNumber)
  .option("--count <programs>", "stop after this many programs", wholeNumber)
  .option("--seed <number>", "the first program's seed; the others count up from it (default: random)", wholeNumber)
  .option("--failures <number>", "keep going until there are this many distinct failures", wholeNumber, 1)
  .addOption(new Option("--ignore <kinds...>", "count these failures, but do not shrink or show them").choices(KINDS))
  .option("--rewriter <module>", "take `inline` from this module, not from dist/")
  .option("--modules", "generate projects of several modules, not single programs")
  .option("--bundles", "generate such projects, and rewrite what esbuild, Rolldown and Rollup make of them")
  .option("--split", "generate applications with lazy routes, and split them with those bundlers and the plugins")
  .option("--text <paths...>", "check the printer on real files, with comments put in and semicolons taken out")
  .option("--print", "print the programs, and run nothing")
  .option("--json", "print the results as JSON")
  .parse()
  .opts();
const seed = flags.seed ?? Math.floor(Math.random() * 1e9);

if (flags.modules || flags.bundles || flags.split)
  await (await import("../modules/fuzz/hunt.js")).fuzzModules({ ...flags, seed });
else if (flags.text) (await import("../text/hunt.js")).fuzzText({ ...flags, seed });
else if (flags.print) printPrograms();
else await runHunt();

function printPrograms() {
  for (let next = seed; next < seed + (flags.count ?? 1); next++) {
    const [{ tree, layout, options }] = fc.sample(programs, { seed: next, numRuns: 1 });
    console.log(`// seed ${next}: ${JSON.stringify(options)}\n${print(tree, layout)}\n`);
  }
}

async function runHunt() {
  const { inline } = await import(flags.rewriter ? pathToFileURL(resolve(flags.rewriter)) : "../../dist/index.js");
  // Programs may leave a promise rejected. Theirs belong to another realm, which tells them from ours.
  process.on("unhandledRejection", (reason, promise) => {
    if (promise instanceof Promise) throw reason;
  });
  const started = performance.now();
  const tally = await hunt(inline, {
    seed,
    count: flags.count ?? Infinity,
    seconds: flags.time ?? (flags.count === undefined ? 60 : Infinity),
    mostFailures: flags.failures,
    ignoredKinds: flags.ignore ?? [],
    onFailure: (failure) => flags.json || console.log(describeFailure(failure)),
  });
  const seconds = (performance.now() - started) / 1000;
  console.log(flags.json ? JSON.stringify(tally) : describeTally(tally, { seed, seconds }));
  process.exitCode = tally.failures.length > 0 ? 1 : 0;
}
