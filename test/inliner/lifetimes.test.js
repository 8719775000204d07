// Each program hands an object to `watch`, and keeps something else alive through `keep`. The collector is the judge.
import { execFileSync } from "node:child_process";
import { expect, test } from "@jest/globals";
import { inline } from "../../dist/index.js";

const PROGRAMS = {
  "a closure arrives among captured variables": `
    const makeView = (size) => ({ read: () => size });
    globalThis.step = function (rows) { keep(makeView(rows.length)); return list.some(() => rows); };
    step(watch([]));`,
  "a closure arrives where this is captured": `
    function listen() { keep(() => 1); }
    watch({ run() { listen(); list.some(() => this); } }).run();`,
  "a closure arrives in a block with captured variables": `
    function listen() { keep(() => 1); }
    for (const rows of list) { const copy = watch([rows]); listen(); list.some(() => copy); }`,
  "a class arrives among captured variables": `
    const make = () => class { run() {} };
    globalThis.step = function (rows) { keep(make()); return list.some(() => rows); };
    step(watch([]));`,
  "a function moves among captured variables": `
    function onClose() {}
    (async function (rows) { list.some(() => rows); keep(onClose); })(watch([]));`,
  "an argument comes to be captured": `
    function show(rows) { list.some(() => rows); }
    globalThis.step = function (rows) { show(rows); keep(() => 1); };
    step(watch([]));`,
  "an alias in a block confines what is captured": `
    globalThis.step = function (rows) { { const same = rows; list.some(() => same); } keep(() => 1); };
    step(watch([]));`,
  "an object in a block confines what is captured": `
    globalThis.step = function (rows) {
      { const box = Object.freeze({ rows }); list.some(() => box.rows); list.includes(box); }
      keep(() => 1);
    };
    step(watch([]));`,
  "a callback arrives among the callee's captured variables": `
    function count(done) { const rows = watch([]); list.some(() => rows); keep(done); }
    count(() => 1);`,
  "the rest of the statement joins the callee's block": `
    function count() { const rows = watch([]); list.some(() => rows); return rows.length; }
    keep([count(), () => 1]);`,
  "a captured var arrives among the caller's closures": `
    function count() { var rows = watch([]); list.some(function () { return rows; }); }
    globalThis.step = function () { count(); keep(function () {}); };
    step();`,
  "a variable comes to stand for this": `
    globalThis.step = function () {
      const table = { rows: watch([]), size() { return this.rows.length; } };
      list.push(table.size(), table.size());
      keep(() => 1);
    };
    step();`,
  "the block around an object is opened": `
    globalThis.step = function () {
      let table;
      { const rows = watch([]); table = { size: () => rows.length + list.some(() => rows) }; }
      list.push(table.size(), table.size());
      keep(() => 1);
    };
    step();`,
  "a local arrives before an await": `
    function warmUp() { const rows = watch([]); list.push(rows.length); }
    globalThis.serve = async function () { warmUp(); await keep(new Promise(keep)); };
    serve();`,
  "a parameter arrives before a yield": `
    function size(rows) { return rows.length + rows.length; }
    globalThis.sizes = function* () { yield size(watch([])); };
    keep(sizes()).next();`,
  "a local arrives in a loop that waits": `
    function warmUp() { const rows = watch([]); list.push(rows.length); }
    globalThis.sizes = function* () { for (;;) { yield; warmUp(); } };
    const running = keep(sizes()); running.next(); running.next();`,
};

const HARNESS = `
  const kept = (globalThis.kept = []);
  const refs = JSON.parse(process.argv[1]).map((code) => {
    let ref;
    const watch = (value) => ((ref = new WeakRef(value)), value);
    new Function("watch", "keep", "list", code)(watch, (value) => (kept.push(value), value), [1]);
    return ref;
  });
  setTimeout(() => (gc(), console.log(JSON.stringify(refs.map((ref) => !ref.deref())))));`;

/** For a program and its output under each policy, whether the watched object is collected. */
function collections(source) {
  const outputs = [false, true].map((all) => inline(source, { filename: "a.cjs", all }).code);
  const flags = ["--expose-gc", "-e", HARNESS, JSON.stringify([source, ...outputs])];
  return JSON.parse(execFileSync(process.execPath, flags, { encoding: "utf8" }));
}

test.each(Object.entries(PROGRAMS))("%s", (_name, source) => {
  expect(collections(source)).toEqual([true, true, true]);
});

test.each([
  ["a variable that a closure writes", "let tray; keep(() => { tray = watch([]); })();"],
  ["a store whose value is handed on", "let last; keep(() => { watch((last = {})); })();"],
  ["a stored parameter", "let last; keep((each) => { last = [each]; })(watch(() => {}));"],
  [
    "a variable that a closure clears",
    "keep((each) => { let held = each; keep(() => { held = null; }); })(watch([]));",
  ],
  ["a variable that starts as a function", "let last = () => {}; keep((each) => { last = each; })(watch([]));"],
  [
    "a variable in a function that waits",
    "keep(async () => { let tray; tray = watch([]); await new Promise(keep); })();",
  ],
  ["a member", "const state = { tray: null }; keep(() => { state.tray = watch([]); })();"],
  ["a member of this", "const app = { start() { this.tray = watch([]); } }; keep(() => app.start())();"],
  ["a member of a function", "function App() {} keep(() => { App.tray = watch([]); })();"],
  ["a static field", "class App { static tray; } keep(() => { App.tray = watch([]); })();"],
  ["a function that is called once", "let tray; function make() { tray = watch([]); } make(); keep(() => 1);"],
  ["a list", "const all = []; function make() { all.push(watch([])); } make(); keep(() => 1);"],
  ["a set", "const all = new Set(); function make(each) { all.add(each); } make(watch([])); keep(() => 1);"],
  ["a store in a method", "let tray; const app = { make() { tray = watch([]); } }; app.make(); keep(() => 1);"],
  ["a store in a wrapper", "let tray; (() => { [tray] = [watch([])]; })(); keep(() => 1);"],
  ["a tiny function", "let tray; const set = (to) => (tray = to); set([]); set(watch([])); keep(() => 1);"],
  [
    "a variable that two functions share",
    "let tray; function make() { tray = new (keep(Array))(); } function use() { watch(tray); } make(); use(); keep(() => 1);",
  ],
  [
    "an object that a closure holds",
    "const Tray = keep(function () { watch(this); }); const state = { tray: new Tray(), n: 0 }; keep(() => state.n++);",
  ],
  ["a stored closure", "let close; keep(() => { const tray = watch([]); close = () => tray; })();"],
  ["a member that is set once", "const app = {}; function make() { app.tray = watch([]); } make(); keep(() => 1);"],
])("an object is kept alive by %s", (_name, source) => {
  expect(collections(source)).toEqual([false, false, false]);
});

test.each([
  ["a function that is called once", "function add() { refs.push(new WeakRef(listener)); } add(); keep(() => 1);"],
  ["a module that waits", "refs.push(new WeakRef(listener)); await closed;"],
  ["a helper", "const add = (each) => refs.push(new WeakRef(each)); add(listener); await closed;"],
])("a listener that is held weakly by %s keeps its variable", (_name, use) => {
  const { code } = inline(`const listener = { notify() {} }; ${use}`, { filename: "a.mjs", all: true });
  expect(code).toContain("const listener = { notify() {} };");
});

test.each([
  ["has waited already", "function f() { const a = load(); run(a, a); } export async function g() { await go; f(); }"],
  ["gets only numbers", "function f() { const a = size | 0; run(a, a); } export async function g() { f(); await go; }"],
  ["captures nothing", "const f = (a) => () => a; export function g(a) { return f(a); }"],
  ["gets no lasting closure", "const f = () => [1].map((n) => n); export const g = (a) => [f(), () => a];"],
])("a call is opened in a caller that %s", (_name, source) => {
  expect(inline(source, { filename: "a.mjs" }).inlined.map(({ name }) => name)).toContain("f");
});

test("a local does not move to the top level before an `await using`", () => {
  const inlinedBefore = (next) => {
    const source = `function f() { const rows = load(); run(rows, rows); } f(); { ${next} lock = take(); }`;
    return inline(source, { filename: "a.mjs", all: true }).inlined.filter(({ form }) => form === "block");
  };
  expect(inlinedBefore("using")).toMatchObject([{ name: "f" }]);
  expect(inlinedBefore("await using")).toEqual([]);
});
