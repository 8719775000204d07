// The commands and examples in the docs are run, section by section, in a copy of an example project.
import fs from "node:fs";
import path from "node:path";
import { expect, test } from "@jest/globals";
import { REPORT_VERSION } from "../../dist/report/json.js";
import { blocksOf, installedExample, offline } from "./markdown.js";
import { PROGRAM, Project, ROOT } from "./support.js";

const read = (page) => fs.readFileSync(path.join(ROOT, page), "utf8");

/** Sizes and counts move with every change to the inliner, so only the shape of such a line is compared. */
const withoutFigures = (text) => text.replace(/(?<![:\d]) *[-+]?\d[\d,.]*(?![:\d]| \|)%?/g, " 0");

const CHECKS = {
  json(project, { file, text }) {
    project.write(file, JSON.parse(text));
  },
  sh(project, { text }) {
    const { status, stderr } = project.shell(`set -e\n${offline(text)}`, {
      env: { GITHUB_STEP_SUMMARY: "summary.md" },
    });
    expect({ status, stderr }).toEqual({ status: 0, stderr: expect.not.stringMatching(/error|warning/) });
  },
  /** Lines that start with `$` are typed, and the others are what standard output, or failing that error, shows. */
  console(project, { text }) {
    const { stdout, stderr } = project.shell(offline(text.match(/(?<=^\$ ).*/gm).join("\n")));
    expect(withoutFigures(stdout || stderr)).toBe(withoutFigures(text.replace(/^\$ .*\n/gm, "")));
  },
  /** The comment behind each `console.log` is what it prints. */
  js(project, { text }) {
    project.write("example.js", text);
    expect(project.output("node example.js").trim().split("\n")).toEqual(text.match(/(?<=console\.log.*; \/\/ ).*/g));
  },
};

const sections = ["docs/cli.md", "docs/api.md", "docs/builds.md"].flatMap((page) => {
  const blocks = blocksOf(page);
  const headings = [...new Set(blocks.map((block) => block.heading))];
  return headings.map((heading) => [page, heading, blocks.filter((block) => block.heading === heading)]);
});

test.each(sections)("%s, %s", (_page, _heading, blocks) => {
  const project = installedExample("basic", "esbuild");
  for (const block of blocks) CHECKS[block.language](project, block);
});

const BUILD_COMMANDS = {
  "vite.config.js": "vite build",
  "rollup.config.js": "rollup -c",
  "rolldown.config.js": "rolldown -c",
  "rspack.config.js": `node -e 'require("@rspack/core")(require("./rspack.config.js").default, () => {})'`,
  "webpack.config.js": `node -e 'require("webpack")(require("./webpack.config.js").default, () => {})'`,
  "build.js": "node build.js",
};

test.each(blocksOf("docs/plugins.md"))("docs/plugins.md, $heading", ({ file, text }) => {
  const project = installedExample("vite", "vite", "rollup", "rolldown", "webpack", "@rspack/core", "esbuild");
  project.write(file, text);
  project.output(offline(BUILD_COMMANDS[file]));
  const chunks = project.list("dist").filter((name) => name.endsWith(".js"));
  expect(chunks).not.toEqual([]);
  for (const name of chunks) expect(project.read(`dist/${name}`)).toMatch(/output[^;]*textContent ?= ?`.* s to read`/);
});

test("docs/cli.md has the flags of --help, and no others", async () => {
  const flagsIn = (lines) => [...new Set(lines.join().match(/--[a-z-]+/g))].sort();
  const { stdout } = await new Project().run("--help");
  expect(flagsIn(read("docs/cli.md").match(/^\| `-.*?` +\|/gm))).toEqual(flagsIn(stdout.match(/^ {2}-.*? {2}/gm)));
});

test("docs/builds.md has the version and the keys of the JSON report", async () => {
  const format = read("docs/builds.md").split("### The JSON report")[1];
  const project = new Project({ "a.js": PROGRAM });
  await project.run("a.js --check --report-file old.json");
  project.write("b.js", "export function shown() {}\nshown();");
  project.write("c.js", "}");
  const keys = new Set();
  const { stdout } = await project.run(". --keep-going --baseline old.json --max-size 1kB --report json");
  JSON.parse(stdout, (key, value) => (/^[a-z]/.test(key) && keys.add(key), value));
  expect(format).toContain(`This is version ${REPORT_VERSION}.`);
  expect([...keys].filter((key) => !new RegExp(`[\`. ]${key}[\`.,[ ]`).test(format))).toEqual([]);
});
