import { expect, test } from "@jest/globals";
import { parseFlags } from "../../dist/cli/flags.js";
import { resolveSettings } from "../../dist/cli/settings.js";
import { NOTHING_TO_INLINE, Project } from "./support.js";

const CONFIG = "inline-once.config.json";
const JOB = { paths: ["src"], out: "dist" };
const projectWith = (files) => new Project({ "src/a.js": NOTHING_TO_INLINE, "src/data.txt": "", ...files });

test.each([
  ["the settings file", { [CONFIG]: JOB }],
  ["package.json", { "package.json": { name: "app", "inline-once": JOB } }],
  ["a file with a byte-order mark", { [CONFIG]: `\ufeff${JSON.stringify(JOB)}\r\n` }],
  ["a file in UTF-16", { [CONFIG]: Buffer.from(`\ufeff${JSON.stringify(JOB)}`, "utf16le") }],
  ["the settings file, before package.json", { [CONFIG]: JOB, "package.json": { "inline-once": { out: "other" } } }],
])("a bare inline-once runs the job in %s", async (_, files) => {
  const project = projectWith(files);
  expect((await project.run("")).status).toBe(0);
  expect(project.list("dist")).toEqual(["a.js", "data.txt"]);
});

test("paths in the settings are relative to their file", async () => {
  const project = projectWith({ [CONFIG]: JOB, "tools/size.json": { paths: "../src", out: "built" } });
  await project.run("", { cwd: "src" });
  await project.run("--config tools/size.json");
  expect([project.has("dist/a.js"), project.has("tools/built/a.js")]).toEqual([true, true]);
});

test("the search ends at the nearest package.json", async () => {
  const project = projectWith({ [CONFIG]: { unknown: 1 }, "src/package.json": {} });
  expect((await project.run("a.js", { cwd: "src" })).stdout).toBe(NOTHING_TO_INLINE);
});

test("--no-config reads none", async () => {
  const project = projectWith({ [CONFIG]: { unknown: 1 } });
  expect((await project.run("src/a.js --no-config")).stdout).toBe(NOTHING_TO_INLINE);
});

test.each([
  [{ out: "dist" }, "src --out build", { out: "build" }],
  [{ out: "dist" }, "src --write", { out: undefined, write: true }],
  [{ paths: "src" }, "lib", { paths: ["lib"] }],
  [{ all: true, copy: false }, "src --no-all --copy", { all: false, copy: true }],
  [{ copy: false, keepNames: false, prefix: "$" }, "src", { copy: false, keepNames: false, prefix: "$" }],
  [{ prefix: "$" }, "src --no-prefix", { prefix: false }],
  [{ ignore: "a" }, "src --ignore b", { ignore: ["a", "b"] }],
  [{ define: { A: false, B: "1" } }, "src --define B=2", { define: { A: "false", B: "2" } }],
])("settings %j with `%s`", (saved, args, expected) => {
  const { root } = new Project({ [CONFIG]: saved });
  expect(resolveSettings(parseFlags(args.split(" ")), root)).toMatchObject(expected);
});

test.each([
  [{ outDir: "dist" }, 'Unknown key "outDir". Did you mean "out"?'],
  [{ "source-map": true }, 'Unknown key "source-map". Did you mean "sourceMap"?'],
  [{ minfier: "esbuild" }, 'Did you mean "minifier"?'],
  [{ all: "yes" }, '"all" must be true or false, not "yes".'],
  [{ report: "xml" }, '"report" must be one of "text", "json", "markdown", "html"'],
  [["src"], "The settings must be an object"],
  ['{\n  "all": true,\n}', `${CONFIG}:3:1: error: Cannot read the settings`],
])("settings %j are an error", async (settings, message) => {
  const { status, stderr } = await projectWith({ [CONFIG]: settings }).run("src --out dist");
  expect(status).toBe(2);
  expect(stderr).toContain(CONFIG);
  expect(stderr).toContain(message);
});

test("a missing --config is an error", async () => {
  const { status, stderr } = await projectWith({}).run("src --out dist --config none.json");
  expect(status).toBe(2);
  expect(stderr).toContain("none.json: error: Cannot read the settings: no such file");
});

test.each([
  ['// Ours.\n{ "all": true }', /:1:1: error: .*Unexpected token '\/'\. [^]*without comments/],
  ['{\n  "paths": ["a.js",],\n  "all": true\n}', /:2:20: error: /],
  ['{\n  "jobs": NaN\n}', /:2:11: error: /],
  ["", /the file is empty/],
])("the fault in %j is pointed out", async (text, message) => {
  const { stderr } = await new Project({ "inline-once.config.json": text }).run("a.js");
  expect(stderr).toMatch(message);
});

test("the command that a missing baseline suggests makes it, although the settings name it", async () => {
  const settings = { paths: "a.js", check: true, baseline: "size.json", maxGrowth: "1%" };
  const project = new Project({ "a.js": "run();", "inline-once.config.json": settings });
  const [, advice] = /Make a new one with (.*)/.exec((await project.run("")).stderr);
  expect((await project.run(advice)).status).toBe(0);
  expect((await project.run("")).stdout).toContain("Within budget");
});
