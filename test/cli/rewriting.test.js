// What the flags do to code that has something to inline.
import fs from "node:fs";
import { describe, expect, test } from "@jest/globals";
import { inline } from "../../dist/index.js";
import { NOTHING_TO_INLINE, PROGRAM, Project } from "./support.js";

const REWRITTEN = inline(PROGRAM).code;
const tree = () => new Project({ "src/a.mjs": PROGRAM, "src/b.js": NOTHING_TO_INLINE });

test("--out writes a program that behaves the same, and sums up", async () => {
  const project = tree();
  const summary = "Inlined 1 function in 1 of 2 files.\n";
  expect(await project.run("src --out dist")).toEqual({ status: 0, stdout: "", stderr: summary });
  expect(project.read("dist/a.mjs")).not.toContain("double");
  expect(project.output("node dist/a.mjs")).toBe("hello 4\n");
  expect(project.read("src/a.mjs")).toBe(PROGRAM);
});

test("one file goes to standard output, and --quiet adds nothing", async () => {
  expect(await tree().run("src/a.mjs --quiet")).toEqual({ status: 0, stdout: REWRITTEN, stderr: "" });
});

test("--write replaces what changes, and does not touch the rest", async () => {
  const project = tree();
  const { ino, mtimeMs } = fs.statSync(project.path("src/b.js"));
  await project.run("src --write");
  expect(project.read("src/a.mjs")).toBe(REWRITTEN);
  expect(fs.statSync(project.path("src/b.js"))).toMatchObject({ ino, mtimeMs });
  expect(project.list()).toEqual(["src/a.mjs", "src/b.js"]);
});

test("--write does not follow a link out of the folder", async () => {
  const project = new Project({ "vendor/a.js": PROGRAM });
  project.link("src/a.js", "../vendor/a.js");
  expect((await project.run("src --write")).stderr).toContain("[link-outside]");
  expect(project.read("vendor/a.js")).toBe(PROGRAM);
});

test("--diff writes nothing, and prints a patch that git applies", async () => {
  const project = tree();
  project.write("changes.patch", (await project.run("src --diff")).stdout);
  expect(project.read("src/a.mjs")).toBe(PROGRAM);
  project.output("git apply changes.patch");
  expect(project.read("src/a.mjs")).toBe(REWRITTEN);
});

const ONE_GOES_ONE_STAYS = `${PROGRAM}export function shown(n) {\n  return console.log(n, answer);\n}\nshown(1);\n`;

test("--explain gives each decision with its place and its code", async () => {
  const { stdout } = await new Project({ "src/a.js": ONE_GOES_ONE_STAYS }).run("src --explain");
  expect(stdout).toMatch(/^src\/a.js:1:\d+: `double` inlined as an expression \[expression\]$/m);
  expect(stdout.match(/.*\[exported\]/g)).toEqual([expect.stringMatching(/^\d+ exports? kept .* --entry /)]);
});

test("the reports hold the decisions", async () => {
  const project = new Project({ "a.js": ONE_GOES_ONE_STAYS });
  const [file] = JSON.parse((await project.run("a.js --check --report json")).stdout).files;
  expect(file.inlined).toMatchObject([{ name: "double", kind: "function", form: "expression", line: 1 }]);
  expect(file.kept).toContainEqual(expect.objectContaining({ name: "shown", reason: "exported", line: 6 }));
  expect(file.after.raw).toBeLessThan(file.before.raw);
  expect((await project.run("a.js --check --report html")).stdout).toMatch(/Before[^]*function double[^]*After/);
});

test("a classic script keeps its top level, also in a package of modules", async () => {
  const script = PROGRAM.replace("export ", "");
  const project = new Project({ "package.json": { type: "module" }, "a.js": script });
  expect((await project.run("a.js")).stdout).toContain("function double");
  expect((await project.run("a.js --source-type module")).stdout).not.toContain("double");
});

test("--define takes a dotted path and a quoted string", () => {
  const project = new Project({
    "a.js": 'if (process.env.NODE_ENV !== "production" || DEBUG) alert("debug");\ngo();\n',
  });
  const code = project.output(`inline-once a.js --define process.env.NODE_ENV='"production"' --define DEBUG=false`);
  expect(code.trim()).toBe("go();");
});

test("a bad --define is a usage error that shows the quoting", async () => {
  const { status, stderr } = await tree().run(["src", "--out", "dist", "--define", "GREETING=hello world"]);
  expect(status).toBe(2);
  expect(stderr).toMatch(/GREETING[^]*'".*"'/);
});

describe("markers", () => {
  const calledTwice = (head, body = "return Math.max(n, Math.PI) + Math.min(n, Math.E);") =>
    `${head}(n) { ${body} }\nexport const pair = [${head.split(" ").at(-1)}(1), ${head.split(" ").at(-1)}(2)];\n`;
  const PREFIXED = calledTwice("function __INLINE__clamp");

  test.each([
    ["", PREFIXED, 0],
    ["--no-prefix", PREFIXED, 3],
    ["--no-remove", PREFIXED, 1],
    ["--prefix $", calledTwice("function $clamp"), 0],
    ["", calledTwice("/* fast */ function clamp"), 3],
    ["--comment fast", calledTwice("/* fast */ function clamp"), 0],
    ["--label fast", calledTwice("function clamp", "fast: return Math.max(n, Math.PI) + Math.min(n, Math.E);"), 0],
  ])("`%s` on %j leaves %d mentions", async (flags, stdin, mentions) => {
    const { status, stdout } = await new Project().run(flags, { stdin });
    expect(status).toBe(0);
    expect(stdout.match(/clamp/g) ?? []).toHaveLength(mentions);
  });

  test("--marked-only leaves the rest", async () => {
    const { stdout } = await new Project().run("--marked-only", { stdin: PREFIXED + PROGRAM });
    expect(stdout).not.toContain("clamp");
    expect(stdout).toContain(PROGRAM);
  });

  test("a marked function that stays gets a warning with its source line", async () => {
    const stdin = calledTwice("function __INLINE__clamp", "return eval(n);");
    const { status, stderr } = await new Project().run("", { stdin });
    expect(status).toBe(0);
    expect(stderr).toMatch(/^<stdin>:\d+:\d+: warning: .*__INLINE__clamp.*\n +\d+ \| .*\n +\| +\^/);
  });
});
