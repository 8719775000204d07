// Projects that a careless inliner would break. Each must print the same, however much it is allowed.
import { expect, test } from "@jest/globals";
import { inlineProject } from "../../dist/index.js";
import { Project } from "../cli/support.js";
import { observe, rewrite, rewriteAndRun } from "./support.js";

const PROGRAMS = {
  "a cycle finds a constant set because another module has loaded it": {
    "limit.mjs": "export const LIMIT = 5;",
    "first.mjs": 'import { LIMIT } from "./limit.mjs"; console.log(LIMIT);',
    "user.mjs": 'import { LIMIT } from "./index.mjs"; console.log(LIMIT);',
    "index.mjs": 'import "./user.mjs"; export * from "./limit.mjs";',
    "main.mjs": 'import "./first.mjs"; import "./index.mjs";',
  },
  "a cycle calls a function of a module that is in no cycle and has not run yet": {
    "log.mjs": 'var isReady = true; export function log(text) { console.log(isReady ? text : "early"); }',
    "user.mjs": 'import { log } from "./index.mjs"; log("hello");',
    "index.mjs": 'export * from "./user.mjs"; export * from "./log.mjs";',
    "main.mjs": 'import "./index.mjs";',
  },
  "a module has taken hold of a built-in that a later one replaces": {
    "print.mjs": "export const print = console.log;",
    "patch.mjs": 'const { log } = console; console.log = (text) => log("patched", text);',
    "main.mjs": 'import { print } from "./print.mjs"; import "./patch.mjs"; print("plain");',
  },
  "createRequire is imported under another name": {
    "lib.cjs": "exports.A = 1;",
    "user.cjs": 'const lib = require("./lib.cjs"); globalThis.show = () => console.log(lib.A);',
    "main.mjs": `import { createRequire as make } from "node:module"; import "./user.cjs";
      make(import.meta.url)("./lib.cjs").A = 2; show();`,
  },
  "import() is hidden in the text of a function": {
    "lib.mjs": "export const A = 1;",
    "main.cjs": `const url = require("node:url").pathToFileURL(__dirname + "/lib.mjs").href;
      new Function("path", "return import(path)")(url).then(({ A }) => console.log(A));`,
  },
  "a method of the exports object stores through super": {
    "lib.cjs": "module.exports = { A: 1, raise() { super.A = 2; } };",
    "main.cjs": 'const lib = require("./lib.cjs"); lib.raise(); console.log(lib.A);',
  },
  "the mark of a compiled module cannot be set again": {
    "lib.cjs": 'Object.defineProperty(exports, "__esModule", { value: true }); exports.__esModule = false;',
    "main.cjs": 'const lib = require("./lib.cjs"); console.log(lib.__esModule);',
  },
  "instanceof hands the module's record on": {
    "lib.cjs": "exports.A = 1; module instanceof { [Symbol.hasInstance]: (record) => (record.exports.A = 2) };",
    "main.cjs": 'const lib = require("./lib.cjs"); console.log(lib.A);',
  },
  "a module that only reads a changing export still runs in its turn": {
    "count.mjs": "export let count = 0; export function bump() { count++; }",
    "snapshot.mjs": 'import { count } from "./count.mjs"; export const atStart = count; export const ONE = 1;',
    "first.mjs": 'import { ONE } from "./snapshot.mjs"; import { bump } from "./count.mjs"; bump(); console.log(ONE);',
    "main.mjs": 'import "./first.mjs"; import { atStart } from "./snapshot.mjs"; console.log(atStart);',
  },
  "a module that awaits holds its importer back": {
    "slow.mjs": "await 0; export const ONE = 1;",
    "a.mjs": 'import { ONE } from "./slow.mjs"; console.log("a", ONE);',
    "b.mjs": 'console.log("b");',
    "main.mjs": 'import "./a.mjs"; import "./b.mjs";',
  },
  "a function of a module in a cycle is called before that module's imports have run": {
    "lib.mjs": "export const ONE = 1; /** @inline */ export const one = () => 1;",
    "early.mjs":
      'import { a, b } from "./main.mjs"; for (const f of [a, b]) try { f(); } catch (e) { console.log(e.name); }',
    "main.mjs": `import "./early.mjs"; import { ONE, one } from "./lib.mjs";
      export function a() { console.log(ONE); } export function b() { one(); console.log("b"); }`,
  },
  "a barrel in the cycle has not loaded the constant yet": {
    "lib.mjs": "export const ONE = 1;",
    "index.mjs": 'import "./user.mjs"; export * from "./lib.mjs";',
    "user.mjs": 'import { ONE } from "./index.mjs"; try { console.log(ONE); } catch (e) { console.log(e.name); }',
    "main.mjs": 'import "./index.mjs";',
  },
  "a global of the body is hidden by an import": {
    "map.mjs": "export class Map { size = 9; }",
    "lib.mjs": "/** @inline */ export const empty = () => new Map().size;",
    "main.mjs":
      'import { Map } from "./map.mjs"; import { empty } from "./lib.mjs"; console.log(empty(), new Map(), Map);',
  },
  "import.meta and import() belong to their file": {
    "lib/name.mjs": 'export default "inner";',
    "lib/lib.mjs": 'export const where = () => import.meta.url; export const load = () => import("./name.mjs");',
    "main.mjs": 'import { where, load } from "./lib/lib.mjs"; console.log(where().slice(-7), (await load()).default);',
  },
  "a member call passes the namespace as this": {
    "lib.mjs": "export const NAME = 1; export function describe() { return this.NAME; }",
    "main.mjs": 'import * as lib from "./lib.mjs"; console.log(lib.describe());',
  },
  "export default takes the value that the variable has then": {
    "lib.mjs": "let level = 1; export default level; level++; if (!level) { var late = 3; } export { late };",
    "main.mjs": 'import level, { late } from "./lib.mjs"; console.log(level, late);',
  },
  "a function without a name of its own keeps the one that it has": {
    "lib.mjs": "export const arrow = () => {}; export const plain = function () {}; export default class {}",
    "main.mjs": 'import Box, { arrow as a, plain as b } from "./lib.mjs"; console.log(a, b, Box);',
  },
  "data that is used once is still one object": {
    "lib.mjs": "export const list = [];",
    "main.mjs": 'import { list } from "./lib.mjs"; for (const n of [1, 2]) console.log(list.push(n));',
  },
  "a module that is loaded twice shares what it imports": {
    "lib.mjs": "export const token = {};",
    "user.mjs": 'import { token } from "./lib.mjs"; export const held = [token];',
    "main.mjs":
      'import { held as a } from "./user.mjs"; import { held as b } from "./user.mjs?again"; console.log(a[0] === b[0]);',
  },
  "a tag gets the same strings from each call": {
    "lib.mjs": "/** @inline */ export const strings = () => ((s) => s)`a`;",
    "other.mjs": 'import { strings } from "./lib.mjs"; export const first = strings();',
    "main.mjs":
      'import { strings } from "./lib.mjs"; import { first } from "./other.mjs"; console.log(strings() === first);',
  },
  "functions that call each other, or are passed to themselves, come to an end": {
    "lib.mjs": `/** @inline */ export const even = (n) => !n || odd(n - 1); /** @inline */ export const odd = (n) => n && even(n - 1);
      /** @inline */ export const apply = (f) => f(f);`,
    "main.mjs":
      'import { even, apply } from "./lib.mjs"; console.log(even(Number("4"))); export const never = () => apply(apply);',
  },
  "the statements around a removed import stay apart": {
    "lib.mjs": "export const ONE = 1;",
    "main.mjs": 'export let a = String\nimport { ONE } from "./lib.mjs"\n;[ONE].forEach((n) => console.log(n, a))',
  },
  "a require made by createRequire": {
    "lib.cjs": "exports.A = 1;",
    "user.cjs": 'const lib = require("./lib.cjs"); exports.read = () => lib.A;',
    "main.mjs": `import { createRequire } from "node:module"; import user from "./user.cjs";
      const load = createRequire(import.meta.url); load("./lib.cjs").A = 2; console.log(user.read());`,
  },
  "a module changes what it imports from CommonJS": {
    "lib.cjs": "exports.A = 1;",
    "user.cjs": 'const lib = require("./lib.cjs"); exports.read = () => lib.A;',
    "main.mjs": 'import lib from "./lib.cjs"; import user from "./user.cjs"; lib.A = 2; console.log(user.read());',
  },
  ...Object.fromEntries(
    [
      'require.cache[require("node:path").join(__dirname, "lib.cjs")].exports.A = 2;',
      "module.children[0].exports.A = 2;",
      'require("./" + "lib.cjs".trim()).A = 2;',
      'require("./lib.cjs").set();',
    ].map((change) => [
      change,
      {
        "lib.cjs": "exports.A = 1; exports.set = function () { this.A = 2; };",
        "main.cjs": `const lib = require("./lib.cjs"); ${change} console.log(lib.A);`,
      },
    ]),
  ),
  "a callback requires a file that is still loading": {
    "lib.cjs": "globalThis.hook(); exports.A = 1;",
    "main.cjs":
      'globalThis.hook = () => { const lib = require("./lib.cjs"); console.log(lib.A); }; require("./lib.cjs");',
  },
  "a CommonJS file ends before it sets its export": {
    "lib.cjs": "if (process.pid) return; exports.A = 1;",
    "main.cjs": 'const lib = require("./lib.cjs"); console.log(lib.A);',
  },
};

test.each(Object.entries(PROGRAMS))("%s", async (_name, files) => {
  await rewriteAndRun(files, { entry: Object.keys(files).find((name) => name.startsWith("main.")), all: true });
});

test.each([
  'const { createRequire: make } = require("node:module"); make(__filename)("./lib.cjs").A = 2;',
  'require("node:module")._cache[require("node:path").join(__dirname, "lib.cjs")].exports.A = 2;',
  'arguments[1]("./lib.cjs").A = 2;',
])("an exports object is changed behind the back of require: %s", async (change) => {
  const main = `const lib = require("./lib.cjs"); ${change} console.log(lib.A);`;
  await rewriteAndRun({ "lib.cjs": "exports.A = 1;", "main.cjs": main }, { entry: "main.cjs", all: true });
});

test("an import of a name that is missing still fails", async () => {
  const main = 'import { A, missing } from "./lib.mjs"; log(A);';
  const { text } = await rewrite({ "lib.mjs": "export const A = 1;", "main.mjs": main }, { entry: "main.mjs" });
  expect(text("main.mjs")).toBe('import { missing } from "./lib.mjs"; log(1);');
});

test.each(["lib.mjs", "index.mjs", "main.mjs"])('nothing crosses %s with "use client"', async (name) => {
  const files = {
    "lib.mjs": "export const A = 1;",
    "index.mjs": 'export * from "./lib.mjs";',
    "main.mjs": 'import { A } from "./index.mjs"; log(A);',
  };
  expect((await rewrite({ ...files, [name]: `"use client"; ${files[name]}` }, { entry: "main.mjs" })).changed).toEqual(
    [],
  );
});

test("nothing goes into a file that is not in UTF-8", async () => {
  const main = Buffer.from('import { A } from "./lib.mjs"; log(A); // \xe9', "latin1");
  expect((await rewrite({ "lib.mjs": 'export const A = "é";', "main.mjs": main })).changed).toEqual([]);
});

test.each([
  ["a guard", "var registry = registry || {};", "(registry ||= {})[name] = true;", "registry"],
  ["a logical assignment", "var registry; registry ??= {};", "(registry ??= {})[name] = true;", "registry"],
  ["a guard in a const", "var list; const all = list || (list = {});", "(list ||= {})[name] = true;", "all"],
  [
    "a lazy module",
    "var api, isRun; function load() { if (isRun) return api; isRun = 1; api = { v: 1 }; return api; } var it = load();",
    "console.log(load().v);",
    "it.v",
  ],
  ["a flag", "var isReady = true;", 'console.log(isReady ? name : "queued");', "1"],
  ["a member of a function", "register.seen ||= {};", "(register.seen ||= {})[name] = true;", "register.seen"],
  ["a function in a var", "var show = () => 1;", "console.log(typeof show);", "1"],
])("a package imports its user back, and finds %s unset", async (_, setUp, body, shown) => {
  for (const loaded of ["plugin/index.mjs", "./plugins.mjs"]) {
    const project = new Project({
      "node_modules/plugin/index.mjs": 'import { register } from "../../main.mjs"; register("early");',
      "plugins.mjs": 'import "plugin/index.mjs";',
      "main.mjs": `import "${loaded}"; ${setUp} export function register(name) { ${body} } console.log(${shown});`,
    });
    const before = observe(project.path("main.mjs"));
    expect(before).not.toContain("throws");
    await inlineProject({ cwd: project.root, paths: ".", write: true, all: true });
    expect(observe(project.path("main.mjs"))).toBe(before);
  }
});
