import fs from "node:fs";
import path from "node:path";
import { describe, expect, test } from "@jest/globals";
import { BIN, BROKEN, NOTHING_TO_INLINE, PROGRAM, Project, ROOT } from "./support.js";

const ESCAPE = "\u001b";

test("--help has examples and the exit statuses", async () => {
  const { status, stdout } = await new Project().run("--help");
  expect(status).toBe(0);
  expect(stdout).toMatch(/^Examples:\n {2}inline-once src --out dist/m);
  expect(stdout).toContain("0 done, 1 over budget, 2 bad usage or input");
});

test("--version is that of the package", () => {
  const { version } = JSON.parse(fs.readFileSync(path.join(ROOT, "package.json"), "utf8"));
  expect(new Project().output("inline-once --version")).toBe(`${version}\n`);
});

test.each([
  ["src --ot dist", "Did you mean --out?"],
  ["src --out", "argument missing"],
  ["src", "Only a single file can go to standard output"],
  ["src --out dist --write", "--out and --write cannot be combined"],
  ["src --out dist --source-type esm", "module, commonjs, script"],
  ["src --out dist --jobs 0", "a whole number, 1 or more"],
  ["src --out dist --define DEBUG", `process.env.NODE_ENV='"production"'`],
  ["src/a.js --source-map", "needs --out or --write"],
  ["- src/a.js", "cannot be combined with other paths"],
  ["- --write", "--write needs the paths of files or folders"],
  ["notes.txt", "not a JavaScript file"],
])("`%s` is a usage error", async (args, message) => {
  const project = new Project({ "src/a.js": PROGRAM, "notes.txt": "" });
  expect(await project.run(args)).toEqual({ status: 2, stdout: "", stderr: expect.stringContaining(message) });
  expect(project.list()).toEqual(["notes.txt", "src/a.js"]);
});

test("with no paths on a terminal it says what to type, and does not wait", async () => {
  const { status, stderr } = await new Project().run("", { isTTY: true });
  expect(status).toBe(2);
  expect(stderr).toContain("inline-once src --out dist");
});

test.each(["", "-"])("`inline-once %s` reads standard input", (args) => {
  const project = new Project({ "a.js": NOTHING_TO_INLINE });
  expect(project.output(`inline-once ${args} < a.js`)).toBe(NOTHING_TO_INLINE);
});

describe("colour", () => {
  const errorText = async (options) => (await new Project({ "a.js": BROKEN }).run("a.js", options)).stderr;

  test("is used on a terminal", async () => {
    expect(await errorText({ isTTY: true })).toContain(`${ESCAPE}[31merror:`);
  });

  test.each([
    ["in a pipe", { env: { CI: "true" } }],
    ["under NO_COLOR", { isTTY: true, env: { NO_COLOR: "1" } }],
    ["on a dumb terminal", { isTTY: true, env: { TERM: "dumb" } }],
  ])("is not used %s", async (_, options) => {
    expect(await errorText(options)).not.toContain(ESCAPE);
  });
});

test("a plain run loads no bundler, minifier or other package that it does not need", () => {
  const project = new Project({
    "a.js": PROGRAM,
    "hooks.mjs": `import fs from "node:fs";
      export function load(url, context, next) { fs.appendFileSync("loaded.txt", url + "\\n"); return next(url, context); }`,
    // CommonJS files do not pass through that hook, but all are read.
    "register.mjs": `import fs from "node:fs";
      import { register } from "node:module";
      register("./hooks.mjs", import.meta.url);
      const { readFileSync } = fs;
      fs.readFileSync = (file, ...rest) => (fs.appendFileSync("loaded.txt", file + "\\n"), readFileSync(file, ...rest));`,
  });
  project.output(`node --import ./register.mjs "${BIN}" a.js --out dist`);
  const loaded = project.read("loaded.txt");
  expect(loaded).toContain("/dist/bundle/main.js");
  const packages = new Set(loaded.match(/(?<=node_modules\/)(?:@[^/]+\/)?[^/]+/g));
  expect([...packages].sort().join(" ")).toBe(
    "@jridgewell/sourcemap-codec acorn astring commander eslint-scope estraverse fastest-levenshtein magic-string picocolors",
  );
  expect(loaded).not.toMatch(/dist\/bundle\/(render|tune|diff|file-maps)-/);
});
