// JavaScript that the compiler checks through JSDoc still checks.
import { describe, expect, test } from "@jest/globals";
import { inline } from "../../dist/index.js";
import { lines, rewrite } from "../modules/support.js";
import { check } from "./compiler.js";

const CHECK_JS = { allowJs: true, checkJs: true, noImplicitAny: false };
const TYPED = lines("/** @param {unknown} value @returns {any} */", "function loose(value) { return value; }");
const USE = lines("/** @param {unknown} input */", "export const size = (input) => loose(input).length;");

const PROGRAMS = {
  "a signature": TYPED + USE,
  "a typed arrow": lines("/** @type {(value: unknown) => any} */", "const loose = (value) => value;") + USE,
  "a typed parameter": lines("const loose = (/** @type {any} */ value) => value;") + USE,
  "a cast of a result": lines(
    "function loose() { return /** @type {any} */ (1); }",
    "export const n = loose().length;",
  ),
  "a cast of a constant": lines("const one = 1;", "export const n = /** @type {any} */ (one).length;"),
  "a variable with a cast": lines("const one = /** @type {any} */ (1);", "export const size = () => one.length;"),
  "a cast of a call": lines("const now = () => Date.now();", "export const n = /** @type {any} */ (now()).length;"),
  "a cast in a live arm": lines("const n = 1;", "export const m = (n ? /** @type {any} */ (Math.PI) : 0).length;"),
  "a typed variable": lines("/** @type {any} */", "const one = 1;", "export const n = one.length;"),
  "a variable in a type": lines(
    "const SIZES = { a: 1 };",
    "/** @type {keyof typeof SIZES} */",
    'export const key = "a";',
  ),
  "a class in a type": lines("class Shape {}", "/** @param {Shape} shape */", "export const draw = (shape) => shape;"),
  "a parameter without a type": lines("function sizeOf(list) { return list.size; }", "export const n = sizeOf([1]);"),
  "an object with more than is asked for": lines(
    "const options = { once: true, more: 1 };",
    'addEventListener("a", () => {}, options);',
    "export {};",
  ),
  "an expected error": lines("const one = 1;", "// @ts-expect-error", "one.length;", "export {};"),
};

describe("what has JSDoc types still checks", () => {
  const outputs = Object.values(PROGRAMS).map((source) => inline(`// @ts-check\n${source}`, { all: true }).code);
  const named = (prefix, texts) => texts.map((text, index) => [`${prefix}${index}.mjs`, text]);
  const files = [...named("before", Object.values(PROGRAMS)), ...named("after", outputs)];
  const results = check(Object.fromEntries(files), CHECK_JS);

  test.each(Object.keys(PROGRAMS).map((name, index) => [name, index]))("%s", (_, index) => {
    expect(results[`before${index}.mjs`].errors).toEqual([]);
    expect(results[`after${index}.mjs`].errors).toEqual([]);
  });
});

test.each([
  ["// @ts-check\n", {}, "types"],
  ["#!/usr/bin/env node\n/* by us */\n// @ts-check\n", {}, "types"],
  ["", { checkJs: true }, "types"],
  ["", {}, undefined],
  ["run();\n// @ts-check\n", {}, undefined],
  ["// @ts-nocheck\n", { checkJs: true }, undefined],
  ["// @ts-check\n", { isChunk: true }, undefined],
])("behind %j and with %j, a typed function stays for %s", (head, options, reason) => {
  const { kept } = inline(head + TYPED + USE, options);
  expect(kept.find(({ name }) => name === "loose")?.reason).toBe(reason);
});

test("what needs no cast is still inlined", () => {
  const source = lines(
    "// @ts-check",
    "const LIMIT = 5;",
    "function start() { run(LIMIT); }",
    "start();",
    "export {};",
  );
  expect(inline(source).code).toBe(lines("// @ts-check", "run(5);", "export {};"));
});

test("under `checkJs`, typed code stays in its file, and so does an export that a type imports", async () => {
  const { changed } = await rewrite(
    {
      "jsconfig.json": '{ "compilerOptions": { "checkJs": true } }',
      "loose.mjs": TYPED.replace("function", "export function"),
      "sizes.mjs": "export const SMALL = 1;",
      "main.mjs":
        lines(
          'import { loose } from "./loose.mjs";',
          '/** @type {typeof import("./sizes.mjs").SMALL} */',
          "export const n = 1;",
        ) + USE,
    },
    { entry: "main.mjs" },
  );
  expect(changed).toEqual([]);
});
