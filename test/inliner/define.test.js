import { describe, expect, test } from "@jest/globals";
import { inline, OptionError } from "../../dist/index.js";

const FLAGS = { DEBUG: "false", "process.env.MODE": '"live"' };
const rewrite = (source, define = FLAGS, filename = "a.mjs") => inline(source, { define, filename }).code;

test.each([
  ["log(DEBUG);", "log(false);"],
  ["log({ DEBUG });", "log({ DEBUG: false });"],
  ['log(typeof DEBUG === "undefined");', "log(false);"],
  ["log(process.env.MODE);", 'log("live");'],
  ['log(process.env["MODE"]);', 'log("live");'],
  ["log(process?.env?.MODE);", 'log("live");'],
  ['if (process.env.MODE !== "live") check(); else run();', "run();"],
  ["log(DEBUG ? a : b, DEBUG || c);", "log(b, c);"],
])("%s becomes %s", (source, expected) => expect(rewrite(source)).toBe(expected));

test.each([
  "DEBUG = true;",
  "process.env.MODE = mode;",
  "delete process.env.MODE;",
  "[DEBUG] = flags;",
  "log(settings.DEBUG, { DEBUG: 1 }, process.env.OTHER, process.env[MODE]);",
  "export function run(DEBUG, process) { log(DEBUG, process.env.MODE); }",
  'import process from "node:process"; log(process.env.MODE);',
])("%s stays", (source) => expect(rewrite(source)).toBe(source));

test("a name inside `with` stays", () => {
  expect(rewrite("with (scope) log(DEBUG);", FLAGS, "a.cjs")).toBe("with (scope) log(DEBUG);");
});

describe("a value", () => {
  test.each([
    ["-1", "log(a - X, X ** a);", "log(a - -1, (-1) ** a);"],
    ["5", "log(X.toFixed(1));", "log((5).toFixed(1));"],
    ["undefined", "log(X);", "log(void 0);"],
    ["null", "log(X);", "log(null);"],
    ["'single'", "log(X);", 'log("single");'],
    ["globalThis.config", "log(X.size);", "log(globalThis.config.size);"],
  ])("may be %s", (value, source, expected) => expect(rewrite(source, { X: value })).toBe(expected));

  test("that is an object is one object", () => {
    const code = rewrite("return [X === X, X.list];", { X: '{ "list": [1, -2] }' }, "a.cjs");
    expect(new Function(code)()).toEqual([true, [1, -2]]);
  });

  test("that names a global is not captured by a local", () => {
    const code = rewrite("return ((Math) => [X, Math, Math])([]);", { X: "Math.PI" }, "a.cjs");
    expect(new Function(code)()).toEqual([Math.PI, [], []]);
  });

  test.each(["", "two words", "1 + 1", "run()", "/a/", "{ a: 1 }"])("may not be %j", (value) => {
    expect(() => rewrite("", { X: value })).toThrow(OptionError);
  });

  test("that has lost its quotes gets the quoting shown", () => {
    expect(() => rewrite("", { "process.env.MODE": "live" })).toThrow(`--define process.env.MODE='"live"'`);
  });
});

test.each(["", "a b", "a[0]", "a..b", "1a"])("%j is no name to define", (name) => {
  expect(() => rewrite("", { [name]: "1" })).toThrow(OptionError);
});

test("the longest path wins", () => {
  expect(rewrite("log(a.b, a.c);", { a: "other", "a.b": "1" })).toBe("log(1, other.c);");
});

test("a path may start at import.meta", () => {
  expect(rewrite("log(import.meta.env.DEV, import.meta.url);", { "import.meta.env.DEV": "false" })).toBe(
    "log(false, import.meta.url);",
  );
});

test("a var in a removed branch still hoists", () => {
  expect(rewrite("if (DEBUG) { var seen = 1; }\nlog(seen);", FLAGS, "a.js")).toBe("var seen;\nlog(seen);");
});

describe("a variable", () => {
  test("is set at each of its declarations that is marked @define", () => {
    const source = "/** @define */ var DEBUG = 1;\nlog(DEBUG);\n/** @define */ var DEBUG = 2;\n";
    expect(rewrite(source, FLAGS, "a.cjs")).toBe(source.replace(/\d|DEBUG(?=\))/g, "false"));
  });

  test("is set where it is marked @define, and stays exported", () => {
    const source = "/** @define {boolean} */\nexport const DEBUG = true;\nif (DEBUG) check();\n";
    expect(rewrite(source)).toBe("/** @define {boolean} */\nexport const DEBUG = false;\n");
  });

  test("is left alone where it is not", () => {
    expect(rewrite("export const DEBUG = true;")).toBe("export const DEBUG = true;");
  });
});
