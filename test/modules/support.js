// Rewrites a project of several files, and holds it to the promise before a test looks at its text.
import { spawnSync } from "node:child_process";
import { expect } from "@jest/globals";
import { inlineProject } from "../../dist/index.js";
import { Project } from "../cli/support.js";

/** What a program prints, with the kind of error that ends it. */
export function observe(file) {
  const { status, stdout, stderr } = spawnSync(process.execPath, [file], { encoding: "utf8" });
  return status === 0 ? stdout : `${stdout}throws ${/^\w*Error/m.exec(stderr)?.[0]}`;
}

/** Rewrites `src` to `out`, and checks that a second run changes nothing. Paths in `files` and `entry` are within `src`. */
export async function rewrite(files, { entry = [], ...options } = {}) {
  const project = new Project(Object.fromEntries(Object.entries(files).map(([name, text]) => [`src/${name}`, text])));
  const run = (folder, more) => {
    const entries = [entry].flat().map((name) => `${folder}/${name}`);
    return inlineProject({ cwd: project.root, paths: folder, entry: entries, ...options, ...more });
  };
  const result = await run("src", { out: "out" });
  const second = await run("out", { diff: true, check: true, sourceMap: false });
  const warnings = result.files.flatMap((file) => file.warnings);
  expect(warnings.filter(({ code }) => code === "internal-error")).toEqual([]);
  expect(second.files.map((file) => file.diff ?? "").join("")).toBe("");
  const fileOf = (name) => result.files.find((file) => file.path === `src/${name}`);
  return {
    project,
    warnings,
    fileOf,
    text: (name) => project.read(`out/${name}`),
    reasons: (name) => Object.fromEntries(fileOf(name).kept.map(({ name, reason }) => [name, reason])),
    changed: result.files.filter(({ status }) => status === "rewritten").map(({ path }) => path.slice("src/".length)),
  };
}

/** The same for a program, whose `main` must print something, and the same afterwards. */
export async function rewriteAndRun(files, options) {
  const rewritten = await rewrite(files, options);
  const main = Object.keys(files).find((name) => name.startsWith("main."));
  const before = observe(rewritten.project.path(`src/${main}`));
  expect(before).toMatch(/^(?!throws).+/);
  expect(observe(rewritten.project.path(`out/${main}`))).toBe(before);
  return rewritten;
}

export function lines(...texts) {
  return texts.map((text) => `${text}\n`).join("");
}
