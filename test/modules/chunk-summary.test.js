import { expect, test } from "@jest/globals";
import { summariseChunk } from "../../dist/modules/chunks/summary.js";

const OPTIONS = { filename: "route.mjs", isChunk: true };
const ROUTE = 'import { a as first } from "./main.js"; const size = 2; first(); export { size as b };';

test("the exports of a chunk are summarised only if another imports it", () => {
  const imports = [{ specifier: "./main.js", names: ["a"] }];
  expect(summariseChunk(ROUTE, OPTIONS, false)).toMatchObject({ imports, clause: undefined, exports: [] });
  expect(summariseChunk(ROUTE, OPTIONS, true)).toMatchObject({ imports, exports: [{ name: "b", kind: "primitive" }] });
});

test.each([true, false])("a dynamic import counts however its specifier is written, if imported: %s", (isImported) => {
  const code = 'const next = "./c.js"; import("./a.js"); import(`./b.js`); import(next); import(location.hash);';
  expect(summariseChunk(code, OPTIONS, isImported).dynamicImports).toEqual(["./a.js", "./b.js", "./c.js"]);
});
