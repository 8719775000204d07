// What holds for every plugin, with the real bundler.
import { describe, expect, test } from "@jest/globals";
import vitePlugin from "../../dist/plugins/vite.js";
import { OptionError } from "../../dist/index.js";
import { positionOf, trace } from "../cli/support.js";
import { build, BUNDLERS, printedBy } from "./bundlers.js";

const SHOP = {
  "src/main.js": `import { checkout } from "./cart.js";
import { pad, stays } from "./text.js";

console.log(checkout(process.argv.length), pad(process.argv), pad([]), stays(process.argv.length));
import("./lazy.js").then(({ farewell }) => console.log(farewell));
`,
  "src/cart.js": `export function checkout(count) {
  return ["total", Math.max(count, 1) * 450].join(":");
}
`,
  "src/text.js": `/* @__INLINE__ */
function widen(text) {
  return String(text).padStart(4, "~").toUpperCase();
}

export const pad = (list) => widen(list.length) + widen(typeof list);

/* @__NOINLINE__ */
export function stays(n) {
  return Math.hypot(n, 0);
}
`,
  "src/lazy.js": 'export const farewell = "bye".repeat(process.argv.length);\n',
};
const PRINTED = "total:900 ~~~2OBJECT ~~~0OBJECT 2\nbyebye\n";

function expectWorkingProgramAndMap({ project, entry, code }) {
  expect(project.output(`node ${entry}`)).toBe(PRINTED);
  const map = project.read(`${entry}.map`);
  for (const [file, text] of [
    ["src/cart.js", "Math.max("],
    ["src/text.js", "String("],
  ]) {
    expect(trace(code, map, text)).toEqual({ source: expect.stringContaining(file), ...positionOf(SHOP[file], text) });
  }
}

describe.each(Object.keys(BUNDLERS))("%s", (bundler) => {
  test("inlines across modules and obeys markers; the program runs, and its map leads back", () => {
    const result = build(bundler, SHOP);
    expect(result.log).toBe("");
    expect(result.code).not.toMatch(/checkout|widen/);
    expect(result.code).toContain("function stays(");
    expect(result.code).not.toContain("inline-once */");
    expectWorkingProgramAndMap(result);
  });

  test("works with a minifier, and the hash changes with the content", () => {
    const result = build(bundler, SHOP, { minify: true });
    expect(result.code.split("\n").length).toBeLessThan(5);
    expect(result.code).not.toContain("inline-once");
    expectWorkingProgramAndMap(result);

    const other = build(bundler, SHOP, { minify: true, plugin: { define: { "process.argv.length": "7" } } });
    expect(other.code).not.toBe(result.code);
    expect(other.entry).not.toBe(result.entry);
  });

  test("takes the `@inline` of an erased type for no marker", () => {
    const source = `/**
 * @inline
 */

const first = console.log("first");
console.log("second");
console.log(first);
/** @inline */

function countDown(n) {
  return n > 0 ? countDown(n - 1) : "done";
}
/** A lone \` and @inline */

function once(list) {
  return list.length;
}
/** @inline */
function marked(n) {
  return Math.hypot(n, n, n, n);
}
console.log(countDown(marked(once(process.argv))), countDown(marked(1)));
export {};
`;
    const { code, log, project, entry } = build(bundler, { "src/main.js": source });
    expect(log).toBe("");
    expect(code).not.toMatch(/once|marked/);
    expect(project.output(`node ${entry}`)).toBe("first\nsecond\nundefined\ndone done\n");
  });

  test("warns through the bundler, once", () => {
    const source = `/* @__INLINE__ */
function countDown(n) {
  return n > 0 ? countDown(n - 1) : "done";
}
console.log(countDown(process.argv.length), countDown(1));
export {};
`;
    const { log, project, entry } = build(bundler, { "src/main.js": source });
    expect(log.match(/`countDown`.*\[[\w-]+\]/g)).toHaveLength(1);
    expect(log).toMatch(/src\/main\.js[: (]+\d+:\d+/);
    expect(project.output(`node ${entry}`)).toBe("done done\n");
  });
});

test.each([
  ["vite", { minify: false }],
  ["vite", { minify: true, settings: { keepNames: true } }],
  ["rolldown", { minify: { mangle: { keepNames: true }, compress: false } }],
  ["webpack", { minify: false }],
  ["rspack", { minify: false }],
  ["esbuild", { minify: true, settings: { keepNames: true } }],
])("%s keeps the name of a function under %j", (bundler, options) => {
  const source =
    "function onClick() {}\nconst onKey = () => {};\nconsole.log([onClick, onKey].map((f) => f.name).join());";
  const { project, entry } = build(bundler, { "src/main.js": source }, options);
  expect(project.output(`node ${entry}`)).toBe("onClick,onKey\n");
});

test.each([
  ["rolldown", { compress: false }],
  ["esbuild", true],
])("where %s minifies names, a function may lose its name", (bundler, minify) => {
  const source = "const onKey = () => {};\nconsole.log([onKey].map((f) => f.name));";
  const { project, entry } = build(bundler, { "src/main.js": source }, { minify });
  expect(project.output(`node ${entry}`)).toBe("[ '' ]\n");
});

test("a bad option is refused when the plugin is made", () => {
  expect(() => vitePlugin({ keepName: false })).toThrow('Unknown key "keepName". Did you mean "keepNames"?');
  expect(() => vitePlugin({ keepName: false })).toThrow(OptionError);
  expect(() => vitePlugin({ define: { A: "a b" } })).toThrow("A");
  expect(() => vitePlugin({ include: [1] })).toThrow('"include" must be a glob, a regular expression or a list');
});

test.each(["webpack", "rspack"])("the development mode of %s is left alone", (bundler) => {
  const { code } = build(bundler, SHOP, { settings: { mode: "development" } });
  expect(code).toMatch(/function checkout[^]*function widen/);
});

test.each([
  ["rollup", { input: { treeshake: { annotations: false } } }],
  ["rollup", { input: { treeshake: false } }],
  ["rolldown", { input: { treeshake: { annotations: false } } }],
  ["vite", { input: { treeshake: { annotations: false } } }],
  ["esbuild", { settings: { ignoreAnnotations: true } }],
  ["esbuild", { settings: { treeShaking: false } }],
])("%s trusts no annotation under %j, and neither does the plugin", (bundler, options) => {
  const source = `/** @inline */ const first = (a, b) => a;
const unused = /* @__PURE__ */ console.log("declared");
/* @__NO_SIDE_EFFECTS__ */ function tell(text) { console.log(text, "/* @__PURE__ */"); }
tell("one");
tell("two");
function last(n) { return Math.abs(n); }
console.log(last(first(-process.argv.length, /* #__PURE__ */ console.log("passed"))));
export {};
`;
  const result = build(bundler, { "src/main.js": source }, { ...options, plugin: { measure: false } });
  expect(printedBy(result)).toBe(printedBy(build(bundler, { "src/main.js": source }, { ...options, plugin: false })));
  expect(printedBy(result)).toMatch(/^declared\n[^]*passed\n/);
  expect(result.code).not.toMatch(/\blast\b|NOINLINE/);
  expect(trace(result.code, result.project.read(`${result.entry}.map`), "Math.abs")).toMatchObject(
    positionOf(source, "Math.abs"),
  );
});
