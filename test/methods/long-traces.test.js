// Programs in which a value is found only near or beyond the limits of one trace.
import { expect, test } from "@jest/globals";
import { inline } from "../../dist/index.js";
import { fateOf, rewritten } from "./support.js";

const WHOLE = { wholeProgram: true };
const lines = (count, line) => Array.from({ length: count }, (_, index) => line(index)).join("\n");

// `event` is "open", which the program does not have.
const DOOR = `
  class Door { onopen() { return "opened"; } }
  const door = new Door(), event = String.fromCharCode(111, 112, 101, 110);`;

/** Each of the calls that `state` may come from takes a question of its own. */
const state = (calls) => `
  ${lines(calls, (index) => `function make${index}() { return { size: ${index} }; }`)}
  let state = {};
  ${lines(calls, (index) => `if (event === ${index}) state = make${index}();`)}`;

test.each([
  [
    "behind a value with many origins",
    `${state(130)}
    function custom() { return state.prefix; }
    function fallback() { return builtIn(); }
    function builtIn() { return "on"; }
    console.log(door[(custom() ?? fallback()) + event]());`,
  ],
  [
    "before so many other origins that their answers use up the steps",
    `const ON = "on", DEFAULT = ON;
    let prefix = DEFAULT;
    ${lines(170, (index) => `function make${index}() { const made = "p${index}"; return made; }`)}
    ${lines(170, (index) => `if (event === ${index}) prefix = make${index}();`)}
    console.log(door[prefix + event]());`,
  ],
  [
    "in a cycle that other keys have entered elsewhere",
    `let maker = () => () => "on", getter;
    function load() { return maker(); }
    function get() { return getter(); }
    function prefix() { return chosen(); }
    function chosen() { return get(); }
    getter = load();
    if (!event) maker = get();
    ${lines(50, (index) => `if (event === ${index}) getter = null;`)}
    ${lines(10, () => "door[load()]?.();")}
    console.log(door[prefix() + event]());`,
  ],
  [
    "in a value that another key has reached at a great depth",
    `const make = () => () => "on";
    let getter = make();
    ${lines(495, (index) => `if (event === ${index}) getter = null;`)}
    function prefix0() { return getter(); }
    ${lines(12, (index) => `function prefix${index + 1}() { return prefix${index}(); }`)}
    if (!event) door[prefix0().a.b.c.d.e.f.g.h.i.j]();
    console.log(door[prefix12() + event]());`,
  ],
  ["where a variable takes the result of its own call", `let p = () => "on"; p = p(); console.log(door[p + event]());`],
  [
    "where a variable takes its own element",
    `let p = ["on"]; p = p[event.length - 4]; console.log(door[p + event]());`,
  ],
  [
    "behind a built-in whose object has many origins",
    `function pick(O, isReal) { if (isReal) console.log(door[O.freeze("on") + event]()); }
    pick([][0]);
    ${lines(30, (index) => `pick({ size: ${index} });`)}
    pick(Object, true);`,
  ],
])("the prefix of a key is found %s", async (_, code) => {
  expect(fateOf(await rewritten(`${DOOR} ${code}`, WHOLE), "onopen")).toBe("built-name");
});

test("a listing reaches the class that a constructor returns, after many other origins", async () => {
  const code = `${DOOR} ${state(39)}
    function Factory() { return new Door(); }
    state = new Factory();
    console.log(Object.getOwnPropertyNames(state.constructor.prototype).join());`;
  expect(fateOf(await rewritten(code, WHOLE), "onopen")).toBe("listed-prototype");
});

test("a global shows a package the class of the last of many origins", () => {
  const code = `import { start } from "host"; ${DOOR} ${state(50)}
    function makeDoor() { return new Door(); }
    state = makeDoor();
    globalThis.plugin = state;
    start();`;
  expect(fateOf(inline(code, { filename: "main.mjs", ...WHOLE }), "onopen")).toBe("outside-code");
});

test("a package is handed the class of a variable that takes the result of its own call", () => {
  const code = `import { start } from "host"; ${DOOR} let plugin = () => new Door(); plugin = plugin(); start(plugin);`;
  expect(fateOf(inline(code, { filename: "main.mjs", ...WHOLE }), "onopen")).toBe("outside-code");
});
