// Programs that look like those in which a method may go, and need it all the same.
import { describe, expect, test } from "@jest/globals";
import { inline } from "../../dist/index.js";
import { Project } from "../cli/support.js";
import { fateOf, rewritten } from "./support.js";

const WHOLE = { wholeProgram: true };
const API = "class Api { ping() {} }";
const LIST = "const list = (object) => console.log(Object.getOwnPropertyNames(Object.getPrototypeOf(object)).join());";
const eachName = (body) => `for (const key of Object.getOwnPropertyNames(Api.prototype)) { ${body} }`;
const copyTo = (target) => eachName(`if (key !== "constructor") ${target}[key] = Api.prototype[key];`);

const isListed = async (code) => expect(fateOf(await rewritten(code, WHOLE), "ping")).toBe("listed-prototype");

describe("a loop does more than copy where it", () => {
  test.each(["test", "bind", "create", "has"])("calls a method of the program that is named `%s`", (name) =>
    isListed(`${API} const suite = { ${name}(text) { console.log(text); } }; ${eachName(`suite.${name}(key);`)}`),
  );

  test.each(["last += 1", "last = last + 1"])("counts by `%s`", (count) =>
    isListed(`${API} const ids = {}; let last = 0; ${eachName(`ids[key] = ${count};`)} console.log(ids.constructor);`),
  );
});

describe("a copy of a prototype", () => {
  const names = "names() { return Object.keys(this).join(); }";

  test.each([
    ["its own method", `const flat = { ${names} };`, "flat", "flat.names()"],
    ["its own getter", `const flat = { get ${names} };`, "flat", "flat.names"],
    ["a static method", `class Flat { static ${names} }`, "Flat", "Flat.names()"],
    [
      "an inherited method",
      `class Base { ${names} } class Flat extends Base {} const flat = new Flat();`,
      "flat",
      "flat.names()",
    ],
    ["`valueOf`", "const flat = {};", "flat", "Object.keys(flat.valueOf()).join()"],
    ["`Reflect.apply`", "const flat = {}, keys = Object.keys;", "flat", "Reflect.apply(keys, Object, [flat]).join()"],
    ["its class", "class Flat {}", "Flat.prototype", "Object.keys(Flat.prototype).join()"],
    ["an instance", "class Flat {}", "Flat.prototype", "Object.keys(Object.getPrototypeOf(new Flat())).join()"],
  ])("is listed through %s", (_, start, target, listing) =>
    isListed(`${API} ${start} ${copyTo(target)} console.log(${listing});`),
  );

  test.each(["Object.create(flat)", "Object.setPrototypeOf({}, flat)"])("is listed through %s", (heir) =>
    isListed(`${API} const flat = {}; ${copyTo("flat")} for (const key in ${heir}) console.log(key);`),
  );

  test.each([
    ["an object", "const flat = {};", "flat", "flat"],
    ["a prototype", "class Flat {}", "Flat.prototype", "new Flat()"],
    ["an instance of a subclass", "class Base {} class Flat extends Base {} const flat = new Flat();", "flat", "flat"],
  ])("keeps nothing in %s that is only called", async (_, start, target, receiver) => {
    const code = `class Api { ping() {} echo() { return this.text; } } ${start} ${copyTo(target)} console.log(${receiver}.echo());`;
    expect(fateOf(await rewritten(code, WHOLE), "ping")).toBe("removed");
  });
});

test.each([
  [
    "a built-in with a namesake",
    "class Sum { push(n) { this.n = +n; } } new Sum().push(1); const all = []; all.push(new Api()); list(all[0]);",
  ],
  [
    "the result of a built-in with a namesake",
    "class Sum { pop() { return 1; } } new Sum().pop(); list([new Api()].pop());",
  ],
  [
    "a wrapper under the same key",
    "const plain = { add() {} }, spied = {}; for (const key in plain) spied[key] = list; spied.add(new Api());",
  ],
  [
    "a generator",
    "function run(steps) { for (const step of steps()) list(step); } run(function* () { yield new Api(); });",
  ],
  [
    "the key of a map",
    "const all = new Map(); all.set(Api.prototype, 1); for (const each of all.keys()) console.log(Reflect.ownKeys(each).join());",
  ],
  ["the result of `add`", "const all = new Set(); for (const each of all.add(new Api())) list(each);"],
  ["the promise of nothing", "const start = async () => {}; list(await start().then(() => new Api()));"],
  ["a thenable", "class Later { then(resolve) { resolve(new Api()); } } list(await new Later());"],
  [
    "the result of a superclass",
    "class Base { constructor() { return new Api(); } } class Sub extends Base {} list(new Sub());",
  ],
  [
    "another name of `Object`",
    'const O = Object, own = (what) => O["getOwnProperty" + what]; console.log(own("Names")(Api.prototype).join());',
  ],
])("a listing gets a class through %s", (_, code) => isListed(`${API} ${LIST} ${code}`));

test.each([
  ["comes from a function", "const shared = {}, get = () => shared; Api.prototype = get();", "Object.keys(shared)"],
  [
    "keeps itself",
    "const all = []; function Base() { all.push(this); } Api.prototype = new Base();",
    "Object.keys(all[0])",
  ],
  [
    "lists itself",
    "Api.prototype.names = function () { return Object.keys(this); };",
    "Object.getPrototypeOf(new Api()).names()",
  ],
  [
    "has a getter that lists it",
    'Object.defineProperty(Api.prototype, "names", { get() { return Object.keys(this); } });',
    "Api.prototype.names",
  ],
  [
    "is looped over with another `hasOwnProperty`",
    `function names(api) {
      const all = []; api.hasOwnProperty = () => true;
      for (const key in api) if (api.hasOwnProperty(key)) all.push(key);
      return all;
    }`,
    "names(new Api())",
  ],
  [
    "is looped over in generated code",
    "",
    'Function("object", "var all = []; for (var key in object) all.push(key); return all")(new Api())',
  ],
])("an assigned method stays in a prototype that %s", (_, start, listing) =>
  isListed(
    `function Api() {} ${start} Api.prototype.ping = function () {}; console.log(${listing}.join(), typeof new Api());`,
  ),
);

test.each([
  [
    "outside-code",
    `import { Host } from "lib"; ${API} class Other { attach() {} } new Other().attach();
    class App extends Host { start() { this.attach(new Api()); } } new App().start();`,
  ],
  [
    "listed-prototype",
    'import { inspect } from "node:util"; class Api { get ping() {} } console.log(inspect(new Set([new Api()]), true));',
  ],
  ["listed-prototype", 'class Api { get ping() {} } const format = "%" + "o"; console.log(format, new Api());'],
  ["outside-code", `import { Host } from "lib"; ${API} console.log(new Api() instanceof Host);`],
  [
    "outside-code",
    `${API} export function handler() { const stop = new AbortController(); stop.abort(new Api()); stop.signal.throwIfAborted(); }`,
  ],
])("code outside keeps a method as %s", (fate, code) => {
  expect(fateOf(inline(code, { filename: "main.mjs", ...WHOLE }), "ping")).toBe(fate);
});

test.each([
  [
    "onOpen",
    'const fill = (text, value) => text.slice(0, -2) + value; console.log(door[fill("on%s", data)](), fill("", ""));',
  ],
  ["onOpen", 'let key = "on"; key += data; console.log(door[key]());'],
  ["onOpen", 'const parts = ["on"]; parts.push(data); console.log(door[parts.join("")]());'],
  ["onOpen", 'const camel = (text) => text.split(" ").join(""); console.log(door[camel(`on ${data}`)]());'],
  ["onkeydown", 'const parts = ["on", "key", "down"]; console.log(typeof door[parts.reduce((a, b) => a.concat(b))]);'],
  [
    "addUserRoles",
    'const key = (...words) => words.join("") + "s"; console.log(typeof door[key("add", "User", "Role")]);',
  ],
  [
    "tally",
    "const traps = {}; traps.get = (_, key) => door[key.slice(0, -5)]; console.log(new Proxy({}, traps).tallyAsync());",
  ],
  ["tally", "console.log(new Proxy({}, { get(_, key) { return door[arguments[1].slice(0, -5)]; } }).tallyAsync());"],
  [
    "tally",
    `const seen = {}; new Proxy({}, { get(_, key) { seen[key] = true; } }).tallyAsync;
    for (const key in seen) console.log(door[key.slice(0, -5)]());`,
  ],
  ["tally", "class Bell { onTally() {} } console.log(door[new Bell().onTally.name.slice(2).toLowerCase()]());"],
  ...["String(pick)", "pick.toString()", "Function.prototype.toString.call(pick)"].map((text) => [
    "tally",
    `const run = (pick) => door[${text}.split(".")[1].slice(2).toLowerCase()](); console.log(run((all) => all.onTally));`,
  ]),
])("the name `%s` is built by %s", async (name, code) => {
  const door = `class Door { ${name}() { return 1; } } const door = new Door(), data = String.fromCharCode(79, 112, 101, 110);`;
  expect(fateOf(await rewritten(`${door} ${code}`, WHOLE), name)).toBe("built-name");
});

test.each([
  "const defaults = { api: new Api() }; host.use((host.config ?? defaults).api);",
  "const { config = { api: new Api() } } = host; host.use(config.api);",
  "const make = host.make ?? (() => new Api()); host.use(make());",
  "host.use(() => { try { null.next(); } catch (error) { error.api = new Api(); throw error; } });",
])("a value that may also be from outside is handed there by %s", (code) => {
  const result = inline(`import { host } from "lib"; ${API} ${code}`, { filename: "main.mjs", ...WHOLE });
  expect(fateOf(result, "ping")).toBe("outside-code");
});

describe("an error from outside", () => {
  const fateBeside = (code) =>
    fateOf(
      inline(`${API} const all = [new Api()]; console.log(all); ${code}`, { filename: "main.mjs", ...WHOLE }),
      "ping",
    );

  test.each([
    "try { start(); } catch (error) { error.use(new Api()); }",
    "try { start(); } catch ({ use }) { use(new Api()); }",
    "const mend = (error) => error.use(new Api()); try { start(); } catch (error) { mend(error); }",
    "(async () => { start(); })().catch((error) => error.use(new Api()));",
    "const mend = (error) => error.use(new Api()); (async () => { start(); })().then(null, mend);",
    "const [{ reason }] = await Promise.allSettled([(async () => { start(); })()]); reason.use(new Api());",
  ])("is handed an object by %s", (code) => {
    expect(fateBeside(`import { start } from "lib"; ${code}`)).toBe("outside-code");
    expect(fateBeside(`function start() {} ${code}`)).toBe("removed");
  });

  test("may be thrown by the argument of an export", () => {
    const code = "export function handler(host) { try { host.start(); } catch (error) { error.use(new Api()); } }";
    expect(fateBeside(code)).toBe("outside-code");
  });

  test("keeps nothing where it is only shown and thrown again", () => {
    const code = "try { start(); } catch (error) { console.error(error); all.push(error.message); throw error; }";
    expect(fateBeside(`import { start } from "lib"; ${code}`)).toBe("removed");
  });
});

test.each(["ENOENT", "ERR_INVALID_URL", "SIGINT", "AbortError"])("the platform gives the name `%s`", (name) => {
  const code = `class Handlers { ${name}() {} } process.on("uncaughtException", (error) => new Handlers()[error.code ?? error.name]());`;
  expect(fateOf(inline(code, { filename: "main.mjs", ...WHOLE }), name)).toBe("platform-name");
});

test("the trap of a proxy lists the descriptors that are copied into it", () =>
  isListed(`${API} const spy = new Proxy({}, { defineProperty(_, key) { console.log(key); return true; } });
    Object.defineProperties(spy, Object.getOwnPropertyDescriptors(Api.prototype));`));

test("the caller of an entry's export gets what another file throws", async () => {
  const project = new Project({
    "package.json": { type: "module" },
    "src/carts.js": "class NotFound { asReply() { return 404; } } export function find() { throw new NotFound(); }",
    "src/main.js": 'import { find } from "./carts.js"; export const handler = () => { find(); find(); };',
    "host.js":
      'import { handler } from "./dist/main.js"; try { handler(); } catch (error) { console.log(error.asReply()); }',
  });
  await project.run("src --out dist --whole-program --entry src/main.js");
  expect(project.output("node host.js")).toContain("404");
});
