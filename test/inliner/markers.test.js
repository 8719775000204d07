import { describe, expect, test } from "@jest/globals";
import { inline } from "../../dist/index.js";

/** Too long to be copied unless it is marked. */
const BODY = 'report("a text that is too long to copy", n);';
const CALLS = "\nf(1);\nf(2);\n";
const rewrite = (source, options) => inline(source, { filename: "a.mjs", ...options });
const copies = (source, options) => rewrite(source, options).code.split("too long").length - 1;

describe("a function is inlined at both of its calls", () => {
  test.each([
    "/* @__INLINE__ */",
    "/*#__INLINE__*/",
    "// @__INLINE__\n",
    "/** @inline */",
    "/* @__INLINE__ */\n\n",
    "/**\n * Text.\n * @inline\n */",
  ])("behind %j", (marker) => expect(copies(`${marker} function f(n) { ${BODY} }${CALLS}`)).toBe(2));

  test.each([
    `/** @inline */ const f = (n) => { ${BODY} };`,
    `const /** @inline */ f = (n) => { ${BODY} };`,
    `const f = /** @inline */ (n) => { ${BODY} };`,
    `/** @inline */ var f = function (n) { ${BODY} };`,
  ])("as %s", (declaration) => expect(copies(declaration + CALLS)).toBe(2));

  test.each([
    [{ prefix: "f" }, `function f(n) { ${BODY} }`],
    [{ comment: "macro" }, `/*   macro */ function f(n) { ${BODY} }`],
    [{ label: "macro" }, `function f(n) { macro: return ${BODY} }`],
  ])("with %j", (options, declaration) => {
    expect(copies(declaration + CALLS)).toBe(1);
    expect(copies(declaration + CALLS, options)).toBe(2);
  });
});

test.each([
  ["a longer tag", "/** @inlined */", {}],
  ["a tag outside JSDoc", "// @inline\n", {}],
  ["the tag of an erased type", "/**\n * @inline\n * @public\n */\r\n\r\n", {}],
  ["the tag of the first of two erased types", "/** @inline */\n/** Another. */\n\n", {}],
  ["the tag of a type in JSDoc", "/**\n * @inline\n * @typedef {number} Size\n */\n", {}],
  ["a quoted annotation", "/* Do not add `@__INLINE__` here. */", {}],
  ["a comment with more text", "/* macro of sorts */", { comment: "macro" }],
  ["a line comment", "// macro\n", { comment: "macro" }],
  ["a marker beside its opposite", "/** @inline @noinline */", {}],
])("%s marks nothing", (_name, comment, options) => {
  expect(copies(`${comment} function f(n) { ${BODY} }${CALLS}`, options)).toBe(1);
});

test("prefix: false turns the default prefix off", () => {
  const source = `function f(n) { ${BODY} }${CALLS}`.replaceAll(/\bf\b/g, "__INLINE__f");
  expect(copies(source)).toBe(2);
  expect(rewrite(source, { prefix: false }).code).toBe(source);
});

describe("on one call", () => {
  test("a marker inlines that call alone", () => {
    const { code } = rewrite(`function f(n) { ${BODY} }\n/* @__INLINE__ */ f(0);${CALLS}`);
    expect(code).toBe(`function f(n) { ${BODY} }\n${BODY.replace("n)", "0)")}${CALLS}`);
  });

  test.each(["/* @__NOINLINE__ */", "/* #__NOINLINE__ */", "/** @noinline */"])("%s keeps that call", (annotation) => {
    const { code, warnings } = rewrite(`/** @inline */ function f(n) { ${BODY} }\n${annotation} f(0);${CALLS}`);
    expect(code.match(/\bf\(\d\)/g)).toEqual(["f(0)"]);
    expect(warnings).toEqual([]);
  });
});

test("markedOnly leaves all that is not marked", () => {
  const rest = "const ONE = 1;\nfunction once() { log(ONE); }\nonce();\nfunction unused() {}\nif (false) log(2);\n";
  const { code } = rewrite(`${rest}/** @inline */\nconst f = (n) => n.x;\nlog(f(a));\n`, { markedOnly: true });
  expect(code).toBe(`${rest}log(a.x);\n`);
});

test("a marker vouches that the function is set before its call", () => {
  const source = "start(() => f(1));\nconst f = (n) => log(n);\n";
  expect(rewrite(source).kept).toMatchObject([{ name: "f", reason: "before-definition" }]);
  expect(rewrite(source.replace("const", "/** @inline */ const")).code).toBe("start(() => log(1));\n");
});

describe("a marked function that stays", () => {
  test.each([
    ["async", "async function f(n) { log(n); }"],
    ["generator", "function* f(n) { log(n); }"],
    ["recursive", "function f(n) { if (n) f(n - 1); }"],
    ["arguments", "function f() { log(arguments); }"],
    ["direct-eval", "function f(n) { eval(n); }"],
    ["reassigned", "function f(n) { log(n); } f = other;"],
  ])("gets a warning with the reason %s", (reason, declaration) => {
    const source = `/** @inline */\n${declaration}${CALLS}`;
    const { code, warnings } = rewrite(source);
    expect(code).toBe(source);
    expect(warnings).toEqual([
      {
        code: reason,
        message: expect.stringMatching(/^Cannot inline `f`: .+\.$/),
        hint: expect.stringContaining("remove the marker"),
        position: { line: 2, column: declaration.indexOf(" f(") + 2 },
      },
    ]);
  });

  test("gets none for being exported", () => {
    const { code, warnings } = rewrite(`/** @inline */ export function f(n) { ${BODY} }${CALLS}`);
    expect(code).not.toContain("f(1)");
    expect(warnings).toEqual([]);
  });
});

test("a marked function that is only used as a value gets a warning, and one that was also called does not", () => {
  const source = `/** @inline */ function f(n) { ${BODY} }\nregister(f, f);\n`;
  expect(rewrite(source).warnings.map(({ code }) => code)).toEqual(["used-as-value"]);
  expect(rewrite(source + CALLS).warnings).toEqual([]);
});

test("the tag of an erased type does not become a marker when the code below it moves", () => {
  const { code } = rewrite(
    "function main() {\n  /** @inline */\n\n  const first = next();\n  log();\n  use(first);\n}\nmain();",
  );
  expect(code).not.toContain("main");
  expect(rewrite(code).code).toBe(code);
});
