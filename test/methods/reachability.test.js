import { execFileSync } from "node:child_process";
import { describe, expect, test } from "@jest/globals";
import { inline } from "../../dist/index.js";
import { ROOT } from "../cli/support.js";
import { fateOf, rewritten } from "./support.js";

const WHOLE = { wholeProgram: true };
const DOOR = `
  class Door { onKnock() { return "knocked"; } swing() { return 1; } static repaint() { return 2; } }
  const door = new Door();
  console.log(door.swing(), door.swing());`;
const decide = (source, options) => inline(source, { filename: "main.mjs", ...WHOLE, ...options });

test("without the option, every method stays and none is reported", () => {
  const { code, inlined, kept } = inline(DOOR, { filename: "main.mjs" });
  expect(code).toContain("onKnock");
  expect([...inlined, ...kept].filter(({ kind, name }) => kind === "method" || name === "onKnock")).toEqual([]);
});

describe("a method stays whose name", () => {
  test.each([
    ["is read", "typeof door.onKnock"],
    ["is in a pattern", "(({ onKnock }) => typeof onKnock)(door)"],
    ["is tested", '"onKnock" in door'],
    ["is a key", "Object.keys({ onKnock: 0 }).map((key) => door[key]())"],
    ["is a field", "Object.keys(new (class { onKnock; })()).map((key) => door[key]())"],
    ["is a word of a long string", `door["${"word ".repeat(20)}onKnock".split(" ").pop()]()`],
    ["is in a template", "door[`onKnock`]()"],
    ["is in a regular expression", "door[/onKnock/.source]()"],
    ["is that of a function", "door[function onKnock() {}.name]()"],
    ["has a prefix", 'door["on" + data("Knock")]()'],
    ["has a suffix", 'door[`${data("on")}Knock`]()'],
    ["has a fixed middle", 'door[data("o") + "nKn" + data("ock")]()'],
    [
      "has a prefix in a field",
      '({ start: "on", run(rest) { return door[this.start + rest](); } }).run(data("Knock"))',
    ],
    ["is built by concat", 'door["on".concat(data("Knock"))]()'],
    ["is built by join", 'door[["on", data("Knock")].join("")]()'],
    ["is built by +=", '((key) => door[(key += "Knock")]())(data("on"))'],
    ["is built far from its use", '["on"].map((verb) => verb + data("Knock")).map((key) => door[key]())'],
    ["is joined from words", '((a, b) => door[a + b]())(..."on Knock".split(" "))'],
    ["is reworded", 'door["on-knock".replace(/-./, (text) => text[1].toUpperCase())]()'],
    ["is cut from another", 'door["onKnockOnce".slice(0, -4)]()'],
    ["has a prefix in another style", 'door[camel("on-" + data("knock"))]()'],
    ["has a suffix in another style", 'door[camel(data("on") + "_KNOCK")]()'],
    ["is reworded far from its use", '["knock"].map((type) => camel("on:" + type)).map((key) => door[key]())'],
    ["is reworded from a long string", `door[camel("${"word ".repeat(20)}ON_KNOCK".slice(100))]()`],
    ["is reworded from a list", `"${"Word ".repeat(20)}OnKnock".split(" ").map((key) => door["o" + key.slice(1)]?.())`],
    ["is reworded from a member", "((all) => ((all.ON_KNOCK = 1), door[camel(Object.keys(all)[0])]()))({})"],
    ["is reworded by a proxy", "new Proxy({}, { get: (_, key) => door[key.slice(0, -5)] }).onKnockAsync()"],
    ["is joined and read", 'typeof ((a, b) => door[a + upper(b)])(..."on knock".split(" "))'],
    ["is joined and tested", '((a, b) => a + upper(b) in door)(..."on knock".split(" "))'],
    ["is joined for Reflect", '((a, b) => Reflect.get(door, a + upper(b)))(..."on knock".split(" "))()'],
    ["is joined in a pattern", '((a, b, { [a + upper(b)]: hook } = door) => hook())(..."on knock".split(" "))'],
    ["is joined and has a default", '((a, b) => (door[a + b] || String)())(..."on Knock".split(" "))'],
    ["is joined from keys", "((a, b) => door[a + upper(b)]())(...Object.keys({ on: 0, knock: 0 }))"],
    ["is joined from a list", '((...words) => door[words.join("")]())("on", "Knock")'],
    [
      "is joined from a field, far from its use",
      '[({ verb: "on", key(noun) { return this.verb + upper(noun); } }).key(data("knock"))].map((key) => door[key]())',
    ],
    ["is made by a replacement", 'door["offKnock".replace("off", "on")]()'],
    ["is a row of three strings", '(([a, b, c]) => typeof door[a + b + c])(["on", "Kn", "ock"])'],
    ["has a prefix that cannot be traced", '((all) => door[all.pop() + data("Knock")]())(["on"])'],
    ["has a placeholder", 'door["on%s".replace("%s", data("Knock"))]()'],
    [
      "is listed from another class",
      "Object.getOwnPropertyNames(class { onKnock() {} }.prototype).map((key) => typeof door[key])",
    ],
  ])("%s", async (_, use) => {
    // `data(…)` stands for text that the program does not have.
    const asData = (_, text) => `String.fromCharCode(${[...Buffer.from(text)]})`;
    const helpers = `
      const upper = (word) => word[0].toUpperCase() + word.slice(1);
      const camel = (text) => text.toLowerCase().replace(/[-_:](.)/g, (_, letter) => letter.toUpperCase());`;
    const program = `${DOOR} ${helpers} console.log(${use.replace(/data\("(.*?)"\)/g, asData)});`;
    const result = await rewritten(program, WHOLE);
    expect(fateOf(result, "onKnock")).toMatch(/^(?:spelled|built)-name$/);
    expect(fateOf(result, "repaint")).toBe("removed");
  });

  test.each([
    "then",
    "toJSON",
    "next",
    "ownKeys",
    "handleEvent",
    "pull",
    "highWaterMark",
    "connectedCallback",
    "string",
  ])("is %s, which the platform reads", (name) =>
    expect(fateOf(decide(`class A { ${name}() {} } use(new A());`), name)).toBe("platform-name"),
  );
});

test("a proxy that only shows the name that it gets makes no other from it", async () => {
  const trap = "get(target, key) { if (key in target) return target[key]; throw new Error(`No ${String(key)}.`); }";
  const source = `${DOOR} console.log(new Proxy(door, { ${trap} }).swing);`;
  expect(fateOf(await rewritten(`${source} door.onKnockAsync?.();`, WHOLE), "onKnock")).toBe("removed");
});

describe("a listing", () => {
  const NAMES = "Object.getOwnPropertyNames";

  test.each([
    ["of the prototype", "Reflect.ownKeys(Door.prototype)"],
    ["of descriptors", "Object.keys(Object.getOwnPropertyDescriptors(Door.prototype))"],
    ["from an instance", `${NAMES}(Object.getPrototypeOf(door))`],
    ["through __proto__", `${NAMES}(door.__proto__)`],
    ["through the constructor", `${NAMES}(door.constructor.prototype)`],
    ["through a pattern", `(({ prototype }) => ${NAMES}(prototype))(Door)`],
    ["through Reflect.get", `${NAMES}(Reflect.get(Door, "prototype"))`],
    ["through a computed key", `["prototype"].map((key) => ${NAMES}(Door[key]))`],
    ["by aliases", "(({ getPrototypeOf: up, getOwnPropertyNames: list }) => list(up(door)))(Object)"],
    ["by callbacks", `[door].map(Object.getPrototypeOf).map(${NAMES})`],
    ["by call", `${NAMES}.call(null, Door.prototype)`],
    ["by apply", `${NAMES}.apply(null, [Door.prototype])`],
    ["of what a map holds", `${NAMES}(new Map([[0, Door.prototype]]).get(0))`],
    ["of an unknown object", `${NAMES}(Object.getPrototypeOf(new Map([[0, door]]).get(0)))`],
    ["from a subclass", `${NAMES}(Object.getPrototypeOf(class extends Door {}.prototype))`],
    ["by a subclass", `new (class extends Door { all = ${NAMES}(this.__proto__.__proto__); })().all`],
    ["from an unknown subclass", `${NAMES}(class extends [Door].pop() {}.prototype.__proto__)`],
    ["in a helper of an object", `Object.values({ list: (o) => ${NAMES}(o.__proto__) }).map((each) => each(door))`],
    ["of what a constructor returns", `${NAMES}(new (function () { return door; })().__proto__)`],
    [
      "from a literal that is given the prototype",
      `((o) => (Object.setPrototypeOf(o, Door.prototype), ${NAMES}(o.__proto__)))({})`,
    ],
    [
      "of what a computed key has stored",
      `((all) => (["kind"].forEach((key) => (all[key] = Door)), ${NAMES}(all.kind.prototype)))({ kind: Map })`,
    ],
    [
      "through the descriptors of the class",
      `Object.values(Object.getOwnPropertyDescriptors(Door)).map(({ value }) => ${NAMES}(value))`,
    ],
    [
      "of what instanceof is asked",
      `door instanceof class { static [Symbol.hasInstance](o) { console.log(${NAMES}(o.__proto__)); } }`,
    ],
    [
      "by a method of all objects",
      `(Object.prototype.members = function () { return ${NAMES}(this.__proto__); }, door.members())`,
    ],
    ["that counts", `${NAMES}([door].pop().__proto__).length`],
    [
      "into a table",
      `((o, seen = {}) => { for (const key of ${NAMES}(o.__proto__)) seen[key] = true; return seen; })([door].pop())`,
    ],
    [
      "into a copy that is listed",
      `Object.keys(((o) => { const flat = {}; for (const key of ${NAMES}(o.__proto__)) flat[key] = o[key]; return flat; })([door].pop()))`,
    ],
  ])("%s keeps the methods", async (_, use) => {
    expect(fateOf(await rewritten(`${DOOR} console.log(${use});`, WHOLE), "onKnock")).toBe("listed-prototype");
  });

  test("of new.target keeps the static methods", async () => {
    const source = `class Door { constructor() { console.log(${NAMES}(new.target)); } static repaint() {} } new Door();`;
    expect(fateOf(await rewritten(source, WHOLE), "repaint")).toBe("listed-prototype");
  });

  test.each([`${NAMES}(Door)`, `${NAMES}(door.constructor)`, `[Door].map((each) => ${NAMES}(each))`])(
    "%s keeps the static methods",
    async (use) =>
      expect(fateOf(await rewritten(`${DOOR} console.log(${use});`, WHOLE), "repaint")).toBe("listed-prototype"),
  );

  test.each([
    ["of another class", `${NAMES}(Object.getPrototypeOf(new (class { other() {} })()))`],
    ["of an instance", `${NAMES}(door)`],
    [
      "that binds the methods of an instance",
      `((o) => { for (const key of ${NAMES}(Door.prototype)) o[key] = door[key].bind(door); return o; })({}).swing()`,
    ],
    ["of enumerable keys", "Object.keys(Door.prototype)"],
    ["that is only a comparison", "Object.getPrototypeOf([door].pop()) === Object.prototype"],
    [
      "that copies from an unknown object",
      `((o) => { const flat = {}; for (const key of ${NAMES}(o.__proto__)) flat[key] = o[key]; return flat; })(new Set([door]).keys().next().value).swing()`,
    ],
    [
      "that marks what it has copied, as a minifier writes that",
      `((o) => { const flat = {}, done = {}; for (const key of ${NAMES}(o.__proto__)) flat[key] = o[key], done[key] = !0; return flat; })(new Set([door]).keys().next().value).swing()`,
    ],
  ])("%s does not", async (_, use) => {
    expect(fateOf(await rewritten(`${DOOR} console.log(${use});`, WHOLE), "onKnock")).toBe("removed");
  });
});

describe("a method that is assigned to a prototype", () => {
  const GATE = `
    function Gate() { this.width = 1; }
    Gate.prototype.onKnock = function () { return 1; };
    Gate.prototype.swing = function () { return 2; };
    const gate = new Gate(), keys = [];
    console.log(gate.swing());`;

  test.each([
    ["nothing", "", "removed"],
    ["a loop over own keys", "for (const key in gate) if (Object.hasOwn(gate, key)) keys.push(key);", "removed"],
    ["for…in", "for (const key in gate) keys.push(key);", "listed-prototype"],
    ["for…in over anything", "for (const key in [gate].pop()) keys.push(key);", "listed-prototype"],
    [
      "for…in over an heir",
      "function Heir() {} Heir.prototype = gate; for (const key in new Heir()) keys.push(key);",
      "listed-prototype",
    ],
    [
      "for…in in generated code",
      'new Function("o", "keys", "for (var key in o) keys.push(key)")(gate, keys);',
      "listed-prototype",
    ],
    ["Object.keys", "keys.push(Object.keys(Gate.prototype));", "listed-prototype"],
    ["Object.assign", "keys.push(Object.assign({}, Gate.prototype));", "listed-prototype"],
    ["a spread", "keys.push({ ...Gate.prototype });", "listed-prototype"],
  ])("with %s", async (_, use, fate) => {
    expect(fateOf(await rewritten(`${GATE} ${use} console.log(keys);`, WHOLE), "onKnock")).toBe(fate);
  });

  test.each([
    "Gate.prototype.onKnock = function () {}, Gate.prototype.swing = function () { return 2; };",
    "Gate.prototype.swing = function () { return 2; }, Gate.prototype.onRing = function () {}, Gate.prototype.onKnock = function () {};",
    "var proto = Gate.prototype; proto.onKnock = function () {}; proto.swing = function () { return 2; };",
    "var proto = (Gate.prototype = {}); proto.onKnock = function () {}; proto.swing = function () { return 2; };",
  ])("goes from %s", async (methods) => {
    const source = `function Gate() {} ${methods} console.log(new Gate().swing());`;
    expect(fateOf(await rewritten(source, WHOLE), "onKnock")).toBe("removed");
  });

  test.each(["const shared = {}; Gate.prototype = shared;", "const shared = (Gate.prototype = {});"])(
    "stays after %s",
    async (setup) => {
      const source = `function Gate() {} ${setup} Gate.prototype.onKnock = function () {}; console.log(Object.keys(shared));`;
      expect(fateOf(await rewritten(source, WHOLE), "onKnock")).toBe("listed-prototype");
    },
  );
});

describe("code outside the program", () => {
  const PLUGIN = "class Plugin { onKnock() {} }";

  test.each(
    [
      ['import { Base } from "lib"; class A extends Base { onKnock() {} } new A();', "outside-superclass"],
      ["class A extends HTMLElement {} class B extends A { onKnock() {} } new B();", "outside-superclass"],
      ["const mix = (Base) => class extends Base { onKnock() {} }; new (mix(Element))();", "outside-superclass"],
      [`${PLUGIN} Object.setPrototypeOf(Plugin.prototype, Element.prototype);`, "outside-superclass"],
      [`${PLUGIN} export { Plugin };`, "entry-export"],
      [`${PLUGIN} export class Child extends Plugin {}`, "entry-export"],
      [`${PLUGIN} export default new Plugin();`, "entry-export"],
      [`${PLUGIN} export const make = () => new Plugin();`, "outside-code"],
      [`${PLUGIN} export const all = []; all.push(new Plugin());`, "outside-code"],
      [`${PLUGIN} export const make = () => 1; new Plugin();`, "removed"],
      [`${PLUGIN} export const version = 1; use(new Plugin());`, "removed"],
      [`import { use } from "lib"; ${PLUGIN} use({ plugins: [new Plugin()] });`, "outside-code"],
      [`import lib from "lib"; ${PLUGIN} lib().use(() => new Plugin());`, "outside-code"],
      [`import lib from "lib"; ${PLUGIN} lib.plugin = new Plugin();`, "outside-code"],
      [`import { use } from "lib"; ${PLUGIN} [new Plugin()].forEach(use);`, "outside-code"],
      [`${PLUGIN} import("lib").then(({ use }) => use(new Plugin()));`, "outside-code"],
      [`import { inspect } from "node:util"; ${PLUGIN} inspect(new Plugin(), true);`, "outside-code"],
      [`import { red } from "lib"; ${PLUGIN} console.log(red("text"), new Plugin());`, "removed"],
      [`import { use } from "lib"; ${PLUGIN} setTimeout(use, 0, new Plugin());`, "outside-code"],
      [`import { use } from "lib"; ${PLUGIN} use(new Map([["log", new Plugin()]]));`, "outside-code"],
      [`${PLUGIN} export const all = new Set(); all.add(new Plugin());`, "outside-code"],
      [`${PLUGIN} export const all = []; all.push(Object.create(Plugin.prototype));`, "outside-code"],
      [`${PLUGIN} export const all = []; all.push(new (new Plugin().constructor)());`, "outside-code"],
      [
        `${PLUGIN} export const all = []; const one = new Plugin(); one.enrol = function () { all.push(this); }; one.enrol();`,
        "outside-code",
      ],
      [`import "lib"; ${PLUGIN} globalThis.plugin = new Plugin();`, "outside-code"],
      [`${PLUGIN} console.log(<x-panel plugin={new Plugin()} />);`, "outside-code", "main.jsx"],
      [`${PLUGIN} WebAssembly.instantiate(bytes, { env: new Plugin() });`, "outside-code"],
      [`define(["lib"], (lib) => { ${PLUGIN} lib.use(new Plugin()); });`, "outside-code", "main.cjs"],
      [`${PLUGIN} this.plugin = new Plugin();`, "entry-export", "main.cjs"],
      [`import lib = require("lib"); ${PLUGIN} lib.use(new Plugin());`, "outside-code", "main.cts"],
      [`${PLUGIN} const one = new Plugin(); export = one;`, "outside-code", "main.cts"],
      [
        `${PLUGIN} const one = new Plugin(); export namespace All { export const log = one; }`,
        "outside-code",
        "main.ts",
      ],
      [`class Plugin { @bound other() {} onKnock() {} } new Plugin();`, "decorated", "main.ts"],
      [`${PLUGIN} import(path).then(({ use }) => use(new Plugin()));`, "computed-import"],
      [`${PLUGIN} keep(new Plugin()); import(path).then(({ start }) => start("now"));`, "removed"],
      [`${PLUGIN} export class Host { make() { return new Plugin(); } } new Host().make();`, "outside-code"],
      [
        `import { count } from "lib"; ${PLUGIN} keep(new Plugin(), \`\${count()}\`, count() + 1, Number(count()));`,
        "removed",
      ],
      [
        `import { createRequire } from "node:module"; const load = createRequire(import.meta.url);
        ${PLUGIN} keep(new Plugin(), load("path"));`,
        "removed",
      ],
      [
        `import { createRequire } from "node:module"; const load = createRequire(import.meta.url);
        ${PLUGIN} load("lib").use(new Plugin());`,
        "outside-code",
      ],
      ...[
        ["(event) => ({ body: JSON.stringify(all.get(Number(event.id))), ok: true })", "removed"],
        ["(event) => { if (!event) throw new TypeError('no event'); }", "removed"],
        ["(event) => ({ body: [all.get(1)] })", "outside-code"],
        ["(event) => { event.use(all.get(1)); }", "outside-code"],
        ["({ use }) => { setTimeout(use, 0, all); }", "outside-code"],
        ["function () { this.all = all; }", "outside-code"],
        ["() => () => all", "outside-code"],
        ["() => { throw all.get(1); }", "outside-code"],
        ["async () => { await new Promise((_, reject) => reject(all)); }", "outside-code"],
        ["() => 1; handler.all = all", "outside-code"],
      ].map(([handler, fate]) => [
        `${PLUGIN} const all = new Map([[1, new Plugin()]]); export const handler = ${handler};`,
        fate,
      ]),
      [
        `import { use } from "lib"; ${PLUGIN} (async () => new Plugin())().then((each) => use([each].pop()));`,
        "outside-code",
      ],
      [`${PLUGIN} module.exports = { Plugin };`, "entry-export", "main.cjs"],
      [`${PLUGIN} require("lib").use(new Plugin());`, "outside-code", "main.cjs"],
    ].map(([source, fate, filename = "main.mjs"]) => [source, fate, filename]),
  )("%s", (source, fate, filename) => {
    expect(fateOf(decide(source, { filename }), "onKnock")).toBe(fate);
  });

  test("a computed import in dead code does not count", () => {
    expect(decide("class A { load(path) {} fetchPage(path) { import(path); } } new A();").warnings).toEqual([]);
  });
});

describe("the user keeps a method", () => {
  test.each([["onKnock"], ["on*"], [["other", "Door.*"]]])("by keepMethods %j", (keepMethods) => {
    expect(fateOf(decide(DOOR, { keepMethods }), "onKnock")).toBe("keep-method");
  });

  test.each(["class A { /** @noinline */ onKnock() {} }", "/* @noinline */ class A { onKnock() {} }"])(
    "%s",
    (source) => {
      expect(fateOf(decide(`${source} new A();`), "onKnock")).toBe("noinline");
    },
  );
});

describe("one call", () => {
  test.each([
    ["on this", "class A { measure() { return 1; } go() { return this.measure(); } } const a = new A();", "expression"],
    [
      "in a subclass",
      "class B { measure() { return 1; } } class A extends B { go() { return this.measure(); } } const a = new A();",
      "expression",
    ],
    ["on the class", "class B { static measure() { return 1; } } const a = { go: () => B.measure() };", "expression"],
    [
      "on a parameter",
      "class B { measure() { return 1; } } const a = { go: (b = new B()) => b.measure() };",
      "unknown-receiver",
    ],
    [
      "with an override",
      "class B { measure() { return 1; } go() { return this.measure(); } } class A extends B { measure() { return 2; } } const a = new A();",
      "unknown-receiver",
    ],
    [
      "behind a proxy",
      "class A { measure() {} go() { this.measure(); } } const a = new Proxy(new A(), { get: (o, key) => (console.log(key), o[key]) });",
      "unknown-receiver",
    ],
    [
      "that is replaced",
      "class A { measure() {} go() { return this.measure(); } } const a = new A(); a.measure = () => 2;",
      "spelled-name",
    ],
  ])("%s", async (_, source, fate) => {
    const program = `${source} console.log(a.go(), a.go());`;
    expect(fateOf(await rewritten(program, WHOLE), "measure")).toBe(fate);
  });
});

test("classes that only use each other go", async () => {
  const { code } = await rewritten(
    `class Hen { constructor() { this.egg = () => new Egg(); } }
     class Egg { constructor() { this.hen = () => new Hen(); } }
     class Farm { breed() { return [new Hen(), new Egg()]; } }
     console.log(new Farm());`,
    WHOLE,
  );
  expect(code).not.toMatch(/Hen|Egg/);
});

test.each([
  ["interface Knocker { onKnock(): void } class A { onKnock() {} }", "spelled-name"],
  ['import { a } from "./a"; class A { onKnock() { a(); } onRing() { a(); } }', "types"],
  ['import type { Knocker } from "lib"; class A implements Knocker { onKnock() {} }', "types"],
  ['enum Type { First = "on-knock" } class A { onKnock() {} } use(Type);', "spelled-name"],
  ['namespace N { export const run = (o: never, e: string) => o["on" + e]; } class A { onKnock() {} }', "spelled-name"],
  ["class A { onKnock(): void {} }", "removed"],
])("TypeScript: %s", (source, fate) => {
  expect(fateOf(decide(`${source} new A(); export {};`, { filename: "main.ts" }), "onKnock")).toBe(fate);
});

test("the lists of the platform's names are what their script writes", () => {
  expect(
    execFileSync(process.execPath, ["scripts/platform-names.js", "--check"], { cwd: ROOT, encoding: "utf8" }),
  ).toBe("");
});
