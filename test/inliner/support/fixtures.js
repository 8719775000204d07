// Reads the fixtures, whose format is in test/fixtures/README.md.
import fs from "node:fs";
import path from "node:path";
import { fileURLToPath } from "node:url";
import { optionsFor } from "./flags.js";

const ROOT = fileURLToPath(new URL("../../fixtures", import.meta.url));
const SOURCE_TYPES = { ".mjs": "module", ".cjs": "commonjs", ".js": "script" };

export function loadFixtures(group) {
  return fs.readdirSync(path.join(ROOT, group)).map((name) => {
    const folder = path.join(ROOT, group, name);
    const filename = fs.readdirSync(folder).find((file) => file.startsWith("input."));
    const input = fs.readFileSync(path.join(folder, filename), "utf8");
    return { ...readProgram(filename, input), name, expectedFile: path.join(folder, "expected.txt") };
  });
}

export function readProgram(filename, input) {
  const header = Object.fromEntries([...input.matchAll(/^\/\/ ([a-z-]+): (.*)$/gm)].map((match) => match.slice(1)));
  const options = { ...optionsFor(header.flags), filename };
  return { input, header, options, sourceType: SOURCE_TYPES[path.extname(filename)] };
}

/** The text of expected.txt. The header of the input, which the output repeats, is left out. */
export function describeResults(byDefault, underAll) {
  const [first, second] = [byDefault, underAll].map(describeResult);
  return first === second ? `=== default and --all\n${first}` : `=== default\n${first}\n=== --all\n${second}`;
}

function describeResult({ code, inlined, kept, warnings }) {
  const notes = [
    ...inlined.map(({ name, form }) => `--- ${name}: ${form}\n`),
    ...kept.map(({ name, reason }) => `--- ${name}: kept, ${reason}\n`),
    ...warnings.map(({ code, position }) => `--- warning on line ${position.line}: ${code}\n`),
  ];
  return `${code.replace(/^(?:\/\/ .*\n)+/, "").trimEnd()}\n${notes.join("")}`;
}
