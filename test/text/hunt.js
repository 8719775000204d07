// `npm run fuzz -- --text PATH…`: rewrites real files that have been laid out badly, and checks the printer on them.
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { inline } from "../../dist/index.js";
import { disturb, seeded } from "./disturb.js";
import { watchTrees } from "../verifier/verifier.js";

export function scriptsIn(paths) {
  const filesIn = (each) =>
    fs.statSync(each).isDirectory()
      ? fs.readdirSync(each, { recursive: true }).map((name) => path.join(each, name))
      : [each];
  return paths
    .flatMap(filesIn)
    .filter((file) => /\.[cm]?js$/.test(file) && fs.statSync(file).isFile())
    .sort();
}

/** Gives the `source` that the seed makes of a file, whether that `isRewritten`, and its `faults`. */
export function checkFile(file, seed) {
  const random = seeded(Math.imul(seed, 0x9e3779b1));
  const { source, filename } = disturbed(fs.readFileSync(file, "utf8"), random);
  if (!source) return { isRewritten: false, faults: [] };
  const trees = watchTrees();
  try {
    const options = { filename, all: random() < 0.7, keepNames: random() < 0.5, isChunk: random() < 0.5 };
    const { code, warnings } = inline(source, options);
    const fallbacks = warnings.filter(({ code }) => code === "internal-error").map(({ message }) => message);
    const left = new Set(code.match(/licence \d+ \*\//g));
    const lost = source.match(/licence \d+ \*\//g)?.filter((comment) => !left.has(comment)) ?? [];
    const faults = [...trees.take(), ...fallbacks, ...lost.map((comment) => `"${comment}" is gone`)];
    if (code !== source && inline(code, options).code !== code) faults.push("a second run changes the output");
    return { source, options, isRewritten: code !== source, faults };
  } finally {
    trees.stop();
  }
}

/** Nothing for a file that is not plain JavaScript. */
function disturbed(code, random) {
  for (const [sourceType, filename] of Object.entries({ script: "input.cjs", module: "input.mjs" })) {
    try {
      return { source: disturb(code, sourceType, random), filename };
    } catch (error) {
      if (!(error instanceof SyntaxError)) throw error;
    }
  }
  return {};
}

export function fuzzText({ text: paths, seed, count = Infinity, time = count < Infinity ? Infinity : 60, failures }) {
  const files = scriptsIn(paths);
  const deadline = performance.now() + time * 1000;
  const tally = { tried: 0, rewritten: 0, failed: 0 };
  while (files.length > 0 && tally.tried < count && tally.failed < failures && performance.now() < deadline) {
    const next = seed + tally.tried++;
    const file = files[next % files.length];
    const { source, options, isRewritten, faults } = checkFile(file, next);
    tally.rewritten += Number(isRewritten);
    if (faults.length === 0) continue;
    tally.failed++;
    const saved = path.join(os.tmpdir(), `inline-once-${next}-${options.filename}`);
    fs.writeFileSync(saved, source);
    console.log(`=== again: npm run fuzz -- --text ${file} --seed ${next} --count 1`);
    console.log(`input: ${saved}, with ${JSON.stringify(options)}\n${faults[0]}\n`);
  }
  console.log(`${tally.tried} files from seed ${seed}: ${tally.rewritten} rewritten, ${tally.failed} with a fault.`);
  process.exitCode = tally.failed > 0 ? 1 : 0;
}
