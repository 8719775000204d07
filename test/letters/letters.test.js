// Other letters for the variables of a minified text must change its size, and nothing else.
import fs from "node:fs";
import { createRequire } from "node:module";
import { describe, expect, test } from "@jest/globals";
import { parse } from "acorn";
import esbuild from "esbuild";
import { gzip } from "pako";
import { minifySync } from "rolldown/utils";
import { minify as terser } from "terser";
import { chooseLetters } from "../../dist/letters/choose.js";
import { run } from "../inliner/support/run.js";

const MINIFIERS = {
  esbuild: async (code) => (await esbuild.transform(code, { minify: true, logLevel: "silent" })).code,
  oxc: async (code) => minifySync("a.js", code).code,
  terser: async (code) => (await terser(code)).code,
};

test.each(Object.entries(MINIFIERS))("a library that %s has minified gets smaller", async (_name, minify) => {
  const code = await minify(fs.readFileSync(createRequire(import.meta.url).resolve("acorn"), "utf8"));
  const result = chooseLetters(code, "a.js", "commonjs");
  expect(gzip(result).length).toBeLessThan(gzip(code).length * 0.995);
  expect(result.replace(/\b[a-z]\b/gi, "x")).toBe(code.replace(/\b[a-z]\b/gi, "x"));
  expect(chooseLetters(result, "a.js", "commonjs")).toBe(result);

  const exports = {};
  new Function("exports", "module", result)(exports, { exports });
  const options = { ecmaVersion: "latest" };
  expect(JSON.stringify(exports.parse(code, options))).toBe(JSON.stringify(parse(code, options)));
});

describe("a name stays, or is not taken, where it would change the meaning", () => {
  const ALL = [..."abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ"];

  // Left alone, each variable here would become `e`, the commonest letter.
  test.each([
    ["a shorthand", "(function (z) { const { y = 2 } = {}; console.log({ z }, { y }); })(1);"],
    ["an escape", "(function (z) { console.log(\\u007a); })(1);"],
    ["a global", "globalThis.e = 1; (function (z) { console.log(z, e); })(2);"],
    ["the top level", "var z = 1; let y = 2; console.log(globalThis.z);"],
    ["eval", '(function (z) { (function (y) { console.log(eval("z + y")); })(2); })(1);'],
    ["with", "(function (z) { with ({ e: 2, y: 3 }) console.log(z); })(1);"],
    ["a function in a block", "(function (z) { (function () { { function e() {} } console.log(z); })(); })(1);"],
    ["a parameter that is not used", "(function (z) { let y = 2; console.log(y); })(1);"],
    ["a caught error", "(function () { try { throw 1; } catch (z) { var y; let x = 2; console.log(x, y); } })();"],
    ["a var in a block", "(function () { { let z = 1; { var y; } console.log(z); } })();"],
    ["a default value", "(function (z) { (function (y = z) { var x = 2; console.log(y, x); })(); })(1);"],
    ["the subject of a loop", "(function (z) { for (const y of z) console.log(y); })([1]);"],
    [
      "the name of a class",
      "(function (z) { console.log(new (class y extends z { m() { return y; } })().m().size); })(Map);",
    ],
    [
      "a scope that needs every letter",
      `(function (${ALL.slice(0, 40)}) { (function (${ALL.slice(40)}) {
        console.log(${ALL}, { ${ALL.slice(46)} });
        (function (e, t) { console.log({ e, t }, ${ALL.slice(20, 46)}); })(-1, -2);
      })(${ALL.slice(40).map((_, index) => index + 40)}); })(${ALL.slice(0, 40).map((_, index) => index)});`,
    ],
  ])("%s", async (_title, code) => {
    const before = await run(code, "script");
    expect(before.join()).not.toContain("threw");
    expect(await run(chooseLetters(code, "a.js", "script"), "script")).toEqual(before);
  });

  test("JSX", () => {
    const code = "export default (Z) => <Z />;";
    expect(chooseLetters(code, "a.jsx", "module")).toBe(code);
  });
});
