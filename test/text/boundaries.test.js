// No edit lets a comment swallow code, or two statements or tokens run together. The verifier compares the trees.
import { fileURLToPath } from "node:url";
import { describe, expect, test } from "@jest/globals";
import { inline } from "../../dist/index.js";
import { parse } from "../../dist/syntax/parse.js";
import { run } from "../inliner/support/run.js";
import { lines, rewriteAndRun } from "../modules/support.js";
import { checkFile, scriptsIn } from "./hunt.js";
import { printingFault, splicingFault } from "../verifier/same-tree.js";

async function expectSameBehaviour(source, sourceType = "commonjs") {
  const { code, warnings } = inline(source, { sourceType, all: true });
  expect(warnings).toEqual([]);
  expect(code).not.toBe(source);
  expect(await run(code, sourceType)).toEqual(await run(source, sourceType));
}

describe("in one file", () => {
  test.each(["// if (a) {", "// call(", "// [", "<!-- {", "--> {"])("%s runs to the end of its line", (comment) =>
    expectSameBehaviour(
      lines("if (Date.now() < 0) {", comment, "if (false) log();", "} else {", 'console.log("else");', "}"),
    ),
  );

  test.each(["--> a", "/* a */ --> b", "/*\n*/ --> c"])("%j stays at the start of a line", (comment) =>
    expectSameBehaviour(`function two() { const unused = 1;\n${comment}\nreturn 2; }\nconsole.log(two(), two.name);`),
  );

  test.each(['["size"] = 5', "*items() {}", "in = 1", "instanceof() {}"])("a field ends before %s", (member) =>
    expectSameBehaviour(
      lines("class Task {", "  trace = true ? Math.PI : () => {}", `  ${member}`, "}", "console.log(new Task(), Task)"),
    ),
  );

  test.each([
    ["const list = [1, 2]", "from(list)"],
    ["function unused() {}", "from([1])"],
    ["const start = () => from([1])", "start()"],
  ])("an export list does not take `from` behind %s", (...rest) =>
    expectSameBehaviour(
      lines("const from = (all) => { for (const a of all) console.log(a) }", "export { from }", ...rest),
      "module",
    ),
  );

  test("a name that ends in an escape stays apart from an operator", () =>
    expectSameBehaviour(
      'var \\u{6b} = "a"; k += ""; function key() { return \\u{6b}; } console.log(key()in{ a: 1 });',
    ));

  test.each([
    ["as the first of a block", "while (next()) {", "  ;[at, word] = step(at)", "}"],
    ["behind a statement", "next()", ";[at, word] = step(at)"],
    ["behind a branch", "if (next()) next()", ";[at, word] = step(at)"],
    ["behind a block", "if (next()) {", "  next()", "}", ";[at, word] = step(at)"],
    ["behind an import", 'import "./setup.js"', ";[at, word] = step(at)"],
    ["in a case", "switch (at) {", "  case 1:", "    next()", "    ;[at, word] = step(at)", "}"],
  ])("a body that is opened at a line with a leading semicolon, %s, has lines of its own", (_, ...rest) => {
    const step = [
      "function step(from) {",
      "  if (from > 3) return [0, from]",
      "  log(from)",
      "  return [1, from]",
      "}",
    ];
    const { code } = inline(lines("export let at, word", ...step, ...rest), { all: true });
    expect(code).not.toContain("step");
    expect(code).not.toMatch(/;(?!\[)|\S *;/);
  });
});

describe("across files", () => {
  test.each(["typeof(limits).MAX", 'limits["MAX"]in[0, 1, 2]', "void(limits.MAX)"])(
    "%s keeps its words apart",
    async (use) => {
      const { text } = await rewriteAndRun({
        "limits.mjs": "export const MAX = 2;",
        "main.mjs": lines('import * as limits from "./limits.mjs";', `console.log(${use});`),
      });
      expect(text("main.mjs")).not.toContain("MAX");
    },
  );

  test.each(["\\u{6b}", "\\u006b", "\\u{00006B}"])("%s is the name k", (name) =>
    rewriteAndRun(
      {
        "lib.mjs": lines("export let K = [1];", `export const all = (list) => list.map((${name}) => K);`),
        "main.mjs": lines('import { all, K as k } from "./lib.mjs";', "console.log(all([2]), k, k);"),
      },
      { entry: "main.mjs" },
    ).then(({ text }) => expect(text("main.mjs")).toContain(".map(")),
  );

  test.each([
    ["export { from }", "export { unused };"],
    ["const first = 1", "export const kept = [], dropped = []"],
  ])("an export list does not take `from` where %s is followed by %s", async (...middle) => {
    const head = ["function from(a) { console.log(a) }", "const unused = 0", "from(0)"];
    const { changed } = await rewriteAndRun(
      {
        "lib.mjs": lines(...head, ...middle, "from(1)"),
        "main.mjs": lines('import * as lib from "./lib.mjs"', `console.log(lib.${/kept|from/.exec(middle)}.length)`),
      },
      { entry: "main.mjs" },
    );
    expect(changed).toContain("lib.mjs");
  });

  test("a licence in an import that goes stays in the file", async () => {
    const { text } = await rewriteAndRun({
      "limits.mjs": "export const MAX = 2;",
      "main.mjs": lines('import { /*! by us */ MAX } from "./limits.mjs";', "console.log(MAX);"),
    });
    expect(text("main.mjs")).toBe(lines("console.log(2);", "", "/*! by us */"));
  });

  test.each([
    ["export function swap(fn) { depth++; console.log = fn; return depth; }"],
    ["export const swap = (fn) => (console.log = fn);"],
  ])("a built-in that its file assigns is saved as it was: %s", (swap) =>
    rewriteAndRun(
      {
        "lib.mjs": lines(
          "let depth = 0;",
          swap,
          "export function quietly() {",
          "  const saved = console.log;",
          "  swap(() => {});",
          "  swap(saved);",
          "}",
        ),
        "main.mjs": lines('import { quietly } from "./lib.mjs";', "quietly();", 'console.log("after");'),
      },
      { entry: "main.mjs" },
    ).then(({ reasons }) => expect(reasons("lib.mjs").quietly).toBe("module-state")),
  );
});

test("the fixtures, with comments put in and semicolons taken out, are printed as their trees", () => {
  const files = scriptsIn([fileURLToPath(new URL("../fixtures", import.meta.url))]);
  const results = files.map((file, index) => checkFile(file, index + 1));
  expect(results.flatMap(({ faults }) => faults).join("\n\n")).toBe("");
  expect(results.filter(({ isRewritten }) => isRewritten).length).toBeGreaterThan(files.length / 2);
});

describe("the check itself", () => {
  const read = (text) => parse(text, { filename: "a.mjs", isModule: true });

  test.each([
    ["a;\n(b);", "a\n(b);"],
    ["a(); b();", "a(); // b();"],
    ["(a + b) * c;", "a + b * c;"],
    ["a.b;", "a.c;"],
  ])("tells the tree of %j from %j", (edited, printed) => {
    expect(printingFault(read(edited), read(printed).program)).toBeDefined();
  });

  test.each([
    ["a\nimport 'b';\n(c)", 2, 14],
    ["typeof(a).b", 6, 10],
  ])("sees what a cut in %j joins", (text, from, to) => {
    const parts = [
      { start: 0, end: from },
      { start: to, end: text.length },
    ];
    const { program } = read(text.slice(0, from) + text.slice(to));
    expect(splicingFault({ ...read(text), parts }, program)).toBeDefined();
  });
});
