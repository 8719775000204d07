// The kinds of fact, on miniature packages that stand where the real ones would.
import { describe, expect, test } from "@jest/globals";
import { inline } from "../../dist/index.js";

const MODULES = {
  react: { name: "react", version: "19.2.0", file: "cjs/react.production.js" },
  dom: { name: "react-dom", version: "19.2.0", file: "cjs/react-dom-client.production.js" },
  router: { name: "react-router", version: "7.9.0", file: "dist/production/index.js" },
  three: { name: "three", version: "0.185.0", file: "build/three.module.js" },
};

/** A line such as `// dom` starts a module. */
function rewrite(source, options = {}, modules = MODULES) {
  const moduleAt = (offset) => {
    const [, name = "app"] = [...source.slice(0, offset).matchAll(/^\/\/ (\w+)$/gm)].at(-1) ?? [];
    return { file: name, package: modules[name] };
  };
  const origins = { moduleAt, placeOf: (offset) => ({ ...moduleAt(offset), position: undefined }) };
  return inline(source, { filename: "main.mjs", isChunk: true, wholeProgram: true, origins, ...options });
}

function printedBy(code) {
  const lines = [];
  const print = (line) => lines.push(line);
  new Function("console", "input", code)({ log: print, error: print }, "plain");
  return lines;
}

const react = (app) => `// react
var Suspense = Symbol.for("react.suspense");
// dom
var SUSPENSE = Symbol.for("react.suspense");
function Fiber(tag) { this.tag = tag; }
function isBoundary(fiber) { for (;;) return fiber.tag === 13; }
function work(fiber) {
  switch (fiber.tag) {
    case 5: return console.log("element");
    case 13: return console.log("boundary");
  }
}
function render(type) {
  for (const fiber of [new Fiber(type === SUSPENSE ? 13 : 5), new Fiber(5)]) {
    work(fiber);
    if (isBoundary(fiber) || isBoundary(fiber)) work(fiber);
  }
}
// app
render(input);
render(input);
${app}`;

describe("a kind of element", () => {
  test.each([
    ["it is unused", ""],
    ["its symbol is only compared", 'console.log(input === Symbol.for("react.suspense"));'],
    [
      "only dead code hands it out",
      "let isOn = false; function on() { if (isOn) render(Suspense), (isOn = true); } on(); on();",
    ],
    ["other symbols are made", "render(Symbol.for(`app.${input}`));"],
    ["other objects have such a property", "globalThis.other = { tag: 13 };"],
    ["only a router has a computed import", "\n// router\nglobalThis.load = (path) => import(path);"],
  ])("goes where %s", (_name, app) => {
    const { code } = rewrite(react(app));
    expect(code).not.toContain("boundary");
    expect(printedBy(code)).toEqual(printedBy(react(app)));
  });

  test.each([
    ["it is used", "render(Suspense);"],
    ["its symbol passes an operator", "let type = Suspense; render((type ||= 0));"],
    [
      "its symbol is looked up through a variable",
      'const find = Symbol.for; render(find("react.suspense")); find("");',
    ],
    ["`for` is taken by a pattern", 'const { for: find } = Symbol; render(find(["react", "suspense"].join(".")));'],
    ["`for` is read by an unknown key", 'render(Symbol[["for"].join()](["react", "suspense"].join(".")));'],
    ["the end of a key is unknown", 'render(Symbol.for("react." + ["suspense"].join()));'],
    ["a text that is run spells its key", `render(new Function("return Symbol.for('react.suspense')")());`],
  ])("stays where %s", (_name, app) => {
    expect(printedBy(rewrite(react(app)).code)).toEqual(expect.arrayContaining(["boundary"]));
  });

  test.each([
    ["a package is imported", 'import { Panel } from "kit"; render(Panel);'],
    ["a path is computed", "import(input).then(render);"],
    ["a text is evaluated", "render((0, eval)(input));"],
    ["the program has exports", "export { render };"],
  ])("stays where %s", (_name, app) => {
    expect(rewrite(react(app)).code).toContain("boundary");
  });

  test.each([[{ wholeProgram: false }], [{ packageFacts: false }]])("stays under %j", (options) => {
    expect(rewrite(react(""), options).code).toContain("boundary");
  });

  test("stays where the package that hands it out is not in the build", () => {
    expect(rewrite(react(""), {}, { dom: MODULES.dom }).code).toContain("boundary");
  });

  test.each(["19.9.0", "19.2.0-canary-1", undefined])("stays in version %s, with one warning", (version) => {
    const { code, warnings } = rewrite(react(""), {}, { ...MODULES, dom: { ...MODULES.dom, version } });
    expect(code).toContain("boundary");
    expect(warnings).toMatchObject([{ code: "no-package-facts", message: expect.stringContaining("react-dom") }]);
  });
});

describe("under audit", () => {
  const isReport = (line) => String(line).startsWith("inline-once");

  test("a branch that the facts would remove stays, and is silent while it does not run", () => {
    const { code } = rewrite(react(""), { audit: true });
    expect(code).toContain("boundary");
    expect(printedBy(code)).toEqual(printedBy(react("")));
    expect(rewrite(code, { audit: true }).code).toBe(code);
  });

  test("it reports its first run, and behaves as it was written", () => {
    const source = react(`for (const text of ['{"tag":13}', '{"tag":13}']) work(JSON.parse(text));`);
    const lines = printedBy(rewrite(source, { audit: true }).code);
    expect(lines.filter(isReport)).toEqual([expect.stringMatching(/react-dom.*--no-package-facts/)]);
    expect(lines.filter((line) => !isReport(line))).toEqual(printedBy(source));
  });
});

test("a function of the application is not merged with its copy in a package", () => {
  const app = `function isOdd(item) { for (;;) return item.tag === 13; }
    console.log(isOdd(JSON.parse('{"tag":13}')) && isOdd(JSON.parse('{"tag":13}')));`;
  expect(printedBy(rewrite(react(app)).code).at(-1)).toBe(true);
});

describe("a branch for a brand", () => {
  const three = (app) => `// three
function draw(object) { for (;;) return console.log(object.isSprite ? "sprite" : "mesh"); }
// app
const object = JSON.parse("{}");
${app}
draw(object);
draw(object);`;

  test("goes where nothing stores it", () => {
    expect(rewrite(three("console.log(object.isSprite);")).code).not.toContain('"sprite"');
  });

  test.each([
    "object.isSprite = true;",
    "[object.isSprite] = [true];",
    "Object.assign(object, { isSprite: true });",
    'Object.defineProperty(object, "isSprite", { value: true });',
    'object["is" + ["Sprite"].join()] = true;',
    'const key = "is" + ["Sprite"].join(); object[key] = true;',
    'Reflect.set(object, `is${["Sprite"].join()}`, true);',
    "Object.setPrototypeOf(object, class { get isSprite() { return true; } }.prototype);",
    "Object.assign(object, new (class { isSprite = true; })());",
  ])("stays beside %s", (app) => {
    expect(printedBy(rewrite(three(app)).code)).toEqual(["sprite", "sprite"]);
  });
});
