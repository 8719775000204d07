// In a build that is split, the CommonJS helpers are in one chunk and their calls in others.
import { expect, test } from "@jest/globals";
import { findHelpers } from "../../dist/plugins/helpers/find.js";
import { positionOf, trace } from "../cli/support.js";
import { build, printedBy } from "./bundlers.js";

const MONEY = `"use strict";
exports.format = function (cents) { return "$" + Math.abs(cents / 100); };
exports.unused = function () { return "never shown"; };
`;
const FILES = {
  "src/main.js": `import { format } from "./money.cjs";
import { next } from "./shared/counter.cjs";
console.log(format(process.argv.length * 50), next());
import("./lazy.js");
`,
  "src/lazy.js": 'import { next } from "./shared/counter.cjs";\nconsole.log(next());\n',
  "src/money.cjs": MONEY,
  "src/shared/counter.cjs": "let count = 0;\nexports.next = () => ++count;\n",
};
const GROUPS = { codeSplitting: { groups: [{ name: "shared", test: "shared" }] } };

test.each([
  ["esbuild", false, {}],
  ["esbuild", true, {}],
  ["rolldown", true, GROUPS],
])("%s with minify: %s opens a wrapper whose helper is in another chunk", (bundler, minify, settings) => {
  const plain = build(bundler, FILES, { minify, settings, plugin: false });
  expect(plain.code).toMatch(/\.format\b/);
  expect(plain.code).not.toMatch(/exports: ?\{\}/);

  const result = build(bundler, FILES, { minify, settings, plugin: { reportFile: "report.json" } });
  expect(printedBy(result)).toBe("$1 1\n2\n");
  expect(result.code).not.toMatch(/\.format\b|never shown|exports: ?\{\}/);
  expect(result.code + result.project.read("report.json")).not.toContain("INLINE_ONCE");
  const map = result.project.read(`${result.entry}.map`);
  expect(trace(result.code, map, "Math.abs")).toMatchObject(positionOf(MONEY, "Math.abs"));
});

const WRAP = "(cb, mod) => () => (mod || cb((mod = { exports: {} }).exports, mod), mod.exports)";
const KEYED = WRAP.replace("cb((", "(0, cb[keys(cb)[0]])((");

test.each([
  ["stands alone", `var load = ${WRAP};`, 1],
  ["uses built-ins", `var keys = Object.getOwnPropertyNames, load = ${KEYED};`, 1],
  ["keeps state", `var mod, load = ${WRAP.replace("(cb, mod)", "(cb)")};`, 0],
  ["is assigned again", `var load = ${WRAP}; globalThis.swap = (other) => (load = other);`, 0],
  ["uses what is assigned again", `var keys = Object.getOwnPropertyNames, load = ${KEYED}; keys = String;`, 0],
  ["uses an import", `import { keys } from "./a.js"; var load = ${KEYED};`, 0],
  ["is marked to stay", `var load = /* @__NOINLINE__ */ ${WRAP};`, 0],
  ["no bundler writes", "var load = (n = 0) => Symbol(n);", 0],
])("only a helper that would do the same in any chunk is copied: a function that %s", (_, code, count) => {
  expect(findHelpers(`${code}\nexport { load };`, "chunk.js").size).toBe(count);
});
