// What keeps methods wholesale: the warning about it, `trust`, and the facts about packages.
import { describe, expect, test } from "@jest/globals";
import { inline } from "../../dist/index.js";
import { Project } from "../cli/support.js";
import { build, printedBy } from "../plugins/bundlers.js";
import { fateOf } from "./support.js";

const LISTER = `export function describe(value) {
  const prototype = Object.getPrototypeOf(value);
  return Object.getOwnPropertyNames(prototype).includes("none");
}`;
const MAIN = (name) => `import { describe } from "${name}";
class Cart { addUp() { return 5; } refund() { return "money back"; } }
class Receipt { reprint() { return "printed twice"; } }
for (const cart of new Set([new Cart()])) console.log(cart.addUp(), describe(cart), typeof new Receipt());`;

const filesWith = (name, version) => ({
  "src/main.js": MAIN(name),
  [`node_modules/${name}/package.json`]: { name, version, type: "module", main: "lib/index.js" },
  [`node_modules/${name}/lib/index.js`]: LISTER,
});

describe.each(["vite", "rolldown", "esbuild", "webpack"])("%s", (bundler) => {
  test("a listing in a package keeps the classes that escape, with a warning, until it is trusted", () => {
    const warned = build(bundler, filesWith("lister", "1.0.0"), { plugin: { wholeProgram: true } });
    expect(warned.log).toMatch(/\d+ B of methods .* lister, at node_modules\/lister\/lib\/index.js:3.*--trust lister/);
    expect(warned.code.match(/money|twice/g)).toEqual(["money"]);
    const trusted = build(bundler, filesWith("lister", "1.0.0"), { plugin: { wholeProgram: true, trust: "lister" } });
    expect([trusted.log, trusted.code.match(/money|twice/), printedBy(trusted)]).toEqual([
      "",
      null,
      "5 false object\n",
    ]);
  });
});

test.each([
  ["1.22.3", {}, false],
  ["1.22.3", { packageFacts: false }, true],
  ["0.1.0", {}, true],
])("a fact about axios, in version %s with %j, keeps the method: %s", (version, options, stays) => {
  const { code } = build("rolldown", filesWith("axios", version), { plugin: { wholeProgram: true, ...options } });
  expect(code.includes("money")).toBe(stays);
});

test("--trust takes a glob for the files of the project", async () => {
  const project = new Project({
    "package.json": { type: "module" },
    "src/main.js": MAIN("./lib/list.js"),
    "src/lib/list.js": LISTER,
  });
  const run = (out, ...flags) => project.run(["src", "-o", out, "--whole-program", "--entry", "src/main.js", ...flags]);
  expect((await run("warned")).stderr).toMatch(/warning: \d+ B of methods .*\[listed-prototype\]/);
  expect(project.read("warned/main.js")).toContain("money");
  expect((await run("trusted", "--trust", "src/**")).stderr).not.toContain("warning");
  expect(project.read("trusted/main.js")).not.toContain("money");
});

test.each([
  ["import(path).then((module) => module.use(all));", "computed-import", "computed-import"],
  ["export const handler = () => all;", "outside-code", "outside-code"],
  ["eval(code);", "direct-eval", "direct-eval"],
  ['const verbs = ["on"]; all[0][verbs.pop() + event]();', "built-name", "built-name"],
])("%s warns", (use, code, fate) => {
  const source = `class Door { onKnock() {} }\nconst all = []; all.push(new Door());\n${use}`;
  const result = inline(source, { filename: "main.mjs", wholeProgram: true });
  expect(result.warnings).toMatchObject([
    { code, position: { line: 3 }, message: expect.stringContaining("main.mjs:3") },
  ]);
  expect(fateOf(result, "onKnock")).toBe(fate);
  expect(fateOf(inline(source, { filename: "main.mjs", wholeProgram: true, trust: "*.mjs" }), "onKnock")).toBe(
    "removed",
  );
});
