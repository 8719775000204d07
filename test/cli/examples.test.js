// Each project in examples/ is run by the commands of its README.
import { runInNewContext } from "node:vm";
import { expect, test } from "@jest/globals";
import { blocksOf, installedExample, offline } from "./markdown.js";
import { trace } from "./support.js";

function followReadme(name, ...packages) {
  const project = installedExample(name, ...packages);
  const [{ text }] = blocksOf(`examples/${name}/README.md`);
  return { project, printed: project.output(`set -e\n${offline(text)}`) };
}

test("basic", () => {
  const { project, printed } = followReadme("basic");
  expect(printed).toContain("-function subtotal(item) {");
  expect(printed).toContain(project.output("node src/main.js"));
  expect(printed).toContain("`subtotal` inlined");
});

test("prebuild", () => {
  const { project, printed } = followReadme("prebuild", "esbuild");
  expect(printed).toContain("creme-brulee-step-by-step\nwhat-s-new-in-2-0\n");
  expect(project.read(".inlined/slugify.js")).not.toMatch(/trace|wordsOf/);
  const { source } = trace(project.read("dist/app.js"), project.read("dist/app.js.map"), '"NFD"');
  expect(source).toBe("../src/slugify.js");
});

test("ci-check", () => {
  const { project, printed } = followReadme("ci-check", "esbuild");
  expect(printed.match(/Within budget/g)).toHaveLength(2);

  const steps = project.read(".github/workflows/size.yml").match(/(?<=run: ).*/g);
  const runWorkflow = () =>
    project.shell(`set -e\n${offline(steps.join("\n"))}`, { env: { GITHUB_STEP_SUMMARY: "summary.md" } });
  expect(runWorkflow().status).toBe(0);
  project.write("src/duration.js", `${project.read("src/duration.js")}export const all = [${[...Array(99).keys()]}];`);
  expect(runWorkflow().status).toBe(1);
  expect(project.read("summary.md")).toMatch(/Over budget by[^]*<code>src\/duration.js<\/code> \| grown/);
});

test("vite", () => {
  const { project } = followReadme("vite", "vite");
  const code = project.read(`dist/${/assets\/.*?\.js/.exec(project.read("dist/index.html"))[0]}`);
  const elements = { p: { textContent: "one two three four five" }, output: {} };
  runInNewContext(code, { document: { querySelector: (tag) => elements[tag] } });
  expect(elements.output.textContent).toBe("2 s to read");
  expect(code).not.toMatch(/function|=>/);
});

test("lambda", () => {
  const { project, printed } = followReadme("lambda", "esbuild");
  expect(printed).toContain('200 {"cents":590}\n400 Give a weight');
  expect(project.read("dist/index.mjs").match(/function|=>/g)).toHaveLength(1);
});
