// A comment for a tool stays with its subject or goes with it. Plain comments between statements stay, in order.
import { describe, expect, test } from "@jest/globals";
import { inline } from "../../dist/index.js";
import { lines, rewrite as rewriteProject } from "../modules/support.js";

function rewrite(source, options) {
  const all = { filename: "a.mjs", all: true, ...options };
  const result = inline(source, all);
  expect(result.warnings).toEqual([]);
  expect(inline(result.code, { ...all, define: {} }).code).toBe(result.code);
  return result;
}
const codeOf = (...texts) => rewrite(lines(...texts)).code;

const HINTS = [
  "/* istanbul ignore next */",
  "// istanbul ignore next: debugging",
  "/* c8 ignore next 3 */",
  "/* v8 ignore next -- @preserve */",
  "/* node:coverage ignore next */",
  "// eslint-disable-next-line no-console",
  "// oxlint-disable-next-line",
  "// tslint:disable-next-line",
  "// biome-ignore lint/suspicious/noConsole: wanted",
  "// prettier-ignore",
  "// @ts-ignore",
  "// $FlowFixMe",
  "/* translators: a verb */",
  "// TRANSLATORS: a verb",
];

describe.each(HINTS)("%s", (hint) => {
  test.each([
    ["above a function", [hint, "function trace(x) { debug(x); }", "export function pay(x) { trace(x); }"]],
    ["above a variable", ["export function pay() {", hint, 'const label = __("Open");', "show(label); }"]],
    ["in a body", ["function label() {", hint, 'return __("Open"); }', "export const menu = () => [label()];"]],
    ["in a body that makes text", ["function label() {", hint, 'return __("Open"); }', 'show("> " + label());']],
    ["above the use", ["function trace() { a(); b(); }", hint, "trace();"]],
  ])("%s keeps the code as it is", (_, texts) => {
    const { code, kept } = rewrite(lines(...texts));
    expect(code).toBe(lines(...texts));
    if (texts.some((text) => text.startsWith("function"))) expect(kept[0].reason).toBe("tool-comment");
  });

  test("moves with a closure that holds it", () => {
    const closure = lines("() => {", hint, "a();", "b();", "c();", "}");
    const code = codeOf(`function start() { listen(${closure}); }`, "start();");
    expect(code).toContain(`listen(${closure})`);
    expect(code).not.toContain("start");
  });

  test("stays with an argument", () => {
    const argument = lines(hint, "function () {},");
    expect(codeOf("function run(a) { a(); a(); }", "run(", `${argument});`)).toContain(argument);
  });

  test("goes with an unused function", () =>
    expect(codeOf("run();", hint, "function unused() {}", "export function pay() {}")).toBe(
      lines("run();", "export function pay() {}"),
    ));

  test("goes with a branch that a define decides", () => {
    const source = lines("run();", hint, "if (DEBUG) {", "  debug();", "}", "pay();");
    expect(rewrite(source, { define: { DEBUG: "false" } }).code).toBe(lines("run();", "pay();"));
  });

  test("yields to a marker", () => {
    const { code } = rewrite(lines(hint, "/* @__INLINE__ */ function trace(x) { debug(x); }", "trace(1);"));
    expect(code).toBe(lines("debug(1);"));
  });

  test("keeps nothing in a finished chunk", () => {
    const source = lines(hint, "function trace(x) { debug(x); }", "trace(1);");
    expect(rewrite(source, { isChunk: true }).code).toBe(lines("debug(1);"));
  });
});

test("a hint for its own line keeps that line", () => {
  const source = lines("function trace() { a(); b(); }", "trace(); // eslint-disable-line no-undef");
  expect(rewrite(source).code).toBe(source);
});

test("a hint for a line leaves the other lines of its function to be rewritten", () => {
  const head = ["// eslint-disable-next-line max-params", "export function pay(a) {"];
  expect(codeOf(...head, "  const rate = 2;", "  return a * rate;", "}")).toBe(lines(...head, "  return a * 2;", "}"));
});

describe("a hint for the first of several lines", () => {
  const hint = "// eslint-disable-next-line no-undef";
  const program = (...texts) => [
    "const OFF = false, ON = true, ONE = 1;",
    "export function pay(a) {",
    hint,
    ...texts,
    "}",
  ];

  test.each([
    ["if (a.coupon) {", "if (OFF) log();", "} else {", "pay();", "}"],
    ["if (a.coupon) {", "pay();", "} else {", "if (OFF) log();", "}"],
    ["if (a.coupon) {", "if (OFF) log();", "}"],
    ["if (a.coupon() &&", "OFF) log();"],
    ["if (ON) { a.coupon();", "log(ONE);", "}"],
    ["switch (ONE) { case 1: a.coupon();", "log(ONE);", "}"],
    ["while (OFF && a.coupon()) {", "log(ONE); }"],
    ["a.coupon(), (", "OFF && log());"],
    ["[a.coupon(),", "ONE];"],
    ["log(OFF ? a.coupon :", "ONE);"],
    ["/* @__PURE__ */ make(a.coupon(),", "ONE);"],
  ])("stays above %s", (...texts) => {
    expect(codeOf(...program(...texts))).toContain(`${hint}\n${texts[0]}`);
  });

  test("goes where all of its line is dead", () => {
    const code = codeOf(...program("if (OFF) {", "log();", "} else {", "pay();", "}"));
    expect(code).toBe(lines("export function pay(a) {", "pay();", "}"));
  });

  test("yields to a define", () => {
    const { code } = rewrite(lines(hint, "if (LIVE) { start();", "pay();", "}"), { define: { LIVE: "true" } });
    expect(code).toBe(lines("start();", "pay();"));
  });
});

describe("a hint stays with its code", () => {
  const [next, own] = ["// eslint-disable-next-line no-undef", "// eslint-disable-line no-undef"];

  test.each([
    ["in a branch that is taken", ["if (ON) {", `log(a); ${own}`, "pay();", "}"], `log(a); ${own}\n`],
    ["at the end of such a branch", ["if (ON) {", `log(a); ${own}`, "}"], `log(a); ${own}\n`],
    ["in an operand", ["return (ON &&", next, "a == null);"], `${next}\na == null`],
    ["in an argument of a pure call", ["/* @__PURE__ */ make(", next, "log(), 2);"], `${next}\nlog()`],
    ["above an `else if`", ["if (a) pay();", next, "else if (", "!ON) log();", "else stop();"], `${next}\nelse if (`],
    ["before a declarator that goes", [`var b = log(), ${own}`, "c = 4;", "return [b, b, c];"], `log(); ${own}\n`],
    [
      "before a declarator that is split off",
      [`var b = log(), ${own}`, "c = (() => { for (;;) if (a()) return 1; })();", "return [b, b, c, c];"],
      `log(); ${own}\n`,
    ],
    [
      "before a declarator that goes from a branch",
      [`if (a) var b = log(), ${own}`, "c = 4;", "return [b, b];"],
      `log(); ${own}\n`,
    ],
    [
      "before such a declarator and an `else`",
      [`if (a) var b = log(), ${own}`, "c = 4; else stop();", "return [b, b];"],
      `log(); ${own}\n`,
    ],
    [
      "before a declarator that goes from a loop's head",
      [`for (var b = log(), ${own}`, "c = 4; b; ) b = a(b);"],
      `log() ${own}\n`,
    ],
    ["in a literal", ["const limits = {", `most: 86400, ${own}`, "least: 2 };", "return limits.most;"], `86400 ${own}`],
    [
      "in a pattern",
      ["const {", next, "most_wanted,", "b } = { most_wanted: a(), b: 1 };", "log(most_wanted, b);"],
      next,
    ],
    [
      "in an options object",
      [
        "function run({",
        next,
        "a_b,",
        "c }) { log(a_b, c, a_b, c); }",
        "run({ a_b: a(), c: 1 }); run({ a_b: 2, c: a() });",
      ],
      `${next}\na_b,`,
    ],
    [
      "before a comma and a declarator that go",
      [`var b = log() ${own}`, ", c = 4;", "return [b, b, c];"],
      `log(); ${own}\n`,
    ],
    ["above a constant's value", ["const day =", next, "86400;", "return [day, day];"], `${next}\n86400`],
    ["in an unused literal", ["const unused = {", next, "key: log(", "1), other: 2 };"], `${next}\nkey: log(`],
  ])("%s", (_, texts, expected) => {
    expect(codeOf("const ON = true;", "export function pay(a) {", ...texts, "}")).toContain(expected);
  });
});

test("an argument may replace a parameter of the same name on a line with a hint", () => {
  const { code, warnings } = rewrite(
    lines("function watch(res) {", "listen(() => {", "// eslint-disable-next-line", "stop(res.id);", "});", "}") +
      lines("export function send(res) { watch(res); }"),
  );
  expect(warnings).toEqual([]);
  expect(code).not.toContain("watch");
  expect(code).toMatch(/next-line\s+stop\(res\.id\);/);
});

test("a define overrides a hint on a later line of what it decides", () => {
  const source = lines("log(LIVE ?", "(LIVE ? 1 : // eslint-disable-line no-undef", "2) : 3);");
  expect(rewrite(source, { define: { LIVE: "true" } }).code).toBe(lines("log(1);"));
});

test("a hint on one member leaves the others to be rewritten", () => {
  const hinted = "size: measure(), // eslint-disable-line no-undef";
  const code = codeOf("const box = {", "next(n) { return n + 1; },", hinted, "};", "log(box.next(1), box.size);");
  expect(code).toBe(lines("const box = {", hinted, "};", "log(2, box.size);"));
});

test("a comment that only talks of a hint is none", () =>
  expect(codeOf("function f() { a(); }", "// no eslint-disable-next-line here", "f();")).not.toContain("f()"));

describe.each([
  ["/* c8 ignore start */", "/* c8 ignore stop */"],
  ["/* eslint-disable no-console */", "/* eslint-enable no-console */"],
  ["/* eslint-disable no-console, no-undef */", "/* eslint-enable */"],
  ["/* node:coverage disable */", "/* node:coverage enable */"],
  ["// biome-ignore-start lint: wanted", "// biome-ignore-end lint: wanted"],
])("from %s to %s", (off, on) => {
  const helper = "function trace() { debug(); }";

  test.each([
    ["no code leaves", [off, helper, on, "trace();"]],
    ["no code enters", [helper, off, "trace();", on]],
    ["the start outlasts its declaration", ["var", off, "unused;", "debug();", on]],
    ["the start outlasts its function", [`function unused() {`, off, "}", "debug();", on]],
  ])("%s", (_, texts) => expect(rewrite(lines(...texts))).toMatchObject({ code: lines(...texts), warnings: [] }));

  test("code moves within, and past", () => {
    expect(codeOf("run();", off, helper, "trace();", on)).toBe(lines("run();", off, "debug();", on));
    expect(codeOf(helper, off, "run();", on, "trace();")).toBe(lines(off, "run();", on, "debug();"));
  });
});

describe.each(["/** @internal */", "// @internal", "/** @deprecated Use another. */\n", "/** Tests a text. */"])(
  "%j",
  (doc) => {
    test.each([
      ["an arrow", "const isShort = (text) => text.length < 3;", "isShort(read())"],
      [
        "a function",
        "function isShort(text) { const size = text.length; return size < size * size; }",
        "isShort(read())",
      ],
      [
        "a function that moves",
        "function isShort(text) { const size = count(text); return size < size; }",
        "[isShort]",
      ],
      ["a value", "const isShort = [1];", "[isShort]"],
      ["a constant", "const isShort = 1;", "isShort"],
      ["an object that is taken apart", "const limits = { low: 1, high: 2 };", "[limits.low, limits.high]"],
      ["a pattern", "const { low, high } = limits;", "[low, high]", "const limits = { low: 1, high: 2 };"],
    ])("goes with %s", (_, declaration, use, before = "") => {
      const code = codeOf(before, "run();", doc, declaration, `export const ok = ${use};`);
      expect(code).not.toContain(doc.trim());
    });

    test("stays with a declaration that gets statements before it", () => {
      const code = codeOf("function make() { const a = run(); a.b(); return a; }", doc, "export const made = make();");
      expect(code).toMatch(/a\.b\(\);\n\/[^]*\nexport const made/);
    });
  },
);

const LOG = "function log(unused, text) { for (;;) if (send(text)) return log(1, text + 1); }";

test.each([
  "const box = { /** @internal */ unused: 1, size: next() }; delete box.size;",
  "export class Task { /** @internal */ #unused() {} run() {} }",
  "export class Task { /* istanbul ignore next */ #unused() {} run() {} }",
  `${LOG} log(/* istanbul ignore next */ 1, read()); log(2, read());`,
])("a comment on the line of an item goes with it: %s", (source) => expect(codeOf(source)).not.toMatch(/unused|\/\*/));

test("a tag stays with an exported variable that is set later", () => {
  const source = lines("run();", "/** @internal */", "export let mode;", "mode = read();");
  expect(codeOf(source)).toContain("/** @internal */\nexport let mode");
});

test("a note stays with a member of an options object", () => {
  const option = lines("// translators: a verb", 'label: __("Open"),');
  const menu =
    "function menu({ label, key }) { for (;;) if (show(label, key)) return menu({ label: key, key: label }); }";
  expect(codeOf(menu, "menu({", option + 'key: "o" });')).toContain(option);
});

describe("plain comments", () => {
  const commentsOf = (code) => code.match(/\/\/.*|\/\*.*?\*\//g);
  const BODIES = [
    ["// 1", "const measured = box.height;", "", "// 2", "let height = measured;", "return height++;"],
    ["/* 1 */", "const status = 401; // 2", "// 3", "log(box);", "/* 4 */", "return send(status);"],
    ["// 1", "const unused = 1;", "// 2", "const alias = box;", "// 3", "log(alias, alias);", "// 4"],
    ["// 1", "const measure = () => box.height;", "// 2", "log(box);", "// 3", "return measure();"],
    ["// 1", "/** @internal */", "// 2", "const limit = 5;", "// 3", "log(limit);"],
    ["log(box);", "// 1", "const last = 1; /* 2 */"],
  ];

  test.each(BODIES)("stay in order: %s %s", (...body) => {
    const plain = commentsOf(lines(...body)).filter((comment) => !comment.includes("@"));
    const code = codeOf("export function fit(box) {", ...body, "}");
    expect(code).not.toContain("const");
    expect(commentsOf(code)).toEqual(plain);
  });

  test.each([
    ["// 1", "const twice = size * 2;", "// 2", "log(box);", "// 3", "log(twice);"],
    ["// 1", "log(box);", "// 2", "const unused = size; // 3"],
  ])("stay in order in a body that is opened: %s %s", (...body) => {
    const code = codeOf("function fit(size) {", ...body, "}", "run();", "// 0", "fit(4);", "// 9", "end();");
    expect(code).not.toMatch(/fit|const/);
    expect(commentsOf(code)).toEqual(["// 0", ...commentsOf(lines(...body)), "// 9"]);
  });
});

describe("across files", () => {
  const main = lines('import { trace } from "./lib.mjs";', "trace();");
  const helper = "export function trace() { debug(); }";

  test.each([
    [{ "lib.mjs": lines("/* istanbul ignore next */", helper), "main.mjs": main }],
    [{ "lib.mjs": lines("/* istanbul ignore file */", helper), "main.mjs": main }],
    [{ "lib.mjs": helper, "main.mjs": `/* c8 ignore start */\n${main}` }],
    [{ "lib.mjs": helper, "main.mjs": main.replace("trace()", "/* c8 ignore next */\ntrace()") }],
  ])("code keeps its hints: %j", async (files) => {
    const { changed, reasons } = await rewriteProject(files, { entry: "main.mjs" });
    expect(changed).toEqual([]);
    expect(reasons("lib.mjs")).toEqual({ trace: "tool-comment" });
  });

  test("a function whose text is read takes no constant", async () => {
    const job = "export function job(n) { return n * MAX; }";
    const { text } = await rewriteProject({
      "lib.mjs": "export const MAX = 2;",
      "main.mjs": lines(
        'import * as lib from "./lib.mjs";',
        job.replace("MAX", "lib.MAX"),
        "send(String(job), lib.MAX);",
      ),
    });
    expect(text("main.mjs")).toContain(lines("return n * lib.MAX; }", "send(String(job), 2);"));
  });

  const [next, own] = ["// eslint-disable-next-line camelcase", "// eslint-disable-line camelcase"];

  test.each([
    [
      ["A,", next, "old_api,"],
      [next, "old_api,"],
    ],
    [[next, "A,", "old_api,"], ["old_api,"]],
    [[`old_api, ${own}`, "A"], [`old_api ${own}`]],
    [["old_api,", `A, ${own}`], ["old_api,"]],
    [
      [`A, ${next}`, "old_api,"],
      [next, "old_api,"],
    ],
    [
      ["A", next, ", old_api"],
      [next, "old_api"],
    ],
    [
      ["old_api,", "A, /* eslint-enable camelcase */"],
      ["old_api,", " /* eslint-enable camelcase */"],
    ],
  ])("of the specifiers %j, each keeps its own hint", async (before, after) => {
    const importing = (specifiers) => lines("import {", ...specifiers, '} from "./lib.mjs";');
    const { text } = await rewriteProject({
      "lib.mjs": lines("export const A = 1;", "export let old_api;"),
      "main.mjs": importing(before) + lines("log(old_api, A);"),
    });
    expect(text("main.mjs")).toBe(importing(after) + lines("log(old_api, 1);"));
  });

  test("a function does not take a hinted import along", async () => {
    const { changed } = await rewriteProject(
      {
        "lib.mjs": lines(next, 'import pad from "left-pad";', "export const format = (text) => pad(text);"),
        "main.mjs": lines('import { format } from "./lib.mjs";', 'log(format("a"));'),
      },
      { entry: "main.mjs" },
    );
    expect(changed).toEqual([]);
  });

  test("a hint behind an import goes with it", async () => {
    const { text } = await rewriteProject(
      { "lib.mjs": "export const A = 1;", "main.mjs": lines(`import { A } from "./lib.mjs"; ${own}`, "log(A);") },
      { entry: "main.mjs" },
    );
    expect(text("main.mjs")).toBe(lines("log(1);"));
  });

  test("a hint goes with its import", async () => {
    const rest = ['import "./setup.mjs";', "run(2);"];
    const { text } = await rewriteProject({
      "lib.mjs": "export const MAX = 2;",
      "setup.mjs": "setup();",
      "main.mjs": lines(
        "// eslint-disable-next-line import/order",
        'import { MAX } from "./lib.mjs";',
        rest[0],
        "run(MAX);",
      ),
    });
    expect(text("main.mjs")).toBe(lines(...rest));
  });
});
