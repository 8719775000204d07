// The line at the end of a build, the report, and the choice of chunks.
import { describe, expect, test } from "@jest/globals";
import { isIncluded } from "../../dist/plugins/build/filter.js";
import { build, BUNDLERS, printedBy } from "./bundlers.js";

const FILES = {
  "src/main.js": `function checkout(count) { return ["total", Math.max(count, 1) * 450].join(":"); }
const line = checkout(process.argv.length);
console.log(line);
import(/* webpackChunkName: "lazy" */ "./lazy.js");
export {};
`,
  "src/lazy.js": `function farewell(count) { return "bye".repeat(Math.max(count, 1)); }
const text = farewell(process.argv.length);
console.log(text, typeof LEVEL);
export {};
`,
};
const MEASURING = ["vite", "rolldown", "esbuild"];

const lazyChunkOf = ({ project }) =>
  project.read(`dist/${project.list("dist").find((name) => /^lazy.*js$/.test(name))}`);

describe.each(Object.keys(BUNDLERS))("%s", (bundler) => {
  test("tells its result in one line, and reports on the files by their final names", () => {
    const settings = /pack/.test(bundler) ? { optimization: { realContentHash: true } } : {};
    const { project, lines, log } = build(bundler, FILES, {
      minify: true,
      settings,
      plugin: { reportFile: "reports/size.json" },
    });
    const saving = MEASURING.includes(bundler) ? String.raw` Saved \d+ B \(-[\d.]+%, minified by \w+, gzip\)\.` : "";
    expect(lines).toEqual([
      expect.stringMatching(String.raw`Inlined \d+ functions.* in 2 files\.${saving} Took [\d.]+ s\.`),
    ]);
    expect(log).toBe("");

    const { version, files } = JSON.parse(project.read("reports/size.json"));
    expect(version).toBe(1);
    expect(files.map(({ path }) => path)).toEqual(
      project.list("dist").flatMap((name) => (name.endsWith(".js") ? `dist/${name}` : [])),
    );
    expect(files[0].inlined).toContainEqual(expect.objectContaining({ name: expect.any(String), kind: "function" }));
    for (const { before, after } of files) expect(after.compressed).toBeLessThan(before.compressed);
  });

  test("leaves a chunk that is excluded, but for its defines", () => {
    const result = build(bundler, FILES, { plugin: { exclude: "lazy", define: { LEVEL: "1" } } });
    expect(result.code).not.toContain("checkout");
    expect(lazyChunkOf(result)).toContain("function farewell(");
    expect(printedBy(result)).toBe("total:900\nbyebye number\n");
  });
});

test.each([
  [{ reportFile: "size.txt" }, /^File +Inlined/m],
  [{ reportFile: "size.md" }, /^### Size report/],
  [{ reportFile: "size.html" }, /^<!doctype html>[^]*checkout/i],
  [{ reportFile: "size.out", report: "json" }, /^\{\n {2}"version"/],
])("%j writes that report", (plugin, pattern) => {
  expect(build("rolldown", FILES, { plugin }).project.read(plugin.reportFile)).toMatch(pattern);
});

test("a report that cannot be written costs a warning", () => {
  const result = build("rollup", FILES, { plugin: { reportFile: "src" } });
  expect(result.log).toContain("Cannot write the report to src");
  expect(result.code).not.toContain("checkout");
});

test.each([
  ["rollup", { input: { logLevel: "warn" } }],
  ["rolldown", { input: { logLevel: "warn" } }],
  ["webpack", { settings: { infrastructureLogging: { level: "warn" } } }],
  ["esbuild", { settings: { logLevel: "warning" } }],
])("the line obeys the log level of %s", (bundler, options) => {
  expect(build(bundler, FILES, options).lines).toEqual([]);
});

test.each([
  ["tsup", "esbuild", 'logLevel: "error", define: { TSUP_FORMAT: "null" }, plugins,'],
  [
    "Rsbuild",
    "rspack",
    'infrastructureLogging: { level: "error" }, plugins: [...plugins, { name: "RsbuildCorePlugin", apply() {} }],',
  ],
])("the line shows under the settings of %s", (_, bundler, settings) => {
  const script = BUNDLERS[bundler].script.replace("plugins,", settings);
  expect(build(bundler, { ...FILES, "build.js": script }).lines).toHaveLength(1);
});

test.each([
  ["client", true],
  ["ssr", false],
])("environments: %s rewrites Vite's client: %s, and defines apply either way", (name, isRewritten) => {
  const result = build("vite", FILES, { plugin: { environments: [name], define: { LEVEL: "1" } } });
  expect([result.code.includes("checkout"), result.lines.length]).toEqual([!isRewritten, Number(isRewritten)]);
  expect(lazyChunkOf(result)).not.toContain("LEVEL");
});

test.each([
  [{}, true],
  [{ include: "vendor" }, true],
  [{ include: "vendor-*.js" }, true],
  [{ include: "assets/**" }, true],
  [{ include: ["main", /vendor/g] }, true],
  [{ include: "other/*.js" }, false],
  [{ include: [] }, false],
  [{ exclude: /^vendor$/ }, false],
  [{ include: "assets/**", exclude: "**/vendor*" }, false],
])("%o chooses assets/vendor-HASH.js: %s", (options, expected) => {
  expect(isIncluded({ filename: "assets/vendor-!~{001}~.js", name: "vendor" }, options)).toBe(expected);
});
