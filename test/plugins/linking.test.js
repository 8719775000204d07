// The chunks of a build that is split are rewritten as one program.
import fs from "node:fs";
import { expect, test } from "@jest/globals";
import { positionOf, trace } from "../cli/support.js";
import { build, printedBy, projectFor, rebuild } from "./bundlers.js";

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
  expect(result.code + result.project.read("report.json")).not.toContain("inline_once");
  const map = result.project.read(`${result.entry}.map`);
  expect(trace(result.code, map, "Math.abs")).toMatchObject(positionOf(MONEY, "Math.abs"));
});

/** By file name. */
function chunksOf({ project }) {
  const names = fs.readdirSync(project.path("dist")).filter((name) => name.endsWith(".js"));
  return Object.fromEntries(names.map((name) => [name, project.read(`dist/${name}`)]));
}

const codeOf = (result) => Object.values(chunksOf(result)).join("\n");

/** Builds with and without the plugin, and requires that both print the same. */
function buildAlike(bundler, files, options = {}) {
  const plain = build(bundler, files, { ...options, plugin: false });
  const [printed, count] = [printedBy(plain), Object.keys(chunksOf(plain)).length];
  const result = rebuild(plain.project, { plugin: { measure: false }, ...options });
  expect(result.log).toBe("");
  expect(printedBy(result)).toBe(printed);
  expect(Object.keys(chunksOf(result))).toHaveLength(count);
  return result;
}

const HOOKS = `let count = 0;
exports.version = "19";
exports.useCount = function () { return ++count; };
exports.useLazily = function (label) { return label + count; };
exports.level = 0;
exports.raise = function () { exports.level++; };
exports.spare = function () { return "never shown"; };
`;
const withLazy = (lazy, more = {}) => ({
  "src/main.js": 'import { useCount } from "./hooks.cjs";\nconsole.log(useCount());\nimport("./lazy.js");\n',
  "src/lazy.js": lazy,
  "src/hooks.cjs": HOOKS,
  ...more,
});

test.each([
  ["vite", false],
  ["vite", true],
  ["rolldown", true],
])("%s with minify: %s lets a lazy chunk import the members that it uses, and drops the others", (bundler, minify) => {
  const lazy = `import * as hooks from "./hooks.cjs";
const safe = { ...hooks };
console.log(hooks.useLazily(hooks.version), safe.useCount(), hooks.level, hooks.raise(), hooks.level);`;
  const code = codeOf(
    buildAlike(bundler, withLazy(lazy.replace(/const safe.*/, "").replace("safe.", "hooks.")), { minify }),
  );
  expect(code).not.toMatch(/never shown|\.useLazily|exports: ?\{\}|__esModule/);
  buildAlike(bundler, withLazy(lazy), { minify });
});

test.each([
  ["lists it", 'import hooks from "./hooks.cjs"; console.log(Object.keys(hooks));'],
  ["writes to it", 'import hooks from "./hooks.cjs"; hooks.level = 5; hooks.raise(); console.log(hooks.level);'],
  ["reads it by a key", 'import * as hooks from "./hooks.cjs"; console.log(hooks[process.argv[9] ?? "spare"]());'],
  ["reads what it lacks", 'import hooks from "./hooks.cjs"; Object.prototype.size = 3; console.log(hooks.size);'],
])("the exports of a module stay whole for a chunk that %s", (_, lazy) => {
  for (const bundler of ["rolldown", "esbuild"]) buildAlike(bundler, withLazy(lazy));
});

test.each(["rolldown", "esbuild"])(
  "%s runs a shared module when it is first required, and gives it its this",
  (bundler) => {
    buildAlike(bundler, {
      "src/main.js":
        'import { log } from "./log.js";\nlog("main");\nawait import("./a.js");\nawait import("./b.js");\n',
      "src/log.js": "export const log = (text) => console.log(text);",
      "src/a.js": 'import "./first.js";\nimport box from "./box.cjs";\nconsole.log(box.grow());',
      "src/b.js": 'import box from "./box.cjs";\nconsole.log(box.grow());',
      "src/first.js": 'console.log("first");',
      "src/box.cjs": 'console.log("box");\nexports.size = 1;\nexports.grow = function () { return ++this.size; };',
    });
  },
);

test.each(["rollup", "rolldown", "esbuild"])(
  "%s follows members through an import, and drops an export that only dead code used",
  (bundler) => {
    const code = codeOf(
      buildAlike(bundler, {
        "src/main.js": 'await import("./a.js");\nawait import("./b.js");\n',
        "src/tools.js": `export const tools = { size: 3, cut: (text) => text.slice(1), spare: () => "never shown" };
export function trace(value) { console.log("never traced", value); }`,
        "src/a.js": `import { tools, trace } from "./tools.js";
const settings = { isVerbose: false, text: process.title };
const run = (options) => { if (options.isVerbose) trace(options.text); return tools.cut("ab"); };
console.log(run(settings), tools.size);`,
        "src/b.js": 'import { tools } from "./tools.js";\nconsole.log(tools.cut("cd"));',
      }),
    );
    expect(code).not.toMatch(/never shown|never traced/);
  },
);

test.each(["rollup", "rolldown", "esbuild"])("%s keeps what a lazy chunk exports", (bundler) => {
  buildAlike(bundler, {
    "src/main.js": 'console.log(Object.keys(await import("./a.js")), (await import("./b.js")).size);\n',
    "src/a.js": 'export const box = { size: 1, other: 2 };\nexport const spare = "spare";',
    "src/b.js": 'import { box } from "./a.js";\nexport const size = box.size;',
  });
});

test("chunks that import each other keep their exports", () => {
  const manualChunks = { a: ["src/a.js"], b: ["src/b.js"] };
  const files = {
    "src/main.js": 'import { read } from "./a.js";\nconsole.log(read());',
    "src/a.js":
      'import { early } from "./b.js";\nexport var box = { size: 1 };\nexport const read = () => [early, box.size];',
    "src/b.js":
      'import { box } from "./a.js";\nexport let early;\ntry { early = box.size; } catch (error) { early = error.name; }',
  };
  const plain = build("rollup", files, { settings: { manualChunks }, plugin: false });
  expect(printedBy(plain)).toBe("[ 'TypeError', 1 ]\n");
  expect(printedBy(rebuild(plain.project, { settings: { manualChunks }, plugin: { measure: false } }))).toBe(
    "[ 'TypeError', 1 ]\n",
  );
});

test.each(["rolldown", "esbuild"])(
  "%s gives a chunk a new name when another makes it change, and only then",
  (bundler) => {
    const user = (member) => `import { tools } from "./tools.js";\nconsole.log(tools.${member}("ab"));`;
    const first = build(
      bundler,
      {
        "src/main.js": 'await import("./a.js");\nawait import("./b.js");\nawait import("./other.js");\n',
        "src/tools.js": "export const tools = { cut: (text) => text.slice(1), pad: (text) => text.padEnd(9) };",
        "src/a.js": user("cut"),
        "src/b.js": user("cut"),
        "src/other.js": 'console.log("other");',
      },
      { plugin: { measure: false } },
    );
    const before = chunksOf(first);
    fs.writeFileSync(first.project.path("src/b.js"), user("pad"));
    const after = chunksOf(rebuild(first.project, { plugin: { measure: false } }));
    const shared = Object.keys(after).filter((name) => name in before);
    expect(shared.map((name) => after[name])).toEqual(shared.map((name) => before[name]));
    expect(shared).toEqual([expect.stringMatching(/^other-/)]);
  },
);

const SHAPES = `export function draw(kind, size) {
  for (const each of [size]) console.log(kind === "star" ? "five corners" : kind, each);
  return size > 1 ? "large" : "small";
}`;
const withShapes = (lazy) => ({
  "src/main.js": 'import { draw } from "./shapes.js";\ndraw("disc", process.argv.length);\nimport("./lazy.js");\n',
  "src/lazy.js": `import { draw } from "./shapes.js";\n${lazy}`,
  "src/shapes.js": SHAPES,
});

test.each(["esbuild", "vite"])("%s lets arguments and results cross chunks", (bundler) => {
  const lazy = 'if (draw("line", process.argv.length) === "missing") console.log("never shown");';
  expect(codeOf(buildAlike(bundler, withShapes(lazy)))).not.toMatch(/five corners|never shown/);
});

test.each([
  ["passes that value", 'draw("star", 1);'],
  ["passes an unknown value", 'draw(["star"].join(), 1);'],
  ["hands the function on", '["star"].forEach(draw);'],
  ["calls it through `call`", 'draw.call(null, "star", 1);'],
])("a branch stays where another chunk %s", (_name, lazy) => {
  expect(printedBy(buildAlike("vite", withShapes(lazy)))).toContain("five corners");
});

/** Two routes that run the same code, and share `shared`. */
const withRoutes = (shared, route) => ({
  "src/main.js": 'import("./a.js").then(() => import("./b.js"));\n',
  "src/a.js": route,
  "src/b.js": route,
  ...shared,
});

test.each([
  [
    "an object is called rest",
    { "src/tools.js": 'export const rest = { get(path) { return this.base + path; }, base: "/", spare: 1 };' },
    'import { rest } from "./tools.js"; console.log(rest.get("users"));',
  ],
  [
    "the result of a call is called",
    {
      "src/tools.js": `const box = { size: 1, find() { return typeof this; } };
globalThis.box = box;
export const finder = (() => () => box.find)();`,
    },
    'import { finder } from "./tools.js"; console.log(finder()());',
  ],
  [
    "a module replaces its exports later",
    {
      "src/main.js": 'import "./box.cjs"; import("./a.js");',
      "src/box.cjs": "module.exports = { size: 1, swap() { module.exports = { size: 2, swap() {} }; } };",
      "src/user.cjs": 'const box = require("./box.cjs"); box.swap(); console.log(box.size);',
    },
    'import "./user.cjs";',
  ],
  [
    "a call touches a keyword",
    {
      "src/main.js": 'import "./list.cjs"; import("./a.js");',
      "src/list.cjs": "module.exports = [];",
    },
    'console.log(require("./list.cjs") instanceof Array);',
  ],
])("the chunks behave the same where %s", (_, shared, route) => {
  const files = withRoutes(shared, route);
  buildAlike("rolldown", files);
  buildAlike("esbuild", files, { minify: true });
});

test("a chunk may export what it has required from another", () => {
  buildAlike("rolldown", {
    ...withRoutes({}, 'import { held } from "./held.js"; console.log(held.size);'),
    "src/main.js": 'import "./box.cjs"; import("./a.js").then(() => import("./b.js"));',
    "src/box.cjs": 'console.log("box"); exports.size = [1];',
    "src/held.js": 'export const held = require("./box.cjs");',
  });
});

test("a line without a semicolon does not run into an access that is replaced", () => {
  const uses = "tools.label.length > process.argv.length && console.log(new tools.Box().size)";
  const tools = `export const tools = { size: 1, label: "a label that is too long to copy", Box: class { size = 2; } };`;
  const project = projectFor("rollup", {
    ...withRoutes({ "src/tools.js": tools }, `import { tools } from "./tools.js"\nconsole.log(0)\n${uses}`),
    "format.js": `import { rollup } from "rollup";
import inlineOnce from "inline-once/rollup";
const plugins = [{ renderChunk: (code) => code.replace(/;$/gm, "") }, inlineOnce()];
await (await rollup({ input: "src/main.js", plugins, logLevel: "silent" })).write({ dir: "dist" });
await import("./dist/main.js");`,
  });
  expect(project.output("node format.js")).toBe(project.output("node src/main.js"));
});

test("a resource that is imported is still disposed of", () => {
  const shared = { "src/lock.js": "export const lock = { size: 1, spare: 2, [Symbol.dispose]() {} };" };
  const route = 'import { lock } from "./lock.js"; { using held = lock; console.log(held.size); }';
  const result = build("esbuild", withRoutes(shared, route), { plugin: { measure: false } });
  expect(codeOf(result).match(/using held = lock;/g)).toHaveLength(2);
});

test("a licence comment stays among the uses of an import", () => {
  const shared = { "src/tools.js": "export const tools = { size: 1, spare: 2 };" };
  const route = 'import { tools } from "./tools.js"; console.log(tools /*! MIT */.size);';
  expect(codeOf(buildAlike("rollup", withRoutes(shared, route))).match(/MIT/g)).toHaveLength(2);
});

test("a footer may use what a chunk has imported", () => {
  const shared = { "src/tools.js": "export const tools = { size: 1, spare: 2 };" };
  const route = 'import { tools } from "./tools.js"; const kit = tools; console.log(kit.size);';
  const settings = { footer: { js: 'if (typeof kit === "object") console.log(kit.spare);' } };
  buildAlike("esbuild", withRoutes(shared, route), { settings });
});

test("a new export takes no name that a chunk passes on from a package", () => {
  const shared = { "src/tools.js": "export const tools = { list: [1], spare: 2 };" };
  const route = 'import { tools } from "./tools.js"; console.log(tools.list);';
  const settings = { footer: 'export { sep as a } from "node:path";', minifyInternalExports: false };
  buildAlike("rollup", withRoutes(shared, route), { settings, input: { external: ["node:path"] } });
});

test("a chunk that a plugin has emitted to load after another keeps its exports", () => {
  const project = projectFor("rollup", {
    "src/main.js": 'console.log("main");',
    "src/widget.js": "export const api = { size: 1, spare: 2 };\nexport const open = () => import('./panel.js');",
    "src/panel.js": 'import { api } from "./widget.js"; console.log(api.size);',
    "emit.js": `import { rollup } from "rollup";
import inlineOnce from "inline-once/rollup";
const widget = { type: "chunk", id: "src/widget.js", fileName: "widget.js", implicitlyLoadedAfterOneOf: ["src/main.js"] };
const plugins = [{ buildStart() { this.emitFile(widget); } }, inlineOnce()];
await (await rollup({ input: "src/main.js", plugins, logLevel: "silent" })).write({ dir: "dist" });
console.log(Object.keys(await import("./dist/widget.js")).join());`,
  });
  expect(project.output("node emit.js")).toBe("api,open\n");
});

test("a compiler's helper is known in the chunks that import it", () => {
  const files = {
    "src/main.js": `function first(text) { console.log(text); }
function shown() {}
first("a"), first(shown.name), import("./lazy.js");\n`,
    "src/lazy.js": `function second(text) { console.log(text); }
function listed() {}
second("b"), second([listed].map((each) => each.name)[0]);\n`,
  };
  const code = codeOf(buildAlike("esbuild", files, { minify: true, settings: { keepNames: true } }));
  expect(code).not.toMatch(/"first"|"second"/);
});
