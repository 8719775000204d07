// Node finds the named exports of a CommonJS file with cjs-module-lexer, which must find the same before and after.
import { expect, test } from "@jest/globals";
import { parse } from "cjs-module-lexer";
import { inline } from "../../dist/index.js";

const SUM = "function sum(list) { let total = 0; for (const n of list) total += n; return total; }";
const COPY = `.forEach(function (key) { if (key === "default" || key === "__esModule") return; exports[key] = all[key]; });`;

function namesIn(code) {
  const { exports, reexports } = parse(code);
  return { exports: exports.toSorted(), reexports };
}

// Each program also gets a constant to inline, which shows that the file was not just left alone.
test.each([
  ["a value that starts with a name", "const SECOND = 1000; module.exports = { timeout: SECOND * 5 };"],
  ["a value that starts with a call", "const five = () => 5; module.exports = { size: five() };"],
  ["a value that does not start with a name", "module.exports = { on: !0 && ready, next };"],
  ["a value that ends the list", "const get = () => ready; module.exports = { first: get(), second };"],
  ["a keyword as a value", "const last = 1; module.exports = { on: true, 'a-b': null, last };"],
  ["a store after which statements are needed", `${SUM} module.exports.total = sum(list);`],
  ["a store with a string key", `${SUM} exports["a-b"] = sum(list);`],
  ["a compound store", `${SUM} exports.total += sum(list);`],
  ["a store that never runs", "if (false) exports.trace = 1; function unused() { exports.more = 1; }"],
  ["a store after a return", "function set() { return run(); exports.late = 1; } set();"],
  ["a store in a default that is not needed", "function set(a = (exports.late = 1)) { run(a); } set(2);"],
  ["a key in a variable", 'const key = "small"; exports[key] = 1;'],
  ["a key in a parameter", 'function set(key) { module.exports[key] = 1; } set("small");'],
  ["the object in a parameter", "function fill(target) { target.a = 1; } fill(exports);"],
  ["the module in a parameter", "function fill(target) { target.exports.a = 1; } fill(module);"],
  ["the object in a variable", "const target = module.exports; target.a = 1;"],
  ["the object as a result", "const target = () => exports; target().a = 1;"],
  ["a literal in a variable", "const api = { a, b }; module.exports = api;"],
  ["a literal as a result", "module.exports = (function () { return { a, b }; })();"],
  ["a literal behind a test", "module.exports = true ? { a, b } : other;"],
  ["a comparison", "function check() { if (exports.debug === true) return; run(); } check(); run();"],
  ["a comparison that is none yet", "const debug = exports.debug; if (debug === true) run();"],
  [
    "a getter",
    'const a = 1; Object.defineProperty(exports, "a", { enumerable: true, get: function () { return a; } });',
  ],
  ["a getter that is not read", 'const f = () => b; Object.defineProperty(exports, "a", { get() { return f(); } });'],
  ["a getter that hides a name", 'exports.a = 1; if (false) Object.defineProperty(exports, "a", { get: () => 1 });'],
  ["a defined value", `${SUM} Object.defineProperty(exports, "a", { enumerable: true, value: sum(list) });`],
  ["a defined name in a parameter", 'function def(k) { Object.defineProperty(exports, k, { value: 1 }); } def("a");'],
  ["a definer in a variable", 'const define = Object.defineProperty; define(exports, "a", { value: 1 });'],
  ["a re-export in a dead branch", 'if (true) module.exports = require("./a"); else module.exports = require("./b");'],
  ["a re-export in a variable", 'const all = require("./a"); module.exports = all;'],
  ["a re-export in a list", 'const all = require("./a"); module.exports = { ...all };'],
  ["a re-export whose specifier is a variable", 'const path = "./a"; module.exports = require(path);'],
  ["a re-export through another name", 'const load = require; module.exports = load("./a");'],
  ["re-exports in text order", 'set(); module.exports = require("./b"); function set() { module.exports = other; }'],
  ["a star", 'function __exportStar(a, b) { Object.assign(b, a); } __exportStar(require("./a"), exports);'],
  ["a star in a variable", 'const all = require("./a"); tslib.__exportStar(all, exports);'],
  ["a star in a wrapper", '(function () { __exportStar(require("./a"), exports); })();'],
  ["a star in a branch", 'if (true) { __exportStar(require("./a"), exports); }'],
  ["an announced star", 'exports.b = 1; 0 && __export(require("./a"));'],
  ["a copying loop", `var all = require("./a"); Object.keys(all)${COPY}`],
  [
    "a copying loop behind a helper",
    `var all = _interopRequireWildcard(require("./a")); Object.keys(all)${COPY}
     function _interopRequireWildcard(module) { return module; }`,
  ],
  ["a wrapper's own object", "(function (exports) { exports.a = 1; })(other); exports.b = 1;"],
])("%s", (_name, program) => {
  const source = `const marker = 1;\nlog(marker);\n${program}`;
  for (const options of [{}, { all: true }, { isChunk: true, all: true }]) {
    const { code, warnings } = inline(source, { ...options, filename: "a.cjs" });
    expect(warnings).toEqual([]);
    expect(code).not.toContain("marker");
    expect(namesIn(code)).toEqual(namesIn(source));
  }
});

test("one spelling of a name is enough", () => {
  const { code } = inline("if (false) exports.a = 0;\nexports.a = 1;\n", { filename: "a.cjs" });
  expect(code).toBe("exports.a = 1;\n");
});

test.each(["module", "script"])("the wrappers in a chunk that is a %s are not read by Node", (sourceType) => {
  const source = "(() => { function fill(exports) { exports.a = 1; } fill(target); })();";
  expect(inline(source, { sourceType, isChunk: true, all: true }).code).not.toContain("fill");
});
