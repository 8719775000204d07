// Real compilers and minifiers write the helpers, so a release that changes one shows here.
import { describe, expect, test } from "@jest/globals";
import esbuild from "esbuild";
import { minifySync } from "rolldown/utils";
import { minify as terser } from "terser";
import { inline } from "../../dist/index.js";
import { withProject } from "../modules/fuzz/check.js";
import { rolldown } from "rolldown";
import { loadFixtures } from "./support/fixtures.js";
import { run } from "./support/run.js";

const MINIFIERS = {
  "no minifier": async (code) => code,
  esbuild: async (code) => (await esbuild.transform(code, { minify: true, format: "esm" })).code,
  oxc: async (code) => minifySync("a.mjs", code).code,
  terser: async (code) => (await terser(code, { module: true, compress: { inline: false, reduce_vars: false } })).code,
};

async function rewritten(code, options) {
  const settings = { sourceType: "module", isChunk: true, ...options };
  const result = inline(code, settings);
  expect(result.warnings).toEqual([]);
  expect(await run(result.code, settings.sourceType)).toEqual(await run(code, settings.sourceType));
  expect(inline(result.code, settings).code).toBe(result.code);
  return result.code;
}

describe.each(Object.entries(MINIFIERS))("after %s", (_name, minify) => {
  test("the names that esbuild keeps go where nothing can read them", async () => {
    const source = `
      function unused() { console.log("never"); }
      class Unused { copy() { return new Unused(); } }
      const hidden = (n) => console.log("called", n), shown = () => {}, other = () => {};
      for (const n of [1, 2]) hidden(n), hidden(-n);
      console.log(shown.name, other.name);`;
    const code = await rewritten(await minify((await esbuild.transform(source, { keepNames: true })).code));
    expect(code).not.toMatch(/never|Unused|["`]hidden["`]/);
  });

  test("the class fields that oxc lowers need no conversion of their keys", async () => {
    const files = {
      "main.mjs": ["class Cart { items = []; total = 0; static made = 0; } console.log({ ...new Cart() }, Cart.made);"],
    };
    const lowered = await withProject({ files }, async (cwd) => {
      const build = await rolldown({ input: `${cwd}/src/main.mjs`, transform: { target: "es2020" } });
      return (await build.generate({ sourcemapIgnoreList: false })).output[0].code;
    });
    const code = await minify(lowered);
    expect(code).toContain("toPrimitive");
    expect(await rewritten(code)).not.toMatch(/toPrimitive|Symbol/);
  });

  test.each(loadFixtures("helpers").map(({ name, input }) => [name, input]))("%s", async (_title, input) => {
    await rewritten(await minify(input));
  });
});

test("ES5 keeps the helpers that stand for newer syntax", async () => {
  const code = `(function () {
    function define(o, k, v) {
      if (k in o) Object.defineProperty(o, k, { value: v, enumerable: true, configurable: true, writable: true });
      else o[k] = v;
      return o;
    }
    for (var i = 0; i < 2; i++) console.log(define({}, "a" + i, 1), define({}, "b" + i, 2));
  })();`;
  expect(await rewritten(code, { sourceType: "script" })).toBe(code);
  expect(await rewritten(code.replace("var i", "let i"), { sourceType: "script" })).toContain('{ ["a" + i]: 1 }');
});

test("a class keeps a name that its decorators can read", () => {
  const helper =
    'var __name = (target, value) => Object.defineProperty(target, "name", { value, configurable: true });';
  for (const text of [
    '@register class A { static { __name(this, "Model"); } }',
    'class A { @log m() {} } __name(A, "Model");',
  ])
    expect(inline(`${helper}\n${text}\nexport {};`, { filename: "a.jsx" }).code).toContain('"Model"');
});

describe("arrows", () => {
  const BODY = "{ for (const each of [n, 1]) console.log(each); }";
  const CALLS = "show(1); show(2);";

  test.each([
    [`function show(n) ${BODY}`, `var show = (n) => ${BODY};`],
    [`async function show(n) ${BODY}`, `var show = async (n) => ${BODY};`],
    [`/** Shows it. */\nfunction show(n = 1, ...more)${BODY}`, `/** Shows it. */\nvar show = (n = 1)=> ${BODY};`],
  ])("%s becomes one in a chunk alone", async (before, after) => {
    expect(await rewritten(`${before}\n${CALLS}`)).toBe(`${after}\n${CALLS}`);
    expect(await rewritten(`${before}\n${CALLS}`, { isChunk: false })).toContain("function show");
  });

  test.each([
    ["is called before its place", `show(0); function show(n) ${BODY}`],
    [
      "is called early by another",
      `function early() { show(0); } console.log([0].map(early)); function show(n) ${BODY}`,
    ],
    ["is constructed", `function show(n) ${BODY} new show(0);`],
    ["is handed out", `function show(n) ${BODY} console.log("prototype" in show);`],
    ["is exported", `export function show(n) ${BODY}`],
    ["has a receiver", `function show(n) { console.log(this); ${BODY} } show.call("a", 0);`],
    ["counts its arguments", `function show(n) { console.log((() => arguments.length)()); ${BODY} }`],
    ["is a generator", `function* show(n) ${BODY} show(0).next();`],
    ["has a line break before its body", `function show(n)\n${BODY}`],
  ])("a function stays that %s", async (_title, text) => {
    expect(await rewritten(`${text}\n${CALLS}`)).toMatch(/function\*? show/);
  });

  test.each([
    ["has two parameters of one name", `function show(n, n) ${BODY}`],
    ["is in ES5", "function show(n) { for (var i = 0; i < n; i++) console.log(i); }"],
  ])("a sloppy function stays that %s", async (_title, text) => {
    expect(await rewritten(`${text}\n${CALLS}`, { sourceType: "commonjs" })).toContain("function show");
  });
});
