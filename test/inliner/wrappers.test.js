// Real bundlers write the wrappers, so a release that changes its helpers shows here.
import path from "node:path";
import { describe, expect, jest, test } from "@jest/globals";
import { parse } from "acorn";
import esbuild from "esbuild";
import { inline } from "../../dist/index.js";
import { Worklist } from "../../dist/inliner/worklist.js";
import { bundle } from "../modules/fuzz/bundlers.js";
import { withProject } from "../modules/fuzz/check.js";
import { run } from "./support/run.js";

const BUILDS = [
  { bundler: "esbuild" },
  { bundler: "esbuild", minify: true },
  { bundler: "esbuild", minify: true, format: "iife" },
  { bundler: "rolldown" },
  { bundler: "rolldown", minify: true },
  { bundler: "rollup" },
  { bundler: "rollup", minify: true },
];

/** What is left of a helper, a wrapper or a module object. */
const MACHINERY = /\bexports:|\.exports\b|__esModule|enumerable|hasRequired/;

/** By title, the files of a project whose helpers all go. */
const LOWERED = {
  "a module that is required once": {
    "main.mjs": ['import "./setup.cjs";', "console.log(globalThis.limit);"],
    "setup.cjs": ['globalThis.limit = require("./limits.cjs").upper * 2;'],
    "limits.cjs": ['console.log("limits");', 'exports.upper = Number("21");'],
  },
  "a module that passes another on": {
    "main.mjs": [
      'import * as View from "./view.cjs";',
      'import { draw } from "./view.cjs";',
      'console.log(draw("a"), View.draw("b"));',
    ],
    "view.cjs": ['module.exports = require("./view.production.cjs");'],
    "view.production.cjs": ['"use strict";', 'exports.draw = function (tag) { return "<" + tag + ">"; };'],
  },
  "state that two importers share": {
    "main.mjs": [
      'import { tick } from "./counter.cjs";',
      'import user from "./user.cjs";',
      "console.log(tick(), user.later(), tick());",
    ],
    "counter.cjs": ["let count = 0;", "exports.tick = () => ++count;"],
    "user.cjs": ['exports.later = () => require("./counter.cjs").tick();'],
  },
  "the default of a compiled ES module": {
    "main.js": ['import greet, { name } from "./greet.cjs";', "console.log(greet(name));"],
    "greet.cjs": [
      'Object.defineProperty(exports, "__esModule", { value: true });',
      "exports.default = exports.name = void 0;",
      'exports.name = String("you");',
      'exports.default = (whom) => "hello " + whom;',
    ],
  },
  "a function that is the whole module": {
    "main.js": ['import twice from "./twice.cjs";', "console.log(twice(1), twice(2));"],
    "twice.cjs": ["function twice(n) { return n * 2; }", 'if (typeof module !== "undefined") module.exports = twice;'],
  },
  "the default import of a library that Babel has compiled": {
    "main.js": ['import show from "./show.cjs";', "console.log(show());"],
    "show.cjs": [
      'Object.defineProperty(exports, "__esModule", { value: true });',
      'var _view = _interopRequireDefault(require("./view.cjs"));',
      'var _tag = _interopRequireDefault(require("./tag.cjs"));',
      "function _interopRequireDefault(e) { return e && e.__esModule ? e : { default: e }; }",
      "exports.default = () => _view.default.draw(_tag.default);",
    ],
    "tag.cjs": ['Object.defineProperty(exports, "__esModule", { value: true });', 'exports.default = String("a");'],
    "view.cjs": ['exports.draw = (tag) => "<" + tag + ">";'],
  },
  "the default import of a library that TypeScript has compiled": {
    "main.js": ['import { show } from "./show.cjs";', "console.log(show(), show());"],
    "show.cjs": [
      "var __importDefault = (this && this.__importDefault) || function (mod) {",
      "  return mod && mod.__esModule ? mod : { default: mod };",
      "};",
      'Object.defineProperty(exports, "__esModule", { value: true });',
      'const tag = __importDefault(require("./tag.cjs"));',
      "exports.show = () => tag.default;",
    ],
    "tag.cjs": ['Object.defineProperty(exports, "__esModule", { value: true });', 'exports.default = String("a");'],
  },
  ...Object.fromEntries(
    [
      "exports = module.exports = {}; exports.next = next;",
      "module.exports = exports = { next };",
      "var api = module.exports = {}; api.next = next;",
      'if (typeof module === "object" && module.exports) module.exports = { next }; else window.next = next;',
      'Object.defineProperty(exports, "__esModule", { value: true }); exports.default = { next }; module.exports = exports.default;',
      `(function (root, make) { typeof exports === "object" && typeof module !== "undefined" ? make(exports) : make((root.lib = {})); })(
        this, function (exports) { exports.next = next; Object.defineProperty(exports, "__esModule", { value: true }); });`,
    ].map((ending) => [
      `a module that ends in ${ending}`,
      {
        "main.js": ['import { next } from "./counter.cjs";', "console.log(next(), next());"],
        "counter.cjs": ["var count = 0;", "function next() { return ++count; }", ending],
      },
    ]),
  ),
  "a strict module with state that requires another": {
    "main.mjs": ['import { add } from "./queue.cjs";', "console.log(add(), add());"],
    "queue.cjs": [
      '"use strict";',
      'var clock = require("./clock.cjs"), items = [];',
      "exports.add = function () { return items.push(clock.now()); };",
    ],
    "clock.cjs": ['"use strict";', "var ticks = 0;", "exports.now = function () { return ++ticks; };"],
  },
  "a namespace that is asked for a member": {
    "main.mjs": [
      'import * as hooks from "./hooks.cjs";',
      'console.log("useId" in hooks, "useLater" in hooks, hooks.useId());',
    ],
    "hooks.cjs": ["exports.useId = () => 7;"],
  },
  "a namespace that is copied, or read by a disguised key": {
    "main.mjs": [
      'import * as hooks from "./hooks.cjs";',
      "const safe = { ...hooks };",
      'console.log(safe.useId(), hooks[" useRef ".trim().toString()]());',
    ],
    "hooks.cjs": ["exports.useId = () => 7;", "exports.useRef = () => 8;"],
  },
};

/** The same for projects that only have to behave as they did. */
const HAZARDS = {
  "a cycle sees a partial object, and a method gets it as this": {
    "main.mjs": ['import first from "./first.cjs";', "console.log(first.total());"],
    "first.cjs": [
      "exports.early = 1;",
      'require("./second.cjs");',
      "exports.late = 2;",
      "exports.total = function () { return this.early + this.late; };",
    ],
    "second.cjs": ['const first = require("./first.cjs");', "console.log(first.early, first.late);"],
  },
  "a cycle sees the exports that are replaced later": {
    "main.mjs": ['import first from "./first.cjs";', "console.log(first.name);"],
    "first.cjs": ['require("./second.cjs");', 'module.exports = { name: "late" };'],
    "second.cjs": ['console.log(require("./first.cjs")?.name);'],
  },
  "a module that is first required in a function waits for its call": {
    "main.mjs": ['import { later } from "./user.cjs";', 'console.log("first");', "console.log(later(), later());"],
    "user.cjs": ['exports.later = () => require("./lazy.cjs").name;'],
    "lazy.cjs": ['console.log("lazy runs now");', 'exports.name = "lazy";'],
  },
  "a function runs a module before the top level does": {
    "main.mjs": ['import "./early.cjs";', 'import "./shared.cjs";'],
    "early.cjs": ['function load() { require("./shared.cjs"); }', "[1].forEach(load);", 'console.log("loaded");'],
    "shared.cjs": ['console.log("shared");'],
  },
  "a module that has thrown is required again": {
    "main.mjs": ['import "./user.cjs";'],
    "user.cjs": [
      'try { require("./flaky.cjs"); } catch { console.log("failed"); }',
      'console.log(require("./flaky.cjs").tries);',
    ],
    "flaky.cjs": [
      "exports.tries = globalThis.tries = (globalThis.tries ?? 0) + 1;",
      "if (exports.tries === 1) throw new Error();",
    ],
  },
  "a module leaves before it requires another": {
    "main.mjs": ['import "./leaves.cjs";', 'import { name } from "./named.cjs";', "console.log(name);"],
    "leaves.cjs": ['if (!console.log("leaving")) return;', 'require("./named.cjs");'],
    "named.cjs": ['exports.name = String("named");'],
  },
  "a namespace lacks a member that is added later": {
    "main.mjs": ['import * as all from "./grows.cjs";', "all.grow();", "console.log(all.added, all.size);"],
    "grows.cjs": ["exports.size = 1;", "exports.grow = () => { exports.added = true; exports.size++; };"],
  },
  "a method gets the namespace as this": {
    "main.mjs": ['import * as all from "./self.cjs";', "console.log(all.keys());"],
    "self.cjs": ["exports.keys = function () { return Object.keys(this).join(); };"],
  },
  "a namespace is listed": {
    "main.mjs": ['import * as hooks from "./hooks.cjs";', "console.log(hooks.useId(), Object.keys(hooks).join());"],
    "hooks.cjs": ["exports.useId = () => 7;", "exports.useRef = () => 8;"],
  },
  "a getter runs at each read": {
    "main.mjs": ['import * as clock from "./clock.cjs";', "console.log(clock.now, clock.now);"],
    "clock.cjs": ["let ticks = 0;", 'Object.defineProperty(exports, "now", { enumerable: true, get: () => ++ticks });'],
  },
  "the mark of an ES module comes too late": {
    "main.js": ['import value from "./late.cjs";', "value.mark();", "console.log(value.default);"],
    "late.cjs": ["exports.default = 1;", "exports.mark = () => { exports.__esModule = true; };"],
  },
  "the text of a function in a module is read": {
    "main.mjs": ['import { text } from "./job.cjs";', "console.log(text);"],
    "job.cjs": ["function job(n) {", "  if (n) console.log(n);", "  return n;", "}", "exports.text = `${job}`;"],
  },
  "a copy of a namespace has the default of a compiled ES module": {
    "main.js": ['import * as all from "./a.cjs";', "const copy = { ...all };", "console.log(copy.default.x, copy.x);"],
    "a.cjs": ['module.exports = require("./b.cjs");'],
    "b.cjs": ["exports.__esModule = true;", "exports.default = { x: 1 };", "exports.x = 2;"],
  },
  "exports have the name of a helper by the time that it is asked for": {
    "main.mjs": ['import "./a.cjs";'],
    "a.cjs": [
      "var first = (exports && exports.help) || function () {};",
      'exports.help = () => "own";',
      "var second = (exports && exports.help) || function () {};",
      "console.log(JSON.stringify(first.name), first(), second());",
    ],
  },
  "the exports are tested after a store, and in a loop": {
    "main.mjs": ['import a from "./a.cjs";', 'import b from "./b.cjs";', "console.log(a, b);"],
    "a.cjs": ["if (!console.log()) module.exports = 0;", "if (module.exports) module.exports = 1;"],
    "b.cjs": ["while (module.exports) module.exports = 0;"],
  },
  "a chain of stores looks up its target first": {
    "main.mjs": ['import a from "./a.cjs";', "console.log(a);"],
    "a.cjs": ['(console.log("target"), {}).copy = module.exports = [console.log("value")];'],
  },
  "a strict module stands in a bundle that is not": {
    "main.cjs": ['require("./strict.cjs");', 'console.log(require("./strict.cjs").ownThis());'],
    "strict.cjs": [
      '"use strict";',
      "try { Object.freeze([]).size = 1; } catch (error) { console.log(error.name); }",
      "exports.ownThis = () => typeof (function () { return this; })();",
    ],
  },
  "a sloppy module is required by a strict one": {
    "main.mjs": ['import "./strict.cjs";'],
    "strict.cjs": [
      '"use strict";',
      'require("./sloppy.cjs");',
      "console.log(typeof (function () { return this; })());",
    ],
    "sloppy.cjs": ["console.log(typeof (function () { return this; })());"],
  },
};

/** Gives the rewritten bundle, which has printed what the bundle did. */
async function rewriteBundle(files, build) {
  const { format = "esm" } = build;
  const [main] = Object.keys(files);
  const code = await withProject({ files }, (cwd) => bundle(path.join(cwd, "src", main), { ...build, format }));
  const options = { sourceType: format === "esm" ? "module" : "script", isChunk: true };
  const result = inline(code, options);
  const before = await run(code, options.sourceType);

  expect(before.join("\n")).not.toMatch(/^threw /m);
  expect(result.warnings).toEqual([]);
  expect(await run(result.code, options.sourceType)).toEqual(before);
  expect(inline(result.code, options).code).toBe(result.code);
  return result.code;
}

describe.each(BUILDS.map((build) => [JSON.stringify(build), build]))("%s", (_, build) => {
  test.each(Object.entries(LOWERED))("lowers %s", async (_, files) => {
    expect(await rewriteBundle(files, build)).not.toMatch(MACHINERY);
  });

  test("reads a member from a variable where the namespace is listed", async () => {
    const files = {
      "main.mjs": [
        'import * as hooks from "./hooks.cjs";',
        "console.log(hooks.next(), hooks.next(), Object.keys(hooks).join());",
      ],
      "hooks.cjs": ["let count = 0;", "exports.next = () => ++count;"],
    };
    expect((await rewriteBundle(files, build)).match(/\.next\b/g)).toHaveLength(1);
  });

  test.each(Object.entries(HAZARDS))("%s", (_, files) => rewriteBundle(files, build));
});

describe("a helper is known by its shape", () => {
  const opens = (helper) => {
    const code = `var __commonJS = ${helper};
      var require_a = __commonJS((exports) => { exports.a = next(); }), require_b = __commonJS(() => { next(); });
      require_a(); require_b(); log(require_a(), require_b());`;
    return inline(code, { sourceType: "module" }).inlined.some(({ form }) => form === "module");
  };

  test.each([
    "(cb, mod) => () => (mod || cb((mod = { exports: {} }).exports, mod), mod.exports)",
    "(e, t) => () => (t || (e((t = { exports: {} }).exports, t), e = null), t.exports)",
    'function (e, t) { return function () { if (!t) e((t = { "exports": {} }).exports, t); return t["exports"]; }; }',
  ])("%s is one", (helper) => expect(opens(helper)).toBe(true));

  test.each([
    "(cb, mod) => () => (cb((mod = { exports: {} }).exports, mod), mod.exports)",
    "(cb, mod) => () => (mod && cb((mod = { exports: {} }).exports, mod), mod.exports)",
    "(cb, mod) => () => (mod || cb((mod = { exports: [] }).exports, mod), mod.exports)",
    "(cb) => () => (mod || cb((mod = { exports: {} }).exports, mod), mod.exports)",
    "(cb, mod) => (mod2) => (mod2 || cb((mod2 = { exports: {} }).exports, mod2), mod2.exports)",
    "(cb, mod) => async () => (mod || cb((mod = { exports: {} }).exports, mod), mod.exports)",
  ])("%s is none", (helper) => expect(opens(helper)).toBe(false));
});

describe.each([
  ["for ES5", { target: "es5", supported: { "const-and-let": true } }],
  ["for ES5, minified", { target: "es5", supported: { "const-and-let": true }, minify: true }],
])("esbuild %s", (_, options) => {
  test("lowers a module, and its output stays ES5", async () => {
    const files = {
      "main.mjs": ['import { draw } from "./view.cjs";', 'console.log(draw("a"), draw("b"));'],
      "view.cjs": ['"use strict";', 'exports.draw = function (tag) { return "<" + tag + ">"; };'],
    };
    const code = await withProject({ files }, (cwd) => {
      const entryPoints = [path.join(cwd, "src", "main.mjs")];
      return esbuild.buildSync({ ...options, entryPoints, bundle: true, write: false }).outputFiles[0].text;
    });
    const result = inline(code, { sourceType: "script", isChunk: true });

    expect(await run(result.code, "script")).toEqual(await run(code, "script"));
    expect(result.code).not.toMatch(MACHINERY);
    expect(() => parse(result.code, { ecmaVersion: 5 })).not.toThrow();
  });
});

test("a module that throws at the top level is run again by a helper that retries", async () => {
  const code = `
    var wrap = (cb, mod) => () => { try { return mod || cb((mod = { exports: {} }).exports, mod), mod.exports; } catch (e) { throw mod = 0, e; } };
    var tries = 0;
    var flaky = wrap((exports) => {
      exports.tries = ++tries;
      if (tries > 1) return;
      Promise.resolve().then(() => console.log(flaky().tries));
      throw new Error();
    });
    var other = wrap(() => {});
    other();
    flaky();`;
  const before = await run(code, "module");

  expect(before).toContain("2");
  expect(await run(inline(code, { sourceType: "module" }).code, "module")).toEqual(before);
});

test("a long chain of modules is opened whole", async () => {
  const count = 450;
  const modules = Array.from({ length: count }, (_, index) => {
    const value = index === 0 ? "0" : `load${index - 1}().depth + 1`;
    return `var load${index} = wrap((exports) => { exports.depth = ${value}; });`;
  });
  const helper = "var wrap = (cb, mod) => () => (mod || cb((mod = { exports: {} }).exports, mod), mod.exports);";
  const { code } = inline(
    [helper, ...modules, `const { depth } = load${count - 1}(); console.log(depth);`].join("\n"),
    {
      sourceType: "module",
    },
  );

  expect(code).not.toMatch(MACHINERY);
  expect(await run(code, "module")).toEqual([`${count - 1}`]);
});

test("a merged namespace has the default of a compiled ES module that Rollup has not wrapped", async () => {
  const files = HAZARDS["a copy of a namespace has the default of a compiled ES module"];
  expect(await rewriteBundle(files, { bundler: "rollup", strictRequires: "auto" })).not.toMatch(MACHINERY);
});

test("a module keeps its variables out of a file that waits", () => {
  const code = `var wrap = (cb, mod) => () => (mod || cb((mod = { exports: {} }).exports, mod), mod.exports);
    var load = wrap(() => { var rows = read(); log(rows, rows); });
    load(); await serve();`;
  const { body } = parse(inline(code, { sourceType: "module" }).code, { ecmaVersion: "latest", sourceType: "module" });

  expect(body.map(({ expression }) => expression?.type)).toEqual(["CallExpression", "AwaitExpression"]);
});

describe("a first call that is marked pure", () => {
  const MODULE = `var types, hasRequired;
    function requireTypes() { if (hasRequired) return types; hasRequired = 1; types = build(); check(types); return types; }`;
  const rewrite = (text, isChunk) => inline(`${MODULE}\n${text}`, { sourceType: "module", isChunk }).code;

  test("stays for a bundler to drop", () => {
    expect(rewrite("export var all = /* @__PURE__ */ requireTypes();", false)).toMatch(/all = \/\* @__PURE__/);
  });

  test("goes with its module where the result is unused", () => {
    expect(rewrite("var all = /* @__PURE__ */ requireTypes();", true)).not.toContain("build");
  });

  test("is opened in a chunk", () => {
    const code = rewrite("var all = /* @__PURE__ */ requireTypes(); log(all, requireTypes());", true);
    expect(code).not.toMatch(MACHINERY);
  });
});

describe("code that no bundler writes", () => {
  const HELPER = "var wrap = (cb, mod) => () => (mod || cb((mod = { exports: {} }).exports, mod), mod.exports);";

  test.each([
    [
      "a labelled function is hoisted",
      `var load = wrap((e) => { console.log("runs"); e.n = 1; });
      early(); console.log("between"); console.log(load().n);
      label: function early() { load(); }`,
    ],
    [
      "a getter calls the wrapper first",
      `var load = wrap(() => { console.log("runs"); }), box = { get lid() { return load(); } };
      box.lid; console.log("between"); load();`,
    ],
    [
      "a store in parentheses names no function",
      `var load = wrap(() => {}), handler; load(); (handler) = () => {}; console.log(JSON.stringify(handler.name), handler.length);`,
    ],
    [
      "a class has the name of an input of the file",
      `var load = wrap(() => { class module {} console.log(module.name, module.name); }); load(); load();`,
    ],
    [
      "two modules have functions of one name",
      `var a = wrap((e) => { function Map() {} e.m = [Map, Map]; }), b = wrap((e) => { e.m = [new Map().size]; });
      var first = a(), second = b(); console.log(first.m[0].name, second.m[0], a() === first, b() === second);`,
    ],
    [
      "a module has a function with the name of a global that the next one uses",
      `var own = wrap(() => { "use strict"; function Map() {} console.log(Map, Map.name); });
      var user = wrap(() => { "use strict"; console.log(new Map().size); });
      var both = wrap(() => { "use strict"; own(); user(); console.log(typeof function () { return this; }()); });
      both();`,
    ],
    [
      "a module has a function with the name of a global that is used two modules further in",
      `var user = wrap(() => { console.log(new Map().size); }), between = wrap(() => { user(); });
      var own = wrap(() => { between(); function Map() {} console.log(Map, Map.name); });
      own();`,
    ],
    [
      "a dead block has a function with the name of one that another module brings",
      `var tools = wrap((e) => { function format() { return "b"; } e.twice = () => format() + format(); });
      var setup = wrap(() => { console.log("runs"); });
      var main = wrap(() => { var all = tools(); if (true) { setup(); } else { function format() {} } console.log(all.twice(), all.twice()); });
      main();`,
    ],
    [
      "a module declares its arguments",
      `var load = wrap(function (e) { var arguments; e.kind = typeof arguments; }); console.log(load().kind);`,
    ],
    [
      "a member that gets a variable is a function that asks for a default early",
      `function holder(m) { return m && m.__esModule ? m : { default: m }; }
      var listed = {}, late = {}, other = holder({});
      Object.defineProperty(listed, "__esModule", { value: true });
      function ask() { var all = holder(late); console.log(typeof all.default); }
      listed.ask = ask; listed.ask(); listed.ask(); console.log(Object.keys(listed));
      late.__esModule = true; late.default = 1;`,
    ],
    [
      "every object has the mark of an ES module",
      `function holder(m) { return m && m.__esModule ? m : { default: m }; }
      Object.prototype.__esModule = true;
      var plain = {}, all = holder(plain); console.log(typeof all.default);`,
    ],
    [
      "a key is spelled like a symbol",
      `var all = {}, load = wrap(() => {}); load(); Object.defineProperty(all, Symbol.toStringTag, { value: "Module" });
      console.log("[Symbol.toStringTag]" in all);`,
    ],
    [
      "the flag of a guarded function is reset",
      `var value, isDone;
      function load() { if (isDone) return value; isDone = 1; value = String(console.log("runs")); return value; }
      load(); isDone = 0; load();`,
    ],
  ])("%s", async (_, text) => {
    const code = `${HELPER}\n${text}`;
    const result = inline(code, { sourceType: "commonjs" });

    expect(result.warnings).toEqual([]);
    expect(await run(result.code, "commonjs")).toEqual(await run(code, "commonjs"));
  });
});

test("the worklist empties although a module stays lazy", () => {
  const take = jest.spyOn(Worklist.prototype, "take");
  const { code } = inline(
    `var wrap = (cb, mod) => () => (mod || cb((mod = { exports: {} }).exports, mod), mod.exports);
    var first = wrap((e) => { e.n = 1; }), second = wrap((e) => { e.n = 2; });
    const unit = 3;
    export const later = () => first().n + second().n + unit;`,
    { sourceType: "module" },
  );
  const batches = take.mock.calls.length;
  take.mockRestore();

  expect(code).toContain("first().n + second().n + 3");
  expect(batches).toBeLessThan(10);
});
