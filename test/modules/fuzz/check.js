// Runs a project before and after it is rewritten, in this process. Each run has a folder of its own, and so new modules.
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { setImmediate } from "node:timers/promises";
import { pathToFileURL } from "node:url";
import { inlineProject } from "../../../dist/index.js";
import { watchTrees } from "../../verifier/verifier.js";

const MODES = [{}, { entry: true }, { entry: true, all: true }];

/** Gives whether the program `ended` without an error, whether code `crossed` between files, and any `failure`. */
export function check({ main, files }) {
  return withProject({ files }, async (cwd, trees) => {
    const before = await observe(path.join(cwd, "src", main));
    const outcome = { ended: !before.includes("throws"), crossed: false };
    // A program that does not link has no behaviour to keep.
    if (before.includes("throws SyntaxError")) return outcome;
    for (const [index, mode] of MODES.entries()) {
      const out = `out${index}`;
      const run = (paths, more) =>
        inlineProject({ cwd, paths, ...mode, entry: mode.entry && `${paths}/${main}`, ...more });
      const result = await run("src", { out, diff: true });
      outcome.crossed ||= result.files.some(({ inlined }) => inlined.some(({ from }) => from));
      const fail = (kind, detail) => ({ ...outcome, failure: { kind, mode, detail, diff: diffOf(result) } });

      const [treeFault] = trees.take();
      if (treeFault) return fail("tree", treeFault);
      const fallback = result.files.flatMap(({ warnings }) => warnings).find(({ code }) => code === "internal-error");
      if (fallback) return fail("fallback", fallback.message);
      const after = await observe(path.join(cwd, out, main));
      if (after !== before) return fail("behaviour", `before:\n${before}\nafter:\n${after}`);
      const again = diffOf(await run(out, { diff: true }));
      if (again) return fail("second-run", again);
    }
    return outcome;
  });
}

/** Writes the files to `src` in a folder that lasts as long as the action, and watches the printer. */
export async function withProject({ files }, action) {
  const cwd = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), "inline-once-fuzz-")));
  const trees = watchTrees();
  try {
    fs.mkdirSync(path.join(cwd, "src"));
    for (const [name, lines] of Object.entries(files))
      fs.writeFileSync(path.join(cwd, "src", name), `${lines.join("\n")}\n`);
    return await action(cwd, trees);
  } finally {
    trees.stop();
    fs.rmSync(cwd, { recursive: true });
  }
}

function diffOf({ files }) {
  return files.map(({ diff }) => diff ?? "").join("");
}

async function observe(main) {
  const [lines, callbacks, identities] = [[], [], new Map()];
  const log = (...values) => void lines.push(values.map((value) => describe(value, identities)).join(" "));
  const attempt = (action) => action().catch((error) => lines.push(`throws ${error.name}`));
  Object.assign(globalThis, { log, later: (callback) => callbacks.push(callback), hook: undefined });
  await attempt(async () => {
    const { default: _, ...exports } = await import(pathToFileURL(main));
    if (main.endsWith(".mjs")) log(exports, _);
  });
  for (const callback of callbacks) await attempt(async () => callback());
  await setImmediate();
  return withoutSourceText(lines);
}

/** A function that is turned into a string shows its text, which may change. */
export function withoutSourceText(lines) {
  return lines.map((line) => (/=>|function|class /.test(line) ? "source text" : line)).join("\n");
}

/** An object has a number, by which the log shows whether two are one. */
export function describe(value, identities) {
  if (Object(value) !== value) return `${typeof value}:${Object.is(value, -0) ? "-0" : String(value)}`;
  if (identities.has(value)) return `#${identities.get(value)}`;
  identities.set(value, identities.size);
  if (typeof value === "function") return `fn:${value.name}`;
  return `{${Object.entries(value).map(([key, each]) => `${key}=${describe(each, identities)}`)}}`;
}
