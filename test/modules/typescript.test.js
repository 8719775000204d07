// Projects in TypeScript must still type-check, declare the same at their entry, and print the same once compiled.
import fs from "node:fs";
import path from "node:path";
import { expect, test } from "@jest/globals";
import ts from "typescript";
import { lines, observe, rewrite } from "./support.js";

const OPTIONS = {
  ...{ strict: true, noUnusedLocals: true, noUnusedParameters: true, declaration: true, removeComments: true },
  ...{ target: ts.ScriptTarget.ES2022, module: ts.ModuleKind.CommonJS, lib: ["lib.es5.d.ts"], types: [] },
  ...{ jsx: ts.JsxEmit.React, jsxFactory: "build" },
};
const GLOBALS = "declare const console: { log(...values: unknown[]): void };";

function compileAndRun(project, folder) {
  const [rootDir, outDir] = [project.path(folder), project.path(`${folder}-built`)];
  const names = fs.readdirSync(rootDir).map((name) => path.join(rootDir, name));
  const program = ts.createProgram(names, { ...OPTIONS, rootDir, outDir });
  program.emit();
  return {
    errors: ts
      .getPreEmitDiagnostics(program)
      .map(({ messageText }) => ts.flattenDiagnosticMessageText(messageText, " ")),
    declarations: project.read(`${folder}-built/main.d.ts`).replace(/^import ["'].*\n|^export \{\};\n/gm, ""),
    printed: observe(path.join(outDir, "main.js")),
  };
}

/** Rewrites with the entry known, which does the most. */
async function rewriteTyped(files) {
  const entry = Object.keys(files).find((name) => name.startsWith("main."));
  const rewritten = await rewrite({ ...files, "globals.d.ts": GLOBALS }, { entry, all: true });
  const before = compileAndRun(rewritten.project, "src");
  expect(before).toMatchObject({ errors: [], printed: expect.stringMatching(/^(?!throws).+/) });
  expect(compileAndRun(rewritten.project, "out")).toEqual(before);
  return rewritten;
}

test("constants and functions cross with their types, and `./a.js` means `a.ts`", async () => {
  const { text } = await rewriteTyped({
    "time.ts": lines("export const HOUR = 60 * 60;", "export const twice = (n: number): number => n * 2;"),
    "main.ts": lines(
      'import { HOUR, twice } from "./time.js";',
      "export const later = (n: number): number => twice(n) + HOUR;",
      "console.log(later(1), HOUR === 1);",
    ),
  });
  expect(text("main.ts")).not.toMatch(/import|twice|HOUR/);
  expect(text("time.ts")).toBe(lines("export {};"));
});

test("an import that is left with types alone still loads its module", async () => {
  const { text } = await rewriteTyped({
    "time.ts": lines(
      'console.log("time");',
      "export const HOUR = 3600;",
      "export class Clock {}",
      "export type Zone = string;",
    ),
    "main.ts": lines(
      'import { Clock, HOUR, type Zone } from "./time";',
      "export function show(clock?: Clock, zone?: Zone) { console.log(clock, zone, HOUR); }",
      "show();",
    ),
  });
  expect(text("main.ts")).toMatch(/^import ".\/time";\nimport \{ Clock, type Zone \} from ".\/time";\n/);
});

test("so does one that is left with a const enum", async () => {
  const { text } = await rewriteTyped({
    "time.ts": lines('console.log("time");', "export const HOUR = 3600;", "export const enum Unit { Day }"),
    "main.ts": lines('import { HOUR, Unit } from "./time";', "console.log(HOUR, Unit.Day);"),
  });
  expect(text("main.ts")).not.toContain("HOUR");
});

test("an import that the compiler drops gets no effect", async () => {
  await rewriteTyped({
    "noisy.ts": lines('console.log("noisy");', "export interface Shape { size: number }", "export const ONE = 1;"),
    "index.ts": lines('import { Shape } from "./noisy";', "export { Shape };", "export const TWO = 2;"),
    "main.ts": lines(
      'import { Shape, TWO } from "./index";',
      "export const shape: Shape = { size: TWO };",
      "console.log(shape);",
    ),
  });
});

test("a body brings an import along, spelled as the file spells its own", async () => {
  const { text } = await rewriteTyped({
    "state.ts": "export const seen: number[] = [];",
    "lib.ts": lines(
      'import { seen } from "./state";',
      "export function note(n: number): void { console.log(seen.push(n), seen); }",
    ),
    "main.ts": lines('import { note } from "./lib";', "note(1);"),
  });
  expect(text("main.ts")).toContain('import { seen } from "./state";');
  expect(text("lib.ts")).toBe(lines("export {};"));
});

test("a body that names a type of its module stays, and so does an export whose loss would leave a type unused", async () => {
  const { reasons, text } = await rewriteTyped({
    "lib.ts": lines(
      "interface Item { size: number }",
      "interface Spare { size: number }",
      "declare const VERSION: string;",
      "export const sizeOf = (item: Item): number => item.size;",
      "export const version = (): string => typeof VERSION;",
      "export function unused(spare: Spare): number { return spare.size; }",
      "export function gone(): void {}",
    ),
    "main.ts": lines('import { sizeOf, version } from "./lib";', "console.log(sizeOf({ size: 1 }), version());"),
  });
  expect(reasons("lib.ts")).toMatchObject({ sizeOf: "types", version: "types" });
  expect(text("lib.ts")).not.toContain("gone");
});

test("names in types, enums, namespaces and declaration files count as uses", async () => {
  await rewriteTyped({
    "lib.ts": lines(
      "export const A = 1;",
      "export const B = 2;",
      "export const Pair = 3;",
      "export type Pair = [1, 2];",
    ),
    "typed.ts": "export const C = 3;",
    "declared.ts": "export const D = 4;",
    "required.ts": "export const E = 5;",
    "uses.d.ts": 'import { D } from "./declared"; export type Four = typeof D;',
    "main.ts": lines(
      'import { A, B, Pair } from "./lib";',
      'import required = require("./required");',
      "enum Level { Low = A }",
      "const two: typeof B = B;",
      'const three: typeof import("./typed").C = 3;',
      "const pair: Pair = [1, 2];",
      "console.log(Level, A, two, three, pair, Pair, required.E);",
    ),
  });
});

test("an enum hides a star's export, and a global from a body", async () => {
  await rewriteTyped({
    "base.ts": lines("export const LIMIT = 1;", "export const round = (n: number): number => Math.round(n);"),
    "index.ts": lines('export * from "./base";', "export enum LIMIT { High = 9 }"),
    "main.ts": lines(
      'import { LIMIT, round } from "./index";',
      "enum Math { round }",
      "console.log(LIMIT, round(1.5), Math);",
    ),
  });
});

test("an export that the entry's declarations name without importing it stays", async () => {
  await rewriteTyped({
    "lib.ts": lines("export class Token {}", "export function next() { return [new Token(), new Token()]; }"),
    "main.ts": lines('import { next } from "./lib";', "export const first = next();", "console.log(first);"),
  });
});

test("elements stay in their file, and a factory and a tag keep their imports", async () => {
  const { text } = await rewriteTyped({
    "dom.ts": "export const build = (tag: unknown, _props: unknown, ...parts: unknown[]) => [typeof tag, parts];",
    "parts.tsx": lines(
      'import { build } from "./dom";',
      "export const SIZE = 2;",
      "export const Rule = (): null => null;",
      "export const rule = (): unknown => <Rule />;",
    ),
    "main.tsx": lines(
      'import { build } from "./dom";',
      'import { Rule, rule, SIZE } from "./parts";',
      "const Box = (_props: { children?: unknown }): null => null;",
      "console.log(<Box>{SIZE}<Rule /></Box>, rule());",
    ),
  });
  expect(text("main.tsx")).toContain("<Box>{2}<Rule /></Box>, rule()");
});

test("types do not land in JavaScript, nor unchecked code in TypeScript", async () => {
  const { text, changed } = await rewrite({
    "typed.ts": lines("export const A = 1;", "export const B = 2 as number;", "export const id = (n: number) => n;"),
    "plain.js": lines(
      'import { A, B, id } from "./typed.js";',
      "log(A, B, id(3));",
      "export const sizeOf = (item) => item.size;",
    ),
    "main.ts": lines('import { sizeOf } from "./plain.js";', "sizeOf(1);"),
  });
  expect(text("plain.js")).toContain("log(1, B, id(3));");
  expect(changed).toEqual(["plain.js"]);
});

test("`./a.js` is opaque where both a.js and a.ts are there", async () => {
  const files = {
    "a.js": "export const A = 1;",
    "a.ts": "export const A = 2;",
    "main.ts": 'import { A } from "./a.js"; log(A);',
  };
  expect((await rewrite(files, { entry: "main.ts" })).changed).toEqual([]);
});

test("an import that only types use does not come to run its module earlier", async () => {
  const { text } = await rewriteTyped({
    "cart.ts": lines("export class Cart {}", 'console.log("cart", typeof Cart);'),
    "setup.ts": lines('console.log("setup");', "export {};"),
    "make.ts": lines('import { Cart } from "./cart";', "export const make = (): object => new Cart();"),
    "main.ts": lines(
      'import { Cart } from "./cart";',
      'import "./setup";',
      'import { make } from "./make";',
      "const carts: Cart[] = [make()];",
      "console.log(carts, carts.length);",
    ),
  });
  expect(text("main.ts")).not.toContain("make()");
});

test("a function that is also exported under a cast stays one function", async () => {
  await rewriteTyped({
    "lib.ts": lines("export function save(): void {}", "export default save as () => void;"),
    "same.ts": lines(
      'import other from "./lib";',
      "export function isSame(fn: unknown): void {",
      "  console.log(fn === other, [other].length);",
      "}",
    ),
    "main.ts": lines(
      'import { save } from "./lib";',
      'import { isSame } from "./same";',
      "isSame(save);",
      "isSame(0);",
    ),
  });
});

test.each([
  ['import side = require("./side");', "side.list"],
  ["enum Size { Small }", "Size.Small"],
  ["namespace Box { export const size = 1; } import size = Box.size;", "size"],
])("the last use of `%s` stays", async (declaration, use) => {
  await rewriteTyped({
    "side.ts": lines('console.log("side");', "export const list = [1];"),
    "lib.ts": lines(declaration, "export const all = [1];", `export function read() { return ${use}; }`),
    "main.ts": lines('import { all } from "./lib";', "console.log(all, all);"),
  });
});

test("a file that loses its last import stays a module for the compiler, whatever it awaits", async () => {
  const { text } = await rewrite(
    { "lib.ts": "export const A = 1;", "main.ts": lines('import { A } from "./lib";', "await log(A);") },
    { entry: "main.ts" },
  );
  expect(text("main.ts")).toBe(lines("await log(1);", "export {};"));
});
