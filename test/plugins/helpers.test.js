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

test.each([
  ["stands alone", "var load = (cb) => cb({ exports: {} });", 1],
  ["uses built-ins", "var keys = Object.keys, load = (cb) => keys(cb({ exports: {} }));", 1],
  ["keeps state", "var all = [], load = (cb) => all.push(cb({ exports: {} }));", 0],
  ["is assigned again", "var load = (cb) => cb({ exports: {} }); globalThis.swap = (other) => (load = other);", 0],
  ["uses what is assigned again", "var keys = Object.keys, load = (cb) => keys(cb.exports); keys = String;", 0],
  ["uses an import", 'import { run } from "./a.js"; var load = (cb) => run(cb.exports);', 0],
  ["knows its file", "var load = (cb) => cb({ exports: import.meta.url });", 0],
])("only a function that would do the same in any chunk is a helper: one that %s", (_, code, count) => {
  expect(findHelpers(`${code}\nexport { load };`, "chunk.js").size).toBe(count);
});
