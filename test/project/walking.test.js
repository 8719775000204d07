import fs from "node:fs";
import { expect, test } from "@jest/globals";
import { NOTHING_TO_INLINE, Project } from "../cli/support.js";

const projectOf = (...names) => new Project(Object.fromEntries(names.map((name) => [name, "run();\n"])));

async function mirrored(project, args) {
  const { status, stderr } = await project.run(`${args} --out dist --quiet`);
  expect([status, stderr]).toEqual([0, ""]);
  return project.list("dist");
}

test.each([
  ["src", [".hidden", "a.js", "a.min.js", "lib/b.cjs", "lib/c.css"]],
  ["src/lib/b.cjs", ["b.cjs"]],
  ["src/lib src/a.js", ["a.js", "b.cjs", "c.css"]],
  ["src/*.js src/a.js", ["a.js", "a.min.js"]],
  ["src/**/*.{cjs,css}", ["lib/b.cjs", "lib/c.css"]],
  ["src --no-copy", ["a.js", "a.min.js", "lib/b.cjs"]],
  ["src --ignore *.min.js --ignore lib/", [".hidden", "a.js"]],
  ["src --ignore **/lib/** --ignore ./src/*.js", [".hidden"]],
])("`%s` mirrors %j", async (args, expected) => {
  const project = projectOf("src/a.js", "src/a.min.js", "src/.hidden", "src/lib/b.cjs", "src/lib/c.css");
  expect(await mirrored(project, args)).toEqual(expected);
});

test("walking skips node_modules, .git and the output folder", async () => {
  const project = projectOf("a.js", "node_modules/x/index.js", "lib/node_modules/y.js", ".git/config", "dist/old.js");
  expect(await mirrored(project, ".")).toEqual(["a.js", "old.js"]);
});

test("a folder within node_modules is walked when it is named", async () => {
  expect(await mirrored(projectOf("node_modules/x/index.js"), "node_modules/x")).toEqual(["index.js"]);
});

test("a path that looks like a glob is a path where it exists", async () => {
  expect(await mirrored(projectOf("src/[id].js", "src/i.js"), "src/[id].js")).toEqual(["[id].js"]);
});

test("other files, and code with nothing to inline, are copied byte for byte with their mode", async () => {
  const bytes = Buffer.from([0, 255, 254, 13, 10, 128]);
  const project = new Project({ "src/logo.png": bytes, "src/run.js": NOTHING_TO_INLINE });
  fs.chmodSync(project.path("src/run.js"), 0o750);
  await mirrored(project, "src");
  expect(project.read("dist/logo.png", "hex")).toBe(bytes.toString("hex"));
  expect(project.read("dist/run.js")).toBe(NOTHING_TO_INLINE);
  expect(fs.statSync(project.path("dist/run.js")).mode & 0o777).toBe(0o750);
});

test("loops of links end", async () => {
  const project = projectOf("src/a/a.js", "src/b/b.js");
  project.link("src/a/up", "..");
  project.link("src/a/to-b", "../b");
  project.link("src/b/to-a", "../a");
  expect(await mirrored(project, "src")).toEqual(["a/a.js", "a/to-b/b.js", "b/b.js", "b/to-a/a.js"]);
});

test("a link that leads nowhere is skipped with a warning", async () => {
  const project = projectOf("src/a.js");
  project.link("src/self.js", "self.js");
  const { status, stderr } = await project.run("src --out dist");
  expect(status).toBe(0);
  expect(stderr).toContain("src/self.js: warning: Skipped: this symbolic link leads nowhere.");
});

test("a module with two names stays one module", async () => {
  const project = new Project({
    "src/state.cjs": "module.exports = {};",
    "src/main.cjs": 'console.log(require("./state.cjs") === require("./alias.cjs"));',
  });
  project.link("src/alias.cjs", "state.cjs");
  await mirrored(project, "src");
  expect(project.output("node dist/main.cjs")).toBe("true\n");
});

test("a link to a file in the output folder is replaced, not written through", async () => {
  const project = new Project({ "src/a.js": NOTHING_TO_INLINE, "precious.txt": "keep" });
  project.link("dist/a.js", "../precious.txt");
  await mirrored(project, "src");
  expect([project.read("precious.txt"), project.read("dist/a.js")]).toEqual(["keep", NOTHING_TO_INLINE]);
});

test.each(["../elsewhere", "../elsewhere/missing"])("a link to %s in the output folder is refused", async (target) => {
  const project = projectOf("src/lib/deep/a.js", "elsewhere/keep.js");
  project.link("dist/lib", target);
  const { status, stderr } = await project.run("src --out dist");
  expect(status).toBe(2);
  expect(stderr).toMatch(/^dist\/lib: error/);
  expect(project.list("elsewhere")).toEqual(["keep.js"]);
});

test("a link in the output folder does not lead the report out of it", async () => {
  const project = new Project({ "src/a.js": "run();\n", "notes.txt": "mine", "dist/old.js": "" });
  fs.symlinkSync("../notes.txt", project.path("dist/report.txt"));
  const { status, stderr } = await project.run("src --out dist --report-file dist/report.txt");
  expect([status, stderr]).toEqual([2, expect.stringContaining("[link-outside]")]);
  expect(project.read("notes.txt")).toBe("mine");
});
