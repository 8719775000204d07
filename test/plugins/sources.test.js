// Reports and warnings speak of the sources, not of the chunks that were made of them.
import { describe, expect, test } from "@jest/globals";
import { Project } from "../cli/support.js";
import { build, BUNDLERS, printedBy, projectFor, rebuild } from "./bundlers.js";

const FILES = {
  "src/main.js": `import { price } from "../node_modules/prices/index.js";
import { size } from "./cart.js";
import plain from "../node_modules/plain/index.js";
import(/* webpackChunkName: "lazy" */ "./lazy.js");

// Both this file and the others have a total.
function total(count) { return ["total", Math.max(count, 1) * 450].join(":"); }
globalThis.on = () => total(process.argv.length);
console.log(on(), price(2), price(3), size(), size(), plain.length);
`,
  "src/lazy.js": "console.log(1);\nexport {};",
  "src/cart.js": `export function size() { return total(process.argv) + 1; }

  function total(items) { for (const item of items) if (!item) return 0; return items.length; }
`,
  "node_modules/prices/package.json": { name: "prices", version: "1.0.0", type: "module" },
  "node_modules/prices/index.js": `export function price(count) { return total(count).toFixed(2); }
function total(count) { if (count < 0) throw new RangeError("negative"); return Math.round(count * 1.19); }
`,
  "node_modules/plain/package.json": { name: "plain", version: "1.0.0", type: "module" },
  "node_modules/plain/index.js": `export default globalThis.text ?? "${"text ".repeat(200)}";`,
};

// Only the chunk shows that the marked function calls itself, and it has a namesake there.
const RECURSIVE_IN_BUNDLE = {
  "src/main.js": 'import { first } from "./first.js";\nimport { up } from "./up.js";\nconsole.log(first(), up(3));',
  "src/first.js": "export const first = () => ++_countDown;\nlet _countDown = 0;",
  "src/up.js": 'import { _countDown as down } from "./down.js";\nexport const up = (n) => down(n) + down(n - 1);',
  "src/down.js": `import * as self from "./down.js";

// Some bundlers keep the comment, and the others keep the prefix.
/* @__INLINE__ */
export function _countDown(n) { return n > 0 ? self._countDown(n - 1) : n; }`,
};

function settingsFor(bundler, hasMaps) {
  return bundler.endsWith("pack") ? { devtool: hasMaps && "source-map" } : { sourcemap: hasMaps };
}

describe.each(Object.keys(BUNDLERS))("%s", (bundler) => {
  test.each([true, false])("decisions have their places, and packages their sizes (source maps: %s)", (hasMaps) => {
    const project = projectFor(bundler, FILES);
    const settings = settingsFor(bundler, hasMaps);
    const result = rebuild(project, { plugin: { reportFile: "size.json" }, minify: true, settings });
    expect(printedBy(result)).toBe("total:900 2.00 4.00 3 3 1000\n1\n");
    expect(result.code.includes("sourceMappingURL")).toBe(hasMaps);
    expect(project.list("dist").some((name) => name.endsWith(".map"))).toBe(hasMaps);

    const { files, packages, total } = JSON.parse(project.read("size.json"));
    const decisions = files.flatMap(({ inlined, kept }) => [...inlined, ...kept]);
    const places = decisions.flatMap(({ name, file, line, column }) =>
      name === "total" ? `${file}:${line}:${column}` : [],
    );
    expect(places.sort()).toEqual(["node_modules/prices/index.js:2:10", "src/cart.js:3:12", "src/main.js:7:10"]);

    const sum = (when) => packages.reduce((bytes, each) => bytes + each[when].raw, 0);
    expect([sum("before"), sum("after")]).toEqual([total.before.raw, total.after.raw]);
    const plain = packages.find(({ name }) => name === "plain");
    expect(Math.abs(plain.after.raw - 1030)).toBeLessThan(200);
    expect(packages.map(({ name }) => name)).toEqual(expect.arrayContaining(["prices", "(own code)"]));
  });

  test.each([true, false])("a warning has its place and name in the sources (source maps: %s)", (hasMaps) => {
    const { log } = build(bundler, RECURSIVE_IN_BUNDLE, {
      plugin: { prefix: "_count" },
      settings: settingsFor(bundler, hasMaps),
    });
    expect(log.match(/Cannot inline `\w+`/g)).toEqual(["Cannot inline `_countDown`"]);
    // esbuild counts columns from 0.
    expect(log).toContain(`src/down.js:5:${bundler === "esbuild" ? 16 : 17}:`);
  });

  test("a private method has its name, and indentation does not count as growth", () => {
    const steps = Array.from({ length: 30 }, (_, index) => `step${index}`);
    const project = projectFor(bundler, {
      "src/main.js": `class Cart { #fee() { return process.argv.length; } total() { return this.#fee(); } }
${steps.map((name) => `function ${name}(list) {\nfor (const each of list)\nconsole.log(each, "${name}");\n}`).join("\n")}
globalThis.run = (cart) => {\n${" ".repeat(40)}${steps.map((name) => `${name}(cart.${name});`).join(" ")}\nreturn [Cart, Cart];};
export {};`,
    });
    rebuild(project, { plugin: { reportFile: "size.json" }, minify: true, settings: settingsFor(bundler, false) });
    const [{ kept, before, after }] = JSON.parse(project.read("size.json")).files;
    expect(kept).toContainEqual(expect.objectContaining({ name: "#fee", file: "src/main.js", line: 1, column: 14 }));
    expect(before.raw).toBeGreaterThan(after.raw);
  });

  test("drop removes calls of a global and of an import, and what only they used", () => {
    const project = projectFor(bundler, {
      "src/main.js": `import { logger } from "./logger.js";
import { describe } from "./describe.js";
logger.trace(describe(1));
console.debug(describe(2));
logger.info("done");`,
      "src/logger.js": "export const logger = globalThis.logger ?? { trace: console.log, info: console.log };",
      "src/describe.js": 'export function describe(value) { return "described " + JSON.stringify(value); }',
    });
    const result = rebuild(project, { plugin: { drop: ["console.debug", "logger.trace"] }, minify: true });
    expect(printedBy(result)).toBe("done\n");
    expect(result.code).not.toContain("described");
  });
});

test.each(["esbuild", "rolldown"])("a warning of --bundle with %s has its place and name in the sources", (bundler) => {
  const { stderr } = new Project(RECURSIVE_IN_BUNDLE)
    .install(bundler)
    .shell(`inline-once --bundle --prefix _count --bundler ${bundler} src/main.js`);
  expect(stderr).toMatch(/^src\/down.js:5:17: warning: Cannot inline `_countDown`/m);
});

test.each(["rollup", "rolldown"])("%s: a warning about a whole chunk has no placeholder and no line", (bundler) => {
  const files = { "src/main.js": "export class Cart { total() {} }" };
  const { log } = build(bundler, files, { plugin: { wholeProgram: true }, settings: { format: "iife", name: "Shop" } });
  expect(log).toContain("main-*.js: All methods are kept");
});

test("without a source map, what Rolldown has put on lines of its own is found in a denser source", () => {
  const source = `class Cart { size() { return 0; } price() { return Math.random(); } }
function show(list) { for (const each of list) console.log(each); return 1; }
globalThis.run = (list) => { show(list); show([list]); };
console.log(new Cart().price());
console.log(new Cart().price());`;
  const plugin = { wholeProgram: true, reportFile: "size.json" };
  const { project } = build("rolldown", { "src/main.js": source }, { plugin, settings: { sourcemap: false } });
  const [{ inlined, kept }] = JSON.parse(project.read("size.json")).files;
  const lines = Object.fromEntries([...inlined, ...kept].map(({ name, line }) => [name, line]));
  expect(lines).toMatchObject({ size: 1, price: 1, "(result of show)": 2 });
});

test("a result that has gone is reported by the name that its function has in the source", () => {
  const module = (n) => `function show(list) { for (const each of list) console.log(each); return ${n}; }
globalThis.run${n} = (list) => { show(list); show([list]); };`;
  const files = { "src/main.js": `import "./other.js";\n${module(1)}`, "src/other.js": module(2) };
  const { project } = build("rolldown", files, { plugin: { reportFile: "size.json", measure: false } });
  const [{ inlined }] = JSON.parse(project.read("size.json")).files;
  expect(inlined.filter(({ name }) => name.startsWith("(result"))).toMatchObject([
    { name: "(result of show)", file: "src/other.js", line: 1, column: 10 },
    { name: "(result of show)", file: "src/main.js", line: 2, column: 10 },
  ]);
});
