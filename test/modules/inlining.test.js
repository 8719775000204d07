// What goes from one module into another, and what becomes of the imports.
import { describe, expect, test } from "@jest/globals";
import { inlineProject } from "../../dist/index.js";
import { Project, trace } from "../cli/support.js";
import { lines, rewrite, rewriteAndRun } from "./support.js";

const ENTRY = { entry: "main.mjs" };

describe("by default", () => {
  test("renames, default exports, stars and namespaces are followed, and every export stays", async () => {
    const { text, changed } = await rewriteAndRun({
      "a.mjs": lines("const ONE = 1;", "export { ONE as one };", "export default (item) => item.size;"),
      "b.mjs": lines('export { one as first, default as sizeOf } from "./a.mjs";'),
      "c.mjs": lines('export * from "./b.mjs";'),
      "main.mjs": lines(
        'import * as all from "./c.mjs";',
        'import { sizeOf as measure } from "./c.mjs";',
        "console.log(all.first, measure(new Set()));",
      ),
    });
    expect(text("main.mjs")).toBe(lines("console.log(1, new Set().size);"));
    expect(changed).toEqual(["main.mjs"]);
  });

  test("a chain of constants collapses", async () => {
    const links = Array.from({ length: 60 }, (_, n) => [
      `${n + 1}.mjs`,
      lines(`import { N as M } from "./${n}.mjs";`, "export const N = M + 1;"),
    ]);
    const main = lines('import { N } from "./60.mjs";', "console.log(N);");
    const { text } = await rewriteAndRun({
      "0.mjs": "export const N = 0;",
      ...Object.fromEntries(links),
      "main.mjs": main,
    });
    expect(text("main.mjs")).toBe(lines("console.log(60);"));
  });

  test("a constant that is computed from another is spelled out, so that a bundler can drop both", async () => {
    const { text } = await rewriteAndRun({
      "time.mjs": lines("export const HOUR = 3600;", "export const DAY = HOUR * 24;"),
      "main.mjs": lines('import { DAY } from "./time.mjs";', "console.log(DAY);"),
    });
    expect(text("time.mjs")).toBe(lines("export const HOUR = 3600;", "export const DAY = 86400;"));
  });

  test("the cost is weighed over the whole project, but a comparison is still decided", async () => {
    const user = lines('import { MODE } from "./mode.mjs";', 'console.log(MODE, MODE === "test" ? 1 : 2);');
    const { text } = await rewriteAndRun({
      "mode.mjs": 'export const MODE = "production";',
      "other.mjs": user,
      "main.mjs": `import "./other.mjs";\n${user}`,
    });
    expect(text("other.mjs")).toBe(lines('import { MODE } from "./mode.mjs";', "console.log(MODE, 2);"));
  });

  test("a body brings along the imports that it needs, under names that are free", async () => {
    const { text } = await rewriteAndRun({
      "lib/state.mjs": lines('console.log("state");', "export let level = 1;", "export const raise = () => level++;"),
      "lib/view.mjs": lines(
        'import { sep } from "node:path";',
        'import { level } from "./state.mjs";',
        'export { raise } from "./state.mjs";',
        "export const seen = [];",
        "/** @inline */",
        "export const show = () => console.log({ level }, sep, seen);",
      ),
      "first.mjs": 'console.log("first");',
      "main.mjs": lines(
        'import "./first.mjs";',
        'import { raise, show } from "./lib/view.mjs";',
        "export let level = 0;",
        "show(); raise(); show();",
      ),
    });
    expect(text("main.mjs")).toContain('import { level as level$1 } from "./lib/state.mjs";');
    expect(text("main.mjs")).not.toContain("show");
  });

  test("a use as a value keeps the import, while the calls are inlined", async () => {
    const { text } = await rewriteAndRun({
      "lib.mjs": "/** @inline */ export const twice = (n) => n * 2;",
      "main.mjs": lines('import { twice } from "./lib.mjs";', "console.log(twice(process.pid) > 0, twice.name);"),
    });
    expect(text("main.mjs")).toBe(
      lines('import { twice } from "./lib.mjs";', "console.log(process.pid * 2 > 0, twice.name);"),
    );
  });

  test("a marked call takes a function that is not marked", async () => {
    const { text } = await rewrite({
      "lib.mjs": "export function greet(name) { log(1, 2, 3, 4); log(name, 5, 6, 7); }",
      "main.mjs": lines(
        'import { greet } from "./lib.mjs";',
        '/* @__INLINE__ */ greet("a");',
        'greet("b"); greet("c"); greet("d");',
      ),
    });
    expect(text("main.mjs")).toMatch(/log\("a", 5, 6, 7\);\ngreet\("b"\);/);
  });

  test("a marked function that cannot come is a warning in its importer", async () => {
    const { warnings } = await rewrite({
      "lib.mjs": lines("let count = 0;", "/** @inline */", "export const next = () => count++;"),
      "main.mjs": lines('import { next } from "./lib.mjs";', "log(next());"),
    });
    expect(warnings).toMatchObject([{ code: "module-state", file: "src/main.mjs", position: { line: 2, column: 5 } }]);
  });

  test("purity is known across files, annotated or inferred", async () => {
    const { text } = await rewrite({
      "lib.mjs": lines(
        "/* @__NO_SIDE_EFFECTS__ */",
        "export function define(options) { return Object.freeze({ ...options, defined: true }); }",
        "export function wrap(a, b) { return { first: a, second: b, both: [a, b], kind: 'a pair of things' }; }",
        "export function tell(a) { console.log('a long message about', a, 'and some more text'); }",
      ),
      "main.mjs": lines(
        'import { define, wrap, tell } from "./lib.mjs";',
        "define({});",
        "wrap(run(), 2);",
        "tell(1);",
        "tell(2);",
      ),
    });
    expect(text("main.mjs")).toBe(lines('import { tell } from "./lib.mjs";', "run();", "tell(1);", "tell(2);"));
  });

  test("a file that may require anything leaves the others outside its cycle", async () => {
    const { text } = await rewrite({
      "load.cjs": "exports.plugin = require(process.env.PLUGIN);",
      "lib.mjs": lines("const rate = 3;", "export function scale(n) { for (;;) log(n * rate); }"),
    });
    expect(text("lib.mjs")).not.toContain("rate");
  });

  test("outside a cycle, the rules for one file prove more", async () => {
    const files = {
      "lib.mjs": "export const list = [];",
      "main.mjs": lines(
        'import { list } from "./lib.mjs";',
        "const MAX = 5;",
        "export function add() { list.push(MAX); }",
      ),
    };
    expect((await rewrite(files)).text("main.mjs")).toContain("list.push(5)");
    expect((await rewrite(files, { crossModule: false })).changed).toEqual([]);
    expect((await rewrite({ ...files, "lib.mjs": `import "./main.mjs"; ${files["lib.mjs"]}` })).changed).toEqual([]);
  });

  test("--marked-only and --no-remove apply across files", async () => {
    const files = {
      "lib.mjs": lines("export const ONE = 1;", "export const __INLINE__twice = (n) => n * 2;"),
      "main.mjs": lines('import { ONE, __INLINE__twice as twice } from "./lib.mjs";', "log(twice(ONE));"),
    };
    const { text, changed } = await rewrite(files, { ...ENTRY, markedOnly: true, remove: false });
    expect(text("main.mjs")).toBe(lines('import { ONE } from "./lib.mjs";', "log(ONE * 2);"));
    expect(changed).toEqual(["main.mjs"]);
  });

  test.each([
    ["import first, { A, b } from './lib.js'\n", "import first, { b } from './lib.js'\n"],
    ["import first, { A } from './lib.js'\n", "import first from './lib.js'\n"],
    ["import{b,A}from'./lib.js';", "import{b}from'./lib.js';"],
    ["import {\r\n  A,\r\n  b,\r\n} from './lib.js'; // why\r\n", "import {\r\n  b,\r\n} from './lib.js'; // why\r\n"],
    ["#!/usr/bin/env node\nimport { A } from './lib.js'\n", "#!/usr/bin/env node\n"],
  ])("%j keeps its layout", async (before, after) => {
    const lib = "export const A = 1; export let b; export default {};";
    const { text } = await rewrite({ "lib.js": lib, "main.js": `${before}export const c = f(A, b, first)` });
    expect(text("main.js")).toBe(`${after}export const c = f(1, b, first)`);
  });

  test("a file that loses its last import stays a module", async () => {
    const { text } = await rewrite({
      "lib.js": "export const A = 1;",
      "main.js": lines('import { A } from "./lib.js";', "log(A, this);"),
    });
    expect(text("main.js")).toBe(lines("log(1, this);", "export {};"));
  });
});

describe("with --entry", () => {
  test("a function, a class and data that are used once move, with their names", async () => {
    const { text } = await rewriteAndRun(
      {
        "lib.mjs": lines(
          "export function byLength(a, b) { return a.length - b.length; }",
          "export class Box {}",
          'export const words = ["three", "two"];',
          "export async function finish(word) { console.log(await word); }",
        ),
        "main.mjs": lines(
          'import { byLength, Box, words, finish } from "./lib.mjs";',
          "console.log(byLength, new Box(), words);",
          'finish("done");',
        ),
      },
      ENTRY,
    );
    expect(text("lib.mjs")).toBe("");
    expect(text("main.mjs")).not.toContain("import");
  });

  test("a body takes along an export that nobody imported before", async () => {
    const { text } = await rewriteAndRun(
      {
        "lib.mjs": lines(
          "export const seen = new Set();",
          "export function note(n) { console.log(seen.add(n), seen.size); }",
        ),
        "main.mjs": lines('import { note } from "./lib.mjs";', "note(1);"),
      },
      ENTRY,
    );
    expect(text("main.mjs")).toBe(lines('import { seen } from "./lib.mjs";', "console.log(seen.add(1), seen.size);"));
    expect(text("lib.mjs")).toBe(lines("export const seen = new Set();"));
  });

  test("unused exports go in every form, and the modules still run", async () => {
    const { text } = await rewriteAndRun(
      {
        "noisy.mjs": lines('console.log("noisy");', "export const gone = 1;"),
        "lib.mjs": lines(
          'export { gone } from "./noisy.mjs";',
          "export const { a, kept } = { a: 1, kept: 2 }, b = () => {};",
          "/* @__NO_SIDE_EFFECTS__ */",
          "export default function () {}",
          'const tell = () => console.log("told");',
          "tell();",
          "export { tell };",
        ),
        "main.mjs": lines('import { kept, b } from "./lib.mjs";', "console.log(kept);"),
      },
      ENTRY,
    );
    expect(text("noisy.mjs")).toBe(lines('console.log("noisy");'));
    expect(text("lib.mjs")).toBe(lines('import "./noisy.mjs";', 'console.log("told");'));
    expect(text("main.mjs")).toContain("console.log(2);");
  });

  test("a chain of exports that only the next one uses goes altogether", async () => {
    const links = Array.from({ length: 60 }, (_, n) => [
      `${n + 1}.mjs`,
      lines(`import { f as g } from "./${n}.mjs";`, "export function f() { g(); g(); }"),
    ]);
    const { text } = await rewrite(
      { "0.mjs": "export let f;", ...Object.fromEntries(links), "main.mjs": "log();" },
      ENTRY,
    );
    expect(text("1.mjs") + text("0.mjs")).toBe("");
  });

  test("each entry keeps its exports, also those that it passes on", async () => {
    const files = {
      "a.mjs": 'export * from "./c.mjs";',
      "b.mjs": "export const b = 1;",
      "c.mjs": "export const c = 1;",
    };
    expect((await rewrite(files, { entry: ["a.mjs", "b.mjs"] })).changed).toEqual([]);
  });

  test.each([
    ["TypeScript", "exports.A = exports.B = void 0;\nexports.B = 2;\nexports.A = 5;"],
    ["Babel", "exports.A = void 0;\nconst A = exports.A = 5;"],
    ["older Babel", "exports.A = void 0;\nvar A = 5;\nexports.A = A;"],
    ["a person", "const A = 5;\nmodule.exports = { A, f() {} };"],
  ])("a CommonJS constant as %s writes it", async (_who, lib) => {
    const main = lines('"use strict";', 'const lib = require("./lib.cjs");', "console.log(lib.A, lib.A);");
    const { text } = await rewriteAndRun({ "lib.cjs": lib, "main.cjs": main }, { entry: "main.cjs" });
    expect(text("main.cjs")).toBe(lines('"use strict";', 'require("./lib.cjs");', "console.log(5, 5);"));
  });

  test("a require that is read at once still runs", async () => {
    const files = {
      "lib.cjs": 'console.log("ran"); exports.A = 5;',
      "main.cjs": 'console.log(require("./lib.cjs").A);',
    };
    const { text } = await rewriteAndRun(files, { entry: "main.cjs" });
    expect(text("main.cjs")).toBe('console.log((require("./lib.cjs"), 5));');
  });
});

describe("the command line", () => {
  const FILES = {
    "src/lib.mjs": lines("// Fails.", "export function fail(why) {", "  throw new Error(why);", "}"),
    "src/main.mjs": lines('import { fail } from "./lib.mjs";', 'fail("now");'),
  };

  test("a map names the other file as the source of a body", async () => {
    const project = new Project(FILES);
    await project.run("src --out dist --entry src/main.mjs --source-map");
    const [code, map] = [project.read("dist/main.mjs"), JSON.parse(project.read("dist/main.mjs.map"))];
    expect(trace(code, map, "new Error")).toEqual({ source: "../src/lib.mjs", line: 3, column: 8 });
    expect(trace(code, map, '"now"')).toEqual({ source: "../src/main.mjs", line: 2, column: 5 });
    expect(map.sourcesContent[map.sources.indexOf("../src/lib.mjs")]).toBe(FILES["src/lib.mjs"]);
  });

  test("that file's own map is composed", async () => {
    const project = new Project({ ...FILES, "src/lib.mjs": `const unused = 1;\n\n${FILES["src/lib.mjs"]}` });
    await project.run("src --out first --no-cross-module --source-map");
    await project.run("first --out second --entry first/main.mjs --source-map");
    const [code, map] = [project.read("second/main.mjs"), JSON.parse(project.read("second/main.mjs.map"))];
    expect(trace(code, map, "new Error")).toEqual({ source: "../src/lib.mjs", line: 5, column: 8 });
  });

  test("--write, --jobs and a settings file give the same", async () => {
    const project = new Project({ ...FILES, "src/inline-once.config.json": { entry: "main.mjs" } });
    project.output("inline-once src --out dist --entry src/main.mjs --jobs 2");
    await project.run("src --write --config src/inline-once.config.json");
    expect(project.read("dist/main.mjs")).toBe('throw new Error("now");\n');
    for (const name of ["main.mjs", "lib.mjs"]) expect(project.read(`src/${name}`)).toBe(project.read(`dist/${name}`));
  });

  test("--minifier keeps a rewrite that another file counts on, although that file grows", () => {
    const long = FILES["src/lib.mjs"].replace(
      "(why);",
      `(why + " and ${"a long story that goes on and on, ".repeat(2)}");`,
    );
    const project = new Project({ ...FILES, "src/lib.mjs": long }).install("esbuild");
    project.output("inline-once src --out dist --entry src/main.mjs --minifier esbuild");
    expect(project.read("dist/lib.mjs")).not.toContain("fail(");
    expect(project.shell("node dist/main.mjs").stderr).toContain("Error: now and a long story");
  });

  test("--explain says where a body came from, and what keeps the exports", async () => {
    const project = new Project({
      ...FILES,
      "src/plugins.cjs": "\nrequire(process.argv[2]);",
      "src/lib.mjs": "export const fail = (why) => why.no;",
    });
    const { stdout } = await project.run("src --entry src/main.mjs --explain");
    expect(stdout).toContain("src/main.mjs:2:1: `fail` from src/lib.mjs inlined");
    expect(stdout).toMatch(/`fail` kept because .*\(see src\/plugins.cjs:2:1\) \[computed-import\]/);
  });

  test.each([
    ["src/nothing.mjs", "This entry does not exist."],
    ["other.mjs", "This entry is not one of the input files."],
  ])("--entry %s is an error", async (entry, message) => {
    const project = new Project({ ...FILES, "other.mjs": "" });
    const run = inlineProject({ cwd: project.root, paths: "src", out: "dist", entry });
    await expect(run).rejects.toMatchObject({ diagnostics: [{ code: "bad-entry", file: entry, message }] });
    expect(project.has("dist")).toBe(false);
  });
});
