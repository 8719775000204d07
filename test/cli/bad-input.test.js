import fs from "node:fs";
import { expect, test } from "@jest/globals";
import { BROKEN, NOTHING_TO_INLINE, PROGRAM, Project } from "./support.js";

test("a syntax error is shown with its place and its line", async () => {
  const { status, stdout, stderr } = await new Project({ "src/a.js": BROKEN }).run("src --out dist");
  expect([status, stdout]).toEqual([2, ""]);
  expect(stderr.split("\n")).toEqual([
    "src/a.js:2:9: error: Unexpected token [syntax]",
    "  2 | let b = ;",
    "    |         ^",
    expect.stringContaining("--keep-going"),
    "",
  ]);
});

test("standard input has a name in errors", async () => {
  expect((await new Project().run("", { stdin: BROKEN })).stderr).toMatch(/^<stdin>:2:9: error/);
});

test.each(["--out dist", "--write"])("under %s every error is listed, and nothing is written", async (target) => {
  const project = new Project({ "src/a.js": BROKEN, "src/good.js": PROGRAM, "src/z.js": "}", "src/data.txt": "" });
  const { status, stderr } = await project.run(`src missing ${target}`);
  expect(status).toBe(2);
  expect(stderr.match(/^\S+(?=: error)/gm)).toEqual(["missing", "src/a.js:2:9", "src/z.js:1:1"]);
  expect(stderr).toContain("3 errors. Nothing was written.");
  expect(project.has("dist")).toBe(false);
  expect(project.read("src/good.js")).toBe(PROGRAM);
});

test("--keep-going copies a file that does not parse, with a warning", async () => {
  const project = new Project({ "src/a.js": BROKEN, "src/b.js": NOTHING_TO_INLINE });
  const { status, stderr } = await project.run("src --out dist --keep-going");
  expect(status).toBe(0);
  expect(stderr).toMatch(/^src\/a.js:2:9: warning: Unexpected token/);
  expect([project.read("dist/a.js"), project.read("dist/b.js")]).toEqual([BROKEN, NOTHING_TO_INLINE]);
});

test("a long line is quoted only around the error", async () => {
  const { stderr } = await new Project({ "a.js": `${"a();".repeat(5000)}@${"b();".repeat(5000)}` }).run("a.js");
  expect(stderr).toContain("a.js:1:20001: error");
  expect(stderr).toContain("a();@b();");
  expect(stderr.length).toBeLessThan(500);
});

test("terminal escapes in a name or a source line are shown, not sent", async () => {
  const { stderr } = await new Project({ "src/\u001b[2J.js": "let = = '\u001b[31m';" }).run("src --check");
  expect(stderr).not.toContain("\u001b");
  expect(stderr).toMatch(/\\u001b\[2J\.js[^]*\\u001b\[31m/);
});

test("UTF-16 without a mark is named as the likely cause", async () => {
  const { status, stderr } = await new Project({ "a.js": Buffer.from(PROGRAM, "utf16le") }).run("a.js");
  expect(status).toBe(2);
  expect(stderr).toContain("UTF-16 without a mark");
});

test.each([
  ["src --out src", "--out would overwrite the input"],
  ["src --out ./other/../src/", "--out would overwrite the input"],
  ["src --out alias", "--out would overwrite the input"],
  ["src/a.js --out src", "--out would overwrite the input"],
  ["src other --out dist", "other/a.js: error: Both this and src/a.js would be written to dist/a.js"],
  ["nowhere --out dist", "nowhere: error: No such file or folder"],
  ["src/*.mjs --out dist", "No file matches this pattern"],
  ["src --out other/a.js/dist", "other/a.js: error: Cannot write in this folder: it is a file"],
  ["src --out taken", "taken/a.js: error: Cannot write a file over a folder"],
])("`%s` is refused", async (args, message) => {
  const project = new Project({ "src/a.js": PROGRAM, "other/a.js": PROGRAM, "taken/a.js/keep": "" });
  project.link("alias", "src");
  const before = project.list();
  expect(await project.run(args)).toEqual({ status: 2, stdout: "", stderr: expect.stringContaining(message) });
  expect(project.list()).toEqual(before);
  expect(project.read("src/a.js")).toBe(PROGRAM);
});

// Permissions do not hold for root.
(process.getuid?.() === 0 ? test.skip : test)("a read-only output folder is refused", async () => {
  const project = new Project({ "src/a.js": PROGRAM });
  fs.mkdirSync(project.path("dist"), 0o555);
  const { status, stderr } = await project.run("src --out dist");
  expect(status).toBe(2);
  expect(stderr).toContain("dist: error: Cannot write in this folder: permission denied");
});
