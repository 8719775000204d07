import { Readable } from "node:stream";
import { expect, test } from "@jest/globals";
import { inline, inlineProject, OptionError, ProjectError } from "../../dist/index.js";
import { BROKEN, NOTHING_TO_INLINE, PROGRAM, Project } from "../cli/support.js";

test("inlineProject writes a folder, reports progress, and says what became of each file", async () => {
  const project = new Project({ "src/a.js": PROGRAM, "src/b.js": NOTHING_TO_INLINE, "src/c.js": BROKEN });
  const progress = [];
  const onProgress = ({ stage, done, total }) => progress.push(`${stage} ${done}/${total}`);
  const result = await inlineProject({ cwd: project.root, paths: "src", out: "dist", keepGoing: true, onProgress });
  expect(result).toMatchObject({ wrote: true, overBudget: false });
  expect(result.files).toMatchObject([
    { path: "src/a.js", status: "rewritten", inlined: [{ name: "double" }] },
    { path: "src/b.js", status: "unchanged", inlined: [] },
    { path: "src/c.js", status: "skipped", warnings: [{ code: "syntax" }] },
  ]);
  expect(progress).toEqual([
    ...["linking 1/3", "linking 2/3", "linking 3/3"],
    ...["rewriting 0/3", "rewriting 1/3", "rewriting 2/3", "rewriting 3/3"],
    "writing 3/3",
  ]);
  expect(project.read("dist/a.js")).toBe(inline(PROGRAM).code);
});

test("the code of a stream is returned", async () => {
  const { output, wrote } = await inlineProject({ paths: "-", stdin: Readable.from([PROGRAM]) });
  expect([Buffer.from(output).toString(), wrote]).toEqual([inline(PROGRAM).code, false]);
});

test("bad input rejects with every diagnostic", async () => {
  const { root } = new Project({ "a.js": BROKEN, "b.js": BROKEN });
  const error = await inlineProject({ cwd: root, paths: ".", check: true }).catch((error) => error);
  expect(error).toBeInstanceOf(ProjectError);
  expect(error.diagnostics).toMatchObject(["a.js", "b.js"].map((file) => ({ file, position: { line: 2, column: 9 } })));
});

test.each([
  ["src", "takes one object of options"],
  [{ out: "dist" }, '"paths" is missing'],
  [{ paths: "src", outDir: "dist" }, 'Did you mean "out"?'],
  [{ paths: "src", jobs: "2" }, '"jobs" must be a whole number'],
])("the options %j are refused", async (options, message) => {
  const error = await inlineProject(options).catch((error) => error);
  expect(error).toBeInstanceOf(OptionError);
  expect(error.message).toContain(message);
});

test.each([
  [{ wholeProgram: true, keepMethod: ["refund"] }, 'Unknown key "keepMethod". Did you mean "keepMethods"?'],
  [{ wholeProgram: "false" }, '"wholeProgram" must be true or false'],
  [{ sourceType: "Script" }, '"sourceType" must be one of'],
  [{ define: { DEBUG: false } }, '"define" must be an object of source texts'],
  ["cart.js", "takes one object of options"],
])("inline refuses the options %j", (options, message) => {
  expect(() => inline(PROGRAM, options)).toThrow(OptionError);
  expect(() => inline(PROGRAM, options)).toThrow(message);
});

test("inline refuses bytes", () => {
  expect(() => inline(Buffer.from(PROGRAM))).toThrow("as a string");
});

test("threads give the same files, reports and errors as one thread", () => {
  const project = new Project({ "src/broken.js": BROKEN });
  for (let n = 0; n < 20; n++) project.write(`src/${n}.js`, `${PROGRAM}// ${"x".repeat(n)}\n`);
  const [single, threaded] = [1, 3].map((jobs) =>
    project.shell(`inline-once src --out dist${jobs} --jobs ${jobs} --source-map --keep-going --report json`),
  );
  expect(JSON.parse(single.stdout).total.inlined).toBe(20);
  expect(threaded).toEqual(single);
  expect(project.output("diff -r dist1 dist3")).toBe("");
});
