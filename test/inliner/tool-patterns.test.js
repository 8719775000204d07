// Bundlers, compilers and test runners match spellings. Each case names text that must stay, under both policies.
import vm from "node:vm";
import { describe, expect, test } from "@jest/globals";
import { inline } from "../../dist/index.js";

/** The text to keep stands between « and ». A constant is added, to show that the file is rewritten at all. */
function expectKept(program, options) {
  const kept = [...program.matchAll(/«(.*?)»/gs)].map(([, text]) => text);
  const source = `${program.replace(/[«»]/g, "")}\nconst marker = 1;\nlog(marker);\n`;
  expect(kept).not.toEqual([]);
  for (const all of [false, true]) {
    const { code, warnings } = inline(source, { ...options, all });
    expect(warnings).toEqual([]);
    expect(code).not.toContain("marker");
    for (const text of kept) expect(code).toContain(text);
    expect(inline(code, { ...options, all }).code).toBe(code);
  }
}

const keeps = (filename, cases) => test.each(cases)("%s", (program) => expectKept(program, { filename }));

const FIND = "function find(list) { for (const item of list) if (item) return item; }";

describe("what a bundler follows", () => {
  keeps("a.mjs", [
    'const addon = () => "addon"; export const load = () => import(«addon()»);',
    'const name = "a"; «import(`./${name}.js`)»;',
    'const name = "a"; «import(flag ? name : other)»;',
    'const name = "a"; «import("./".concat(name))»;',
    'const load = (id) => «import(id)»; load("addon");',
    'const name = "addon"; «import.meta.resolve(name)»;',
    'const eager = true; «import.meta.glob("./*.js", { eager })»;',
    'import * as React from "react"; const KEY = "use"; run(«React[KEY]»);',
    'import * as React from "react"; const KEY = "use"; run(«React?.[KEY]»);',
    'import * as React from "react"; const KEY = "use"; const «{ [KEY]: f }» = React; run(f);',
    'import * as lib from "lib"; const any = lib; run(«any.missing»);',
    'import * as lib from "lib"; const get = (from) => «from.missing»; run(get(lib));',
    'import * as lib from "lib"; const same = (value) => value; run(«same(lib).missing»);',
    `import * as lib from "lib"; ${FIND} «lib.run(»find(list));`,
    'const read = (name) => «process.env[name]»; run(read("URL"));',
    "const env = process.env; run(«env.URL»);",
    "const env = () => process.env; run(«env().URL»);",
    "const read = (host) => «host.env.URL»; run(read(process));",
    'const KEY = "env"; run(«process[KEY].URL»);',
    'const name = "URL"; run(«import.meta.env["VITE_" + name]»);',
    "const meta = import.meta; run(«meta.env.URL»);",
    `${FIND} «new Worker(new URL("./w.js", import.meta.url), {» name: find(names) });`,
    `${FIND} «navigator.serviceWorker.register(new URL("./w.js", import.meta.url),» find(list));`,
    'const url = new URL("./w.js", import.meta.url); «new SharedWorker(url)»;',
    'const base = import.meta.url; run(«new URL("./a.svg", base)»);',
    'const type = "module"; new Worker(new URL("./w.js", import.meta.url), «{ type }»);',
    'const type = "json"; run(import("./a.json", { with: «{ type }» }));',
    'const script = "/w.js"; run(«new Worker(script)»);',
    'const script = "/w.js"; navigator.serviceWorker.«register(script)»;',
    'const load = createRequire(import.meta.url); const name = "addon"; run(«load(name)»);',
    'const names = { addon: "addon" }; «import(names.addon)»;',
    'const names = { addon: "addon" }; «const { addon } = names»; import(addon);',
    '«function load(id)» { run(); return import(id); } load("addon"); load("addon");',
    '«function load(id)» { const file = `./${id}`; run(); return import(file); } load("a"); load("a");',
    'const name = () => "addon"; «const id = name()»; import(id);',
    'const keys = { url: "URL" }; run(«process.env[keys.url]»);',
    'const KEY = "URL"; let url; («{ [KEY]: url }» = process.env); run(url);',
    '«function read(key)» { run(); return import.meta.env[key]; } run(read("URL"), read("URL"));',
    '«function read(key)» { const { [key]: value } = process.env; return value; } run(read("A"), read("A"));',
    "function read({ URL }) { run(URL, URL); } «read(process.env)»;",
    "«function read(env = process.env)» { run(); return env.URL; } run(read(), read());",
    'import * as lib from "lib"; «function get(key)» { run(); return lib[key]; } run(get("a"), get("a"));',
  ]);
  keeps("a.cjs", [
    'function load(from, id) { return «from.require(»id); } run(load(module, "addon"));',
    'const name = "addon"; «module.require(name)»;',
    'const name = "addon"; «require.resolve(name)»;',
    'const loader = () => require; «loader()("addon")»;',
    'const resolve = require.resolve; «resolve("addon")»;',
    'const KEY = "require"; «module[KEY]("addon")»;',
    '«require("add" + "on")»;',
    'const name = "addon"; «module["require"](name)»;',
    'const name = "addon"; «process.mainModule.require(name)»;',
    'const load = isBundled ? other : require; «load("addon")»;',
    'const host = «{ load: require }»; (0, host.load)("addon");',
    '«function load(module)» { run(); return module.require("addon"); } load(module); load(module);',
    '«(function (require) {» require("addon"); })(require);',
  ]);

  test("has been followed already in a chunk", () => {
    const source = 'import * as lib from "lib";\nconst KEY = "a";\nconst env = process.env;\nenv.URL.run(lib[KEY]);';
    const { code } = inline(source, { isChunk: true });
    expect(code).toContain('process.env.URL.run(lib["a"])');
  });
});

test.each([
  "const settings = app.settings; settings.«debug» && run();",
  'const KEY = "debug"; run(«app.settings[KEY]»);',
  "const read = (host) => «host.settings.debug»; run(read(app));",
])("a defined path is not laid bare: %s", (program) => {
  for (const isChunk of [false, true])
    expectKept(program, { filename: "a.mjs", isChunk, define: { "app.settings.debug": "true" } });
});

describe("runes", () => {
  const cases = [
    "export function make(name) { «const self = $state({ name })»; return self; }",
    "export function make(list) { «const items = $state.raw(list)»; return items; }",
    "let n = $state(1); const twice = $derived(n * 2); «const first = twice»; export const get = () => [first, n++];",
    "export function make(a) { const { b } = $derived.by(() => a.b); «const c = b»; return () => [c, c]; }",
    "export function make() { const start = now(); «const late = $derived(start + 1)»; return () => late; }",
    "export function make() { «const unused = $state(0)»; }",
    `${FIND} export function make() { «const first = $derived(find(list))»; return () => first; }`,
    "function track() { «$effect(() => run());» } export const start = (on) => on && «track()»;",
  ];
  keeps("a.svelte.js", cases);
  keeps("a.svelte.ts", cases.slice(0, 1));

  test("are plain calls in other files", () => {
    expect(inline(cases[0].replace(/[«»]/g, ""), { filename: "a.js" }).code).toContain("return $state(");
  });
});

describe("mock factories", () => {
  keeps("a.test.mjs", [
    'const sent = jest.fn(); const mockSend = (text) => sent(text); «jest.mock("net", () => (text) => mockSend(text))»;',
    'const factory = () => ({}); «jest.mock("net", factory)»;',
    'const name = "net"; «jest.mock("os").mock(name)»;',
    'const size = next(); «const sizes = [size]»; jest.mock("net", () => sizes);',
    'function setUp() { jest.mock("net"); } «setUp();»',
    'import { vi as v } from "vitest"; const size = () => 1; «v.mock("net", () => ({ size: size() }))»;',
    'import { vi } from "vitest"; «const mocks = vi.hoisted(() => ({}))»; run(mocks);',
    '«if (false) vi.mock("net");»',
  ]);
  keeps("a.test.cjs", [
    'const { jest: j } = require("@jest/globals"); const mockSize = () => size; «j.mock("a", () => mockSize())»;',
  ]);
});

describe("hooks", () => {
  keeps("a.jsx", [
    "function useTheme() { return store.get(); } export function Page() { const a = «useTheme()»; return <b>{a}</b>; }",
    "const use3d = () => store.depth; export const Page = () => <b a={«use3d()»} b={«use3d()»} />;",
  ]);
  keeps("a.mjs", [
    'import "react"; const useTheme = () => store.get(); export const useColor = () => «useTheme()».color;',
    'import { useId } from "react"; const next = useId; export const Page = () => «next()»;',
    'import { useId } from "react"; const call = (hook) => «hook()»; export const Page = () => call(useId);',
    `import React from "react"; ${FIND} export const Page = () => «React.useState(»find(list));`,
  ]);

  test("are plain functions without React", () => {
    const { code } = inline("const useTheme = () => store.get();\nrun(useTheme());", { filename: "a.mjs" });
    expect(code).toBe("run(store.get());");
  });
});

describe("JSX", () => {
  const cases = [
    "export function Field() { let input; const view = <input «ref={input}» />; «input.focus()»; return view; }",
    "export function Field() { var input = null; const view = <a «ref={input}» />; «if (input)» run(); return view; }",
    "export function Field() { const refs = { a: null }; const view = <a «ref={refs.a}» />; return [view, «refs.a»]; }",
    "«function focus(element)» { element.focus(); } export const Field = () => <input use:focus />;",
    "«const model» = (element) => run(element); model(body); export const Field = () => <input use:model={1} />;",
    "export let text = next(); const current = () => text; export const view = <Label value={«current()»} />;",
    "export let n = next(); const current = () => n; export const view = <b>{«current() + 1»}</b>;",
    "export let n = next(); const same = (value) => value; export const view = <b>{«same(n)»}</b>;",
    "export let n = next(); export const view = <b>{«false ? read() : n»}</b>;",
    "export function List(props) { const none = []; return <Rows items={«props.items ?? none»} />; }",
    'import { focus } from "a"; const field = () => <a use:focus />; export const Form = (focus) => «field(focus)»;',
  ];
  keeps("a.jsx", cases);
  keeps("a.tsx", cases.slice(3, 6));
});

describe("the text of a function", () => {
  const DOUBLE = "const double = (n) => n * 2;";
  keeps("a.mjs", [
    `${DOUBLE} /** @noinline */ export const run = «(n) => double(n)»;`,
    `${DOUBLE} /* @__NOINLINE__ */ export «function run(n) { const a = 1, unused = 2; if (false) n++; return a + n; }»`,
    `${DOUBLE} send(/* @__NOINLINE__ */ «function (n) { return double(n); }»);`,
    `${DOUBLE} «function job(n) { return double(n); }» send(\`(\${job})(5)\`);`,
    `${DOUBLE} const job = «(n) => double(n)»; send(job.toString());`,
    `${DOUBLE} const job = «(n) => double(n)»; send("(" + job + ")()");`,
    `${DOUBLE} send(String(«(n) => double(n)»));`,
    `${DOUBLE} const job = «(n) => double(n)»; send(Function.prototype.toString.call(job));`,
    `${DOUBLE} const job = «(n) => double(n)»; send([job, other].join("\\n"));`,
    `${DOUBLE} const job = «(n) => double(n)»; send(new Blob(["(", job, ")()"]));`,
    `${DOUBLE} const job = «(n) => double(n)»; send([job, other].map((each) => each.toString()));`,
    `${DOUBLE} const job = «(n) => double(n)»; for (const each of [job, other]) text += each;`,
    `${DOUBLE} const tasks = { «job(n) { return double(n); }» }; send(String(tasks.job));`,
    `${DOUBLE} «class Job { run(n) { return double(n); } }» send(\`\${Job}\`);`,
    `${DOUBLE} const source = (code) => \`(\${code})()\`; send(source(«() => double(size)»));`,
    `${DOUBLE} const tasks = { job: «(n) => double(n)» }; const { job } = tasks; send(\`\${job}\`);`,
    `${DOUBLE} const tasks = {}; tasks.job = «(n) => double(n)»; send(String(tasks.job));`,
    `${DOUBLE} const all = Object.freeze({ tasks: { job: «(n) => double(n)» } }); send("" + all.tasks.job);`,
    `${DOUBLE} const tasks = { job: «(n) => double(n)» }; send(Object.values(tasks).map(String));`,
    `${DOUBLE} const tasks = { job: «(n) => double(n)» }; for (const [, job] of Object.entries(tasks)) send(String(job));`,
    `${DOUBLE} const jobs = [other, «(n) => double(n)»]; send(String(jobs[1]));`,
    `${DOUBLE} const source = ({ job }) => String(job); send(source({ job: «(n) => double(n)» }));`,
    `${DOUBLE} const source = (job = «(n) => double(n)») => String(job); send(source());`,
    `${DOUBLE} const source = (...jobs) => jobs.join(); send(source(«(n) => double(n)»));`,
    `${DOUBLE} const tools = { source(job) { return String(job); } }; send(tools.source(«(n) => double(n)»));`,
    `${DOUBLE} export class Task { «#job(n) { return double(n); }» source() { return String(this.#job); } }`,
    `${DOUBLE} class Task { «job(n) { return double(n); }» } send(String(new Task().job));`,
    `${DOUBLE} function Task() {} Task.prototype.job = «(n) => double(n)»; send(String(Task.prototype.job));`,
    `${DOUBLE} const sourceOf = Function.prototype.toString; send(sourceOf.call(«(n) => double(n)»));`,
    `${DOUBLE} const tasks = { «/** @noinline */ job(n) { return double(n); }» }; run(«tasks.job(1)»);`,
    `${DOUBLE} export class Task { «/** @noinline */ job = (n) => double(n)»; }`,
    `${DOUBLE} «/** @noinline */ window.job = (n) => double(n)»;`,
    "function make(size) { return String(«() => size»); } export const text = make(5);",
    "function make() { return String(«() => {\n  run();\n}»); } export function get() { if (on) { send(make()); } }",
  ]);

  test.each([
    "send(Object.prototype.toString.call((n) => double(n)));",
    "export const box = { get size() { return double(n); }, show() { return `${this.size}`; } };",
  ])("is not read by %s", (program) => {
    expect(inline(`${DOUBLE} ${program}`, { filename: "a.mjs" }).code).not.toContain("double");
  });

  test("of a method stays marked when a define applies in it", () => {
    const source = "export class Task { /** @noinline */ run() { if (DEBUG) log(); } }";
    const { code } = inline(source, { filename: "a.mjs", define: { DEBUG: "false" } });
    expect(code).toBe("export class Task { /** @noinline */ run() {} }");
  });

  test("still takes marked calls and defines", () => {
    const source = `/** @inline */ const half = (n) => n / 2; ${DOUBLE}
/** @noinline */ export function run(n) { if (DEBUG) log(n); return half(double(n)); }`;
    const { code } = inline(source, { filename: "a.mjs", define: { DEBUG: "false" } });
    expect(code).toContain("function run(n) { return double(n) / 2; }");
  });
});

describe("the parameters of a function that is handed out", () => {
  keeps("a.mjs", [
    "const config = load(); const verbose = () => config.on; inject(«function (config)» { run(config, verbose()); }, config);",
    "export const config = load(); const verbose = () => config.on; inject(«(config) =>» run(config, verbose()));",
    "const verbose = () => config.on; export class Cart { «constructor(config = {})» { run(config, verbose()); } }",
    "export «function outer(a)» { const get = () => a; inject(«(a) =>» run(a, get())); }",
    "function set() { function log() {} keep(log, log); } inject(«(log) =>» { set(); keep(log); });",
  ]);

  test("are left to the minifier of a chunk", () => {
    const source = "const verbose = () => config.on;\ninject((config) => run(config, verbose()));\nexport {};";
    expect(inline(source, { isChunk: true, keepNames: false }).code).not.toContain("verbose");
  });
});

test.each([
  "(function () { return 42; })();",
  "(() => { const twice = (n) => n * 2; return twice(4); })(); function later() {}",
  "var size = 2; [(() => size)(), 1];",
])("a classic script keeps its result: %s", (source) => {
  const { code } = inline(source, { sourceType: "script", all: true });
  expect(JSON.stringify(vm.runInNewContext(code))).toBe(JSON.stringify(vm.runInNewContext(source)));
});

test.each([
  '{ (function () { const text = title; if (text) return text; return "none"; })(); }',
  "{ (() => 7)(); let spare; }",
  'try { (function () { if (title) return [title]; log(); })(); } catch { "failed"; }',
  "try { missing(); } catch { const size = 2; size + 1; }",
  "if (title) { const twice = (n) => n * 2; const size = 2; twice(size); } else log();",
  "if (title) { const box = { size: 1 }; log(box.size); box.size = 2; }",
  "{ const box = {}; box.size = 2; }",
  "{ const box = { size: 1 }; log(box.size), (box.size = 2); }",
  "if (true) (function () { log(); return 3; })(); else never();",
  "found: for (const each of [1, 2]) { (function () { log(); return each; })(); break found; }",
  "switch (title) { default: (function () { log(); return 4; })(); break; }",
])("a script keeps the result of what runs last in its last statement: %s", (source) => {
  const resultOf = (code) => JSON.stringify(vm.runInNewContext(code, { title: "Shop", log() {} }));
  for (const all of [false, true]) {
    const { code, warnings } = inline(source, { sourceType: "script", all });
    expect([resultOf(code), warnings]).toEqual([resultOf(source), []]);
  }
});

test("a store that holds a tool's switch stays, though nothing reads its member", () => {
  const source = "const box = { size: 1 }; log((box.spare = /* c8 ignore start */ 2), box.size, box.size);";
  const { code, warnings } = inline(source, { filename: "a.mjs" });
  expect(warnings).toEqual([]);
  expect(code).toContain("box.spare = /* c8 ignore start */ 2");
});
