import { expect, test } from "@jest/globals";
import { inline } from "../../dist/index.js";
import { tune } from "../../dist/project/minifiers/tune.js";
import { PROGRAM, Project } from "../cli/support.js";

test.each([
  ["esbuild", "esbuild"],
  ["oxc", "oxc-minify"],
  ["swc", "@swc/core"],
  ["terser", "terser"],
  ["uglify-js", "uglify-js"],
])("--minifier %s uses the project's %s, and the result is source that is no larger", async (name, dependency) => {
  const project = new Project({ "src/a.mjs": PROGRAM });
  // Jest lends its own packages to child processes through NODE_PATH.
  const run = () => project.shell(`inline-once src --out dist --minifier ${name}`, { env: { NODE_PATH: "" } });
  expect(run()).toMatchObject({ status: 2, stderr: expect.stringContaining(`npm install --save-dev ${dependency}`) });

  project.install(dependency);
  const { stderr } = run();
  const [, before, after] = new RegExp(`^Size \\(minified by ${name}, gzip\\): (\\d+) B → (\\d+) B`, "m").exec(stderr);
  expect(stderr).not.toContain("warning");
  expect(Number(after)).toBeLessThanOrEqual(Number(before));
  expect(project.read("dist/a.mjs")).toContain('console.log("hello", ');
  expect(project.output("node dist/a.mjs")).toBe("hello 4\n");
});

test("a file that the minifier rejects is rewritten anyway, with a warning", () => {
  const project = new Project({
    "a.js": PROGRAM,
    "node_modules/terser/index.js": 'exports.minify = async () => { throw new Error("Unexpected token"); };',
  });
  const { status, stdout, stderr } = project.shell("inline-once a.js --minifier terser");
  expect([status, stdout]).toEqual([0, inline(PROGRAM).code]);
  expect(stderr).toContain("a.js: warning: terser cannot read this file: Unexpected token.");
});

test.each([
  ["run();export default 1;", true],
  ["run(`\nimport a from 'a';`);", false],
])("the minifier is told whether %j is a module", (code, module) => {
  const project = new Project({
    "a.js": code,
    "node_modules/terser/index.js":
      "exports.minify = async (code, { module }) => (console.error({ module }), { code });",
  });
  expect(project.shell("inline-once a.js --minifier terser --quiet").stderr).toBe(`{ module: ${module} }\n`);
});

const sizeOf = (bytes) => ({ raw: bytes, compressed: bytes });

test("the smallest plan wins, and each distinct text is weighed once", async () => {
  const weighed = [];
  const { result, size } = await tune(PROGRAM, {}, async (code) => (weighed.push(code), sizeOf(code.length)));
  expect(result.code).not.toContain("double");
  expect(size.compressed).toBe(Math.min(...weighed.map((code) => code.length)));
  expect(new Set(weighed).size).toBe(weighed.length);
  expect(weighed.length).toBeLessThanOrEqual(8);
});

test("the input wins where every plan is larger", async () => {
  const { plan, result } = await tune(PROGRAM, {}, async (code) => sizeOf(code === PROGRAM ? 1 : 2));
  expect([plan, result.code, result.inlined]).toEqual(["untouched", PROGRAM, []]);
});

test("the input cannot win where `define` changes its meaning", async () => {
  const source = "console.log(VERSION);";
  const weigh = async (code) => sizeOf(code.length);
  const { result } = await tune(source, { define: { VERSION: '"1.0.0-beta.1"' } }, weigh);
  expect(result.code).toContain("1.0.0-beta.1");
});
