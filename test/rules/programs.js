// The fixtures and the TypeScript cases, as one list.
import fs from "node:fs";
import { createRequire } from "node:module";
import { format } from "node:util";
import vm from "node:vm";
import { loadFixtures, readProgram } from "../inliner/support/fixtures.js";
import { run } from "../inliner/support/run.js";
import { compile } from "../typescript/compiler.js";

const FIXTURES = new URL("../fixtures/", import.meta.url);
const CASES = new URL("../typescript/cases/", import.meta.url);

/** The TypeScript cases come last, since they take longest to judge. */
export function loadPrograms() {
  const groups = fs.readdirSync(FIXTURES, { withFileTypes: true }).filter((entry) => entry.isDirectory());
  const fixtures = groups.flatMap((group) =>
    loadFixtures(group.name).map((fixture) => ({ ...fixture, name: `${group.name}/${fixture.name}` })),
  );
  const cases = fs.readdirSync(CASES).map((name) => {
    return { ...readProgram(name, fs.readFileSync(new URL(name, CASES), "utf8")), name, isTyped: true };
  });
  return [...fixtures, ...cases];
}

/** What a program, or a rewrite of it, prints and makes public. */
export async function observe({ name, sourceType, isTyped }, code, setup = "") {
  if (!isTyped) return run(code, sourceType, setup);
  const lines = [];
  const console = { log: (...values) => void lines.push(format(...values)) };
  const globals = { console, exports: {}, require: createRequire(CASES) };
  try {
    vm.runInNewContext(`${setup};\n(() => {${compile(code, name)}\n})()`, globals);
  } catch (error) {
    lines.push(`threw ${error?.name}`);
  }
  return lines;
}

/** The TypeScript cases store no output. Their test asks only for the words in the header, under `--all`. */
export function hasShape({ header }, output) {
  const code = output.replace(/^\/\/ .*\n/gm, "");
  const counts = (key) => (header[key]?.split(" ") ?? []).map((word) => code.split(RegExp(`\\b${word}\\b`)).length - 1);
  return (
    counts("absent").every((n) => n === 0) &&
    counts("once").every((n) => n === 1) &&
    counts("present").every((n) => n > 1)
  );
}
