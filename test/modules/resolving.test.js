// Which imports are followed, and what those that are not keep under --entry.
import { expect, test } from "@jest/globals";
import { inlineProject } from "../../dist/index.js";
import { Project } from "../cli/support.js";
import { rewrite } from "./support.js";

const LIB = "export const A = 1;\n";
const mainWith = (specifier) => `import { A } from "${specifier}";\nexport const b = f(A);\n`;
const ENTRY = { entry: "main.js" };
const PATHS = { compilerOptions: { allowJs: true, paths: { "@/*": ["./*"], "shared/*": ["./*"] } } };

test.each([
  ["./lib", { "lib.js": LIB }],
  ["./lib", { "lib/index.js": LIB }],
  ["./lib.js", { "lib.js": LIB, "lib.cjs": "exports.A = 2;", "lib.test.js": "" }],
  ["#lib", { "lib.js": LIB, "package.json": { imports: { "#lib": "./lib.js" } } }],
  ["#all/lib.js", { "lib.js": LIB, "package.json": { imports: { "#all/*": "./*" } } }],
  ["@/lib", { "lib.js": LIB, "tsconfig.json": PATHS }],
  ["shared/lib", { "lib.js": LIB, "tsconfig.json": PATHS }],
  ["./lib.js", { "lib.js": LIB, "tsconfig.json": "{ broken" }],
])("%s is followed: %j", async (specifier, files) => {
  const { text } = await rewrite({ ...files, "main.js": mainWith(specifier) });
  expect(text("main.js")).toBe("export const b = f(1);\n");
});

test.each([
  ["./lib", { "lib.js": LIB, "lib.ios.js": LIB }],
  ["./lib", { "lib.android.js": LIB, "lib.ios.js": LIB }],
  ["./lib", { "lib.js": LIB, "lib.mjs": LIB }],
  ["./lib", { "lib/a.js": LIB, "lib/b.js": LIB, "lib/package.json": { main: "a.js", module: "b.js" } }],
  ["./lib.js", { "lib.js": LIB, "web.js": LIB, "package.json": { browser: { "./lib.js": "./web.js" } } }],
  ["fs", { "web.js": LIB, "package.json": { browser: { fs: "./web.js" } } }],
  [
    "#lib",
    {
      "lib.js": LIB,
      "dev.js": LIB,
      "package.json": { imports: { "#lib": { development: "./dev.js", default: "./lib.js" } } },
    },
  ],
  ["alias/lib", { "lib.js": LIB }],
])("%s may be several files, which keep their exports, while others lose theirs: %j", async (specifier, files) => {
  const { changed } = await rewrite({ ...files, "other.js": LIB, "main.js": mainWith(specifier) }, ENTRY);
  expect(changed).toEqual(["other.js"]);
});

test.each([
  ['import "~/anything";', {}],
  ['import "#missing";', {}],
  ['import "./routes.generated.js";', {}],
  ['import.meta.glob("./*.js");', {}],
  ["export {};", { "App.vue": "<script></script>" }],
  ["export {};", { "App.svelte": "<script></script>" }],
  ["export {};", { "broken.js": "let = ;" }],
  ['import "shop/lib";', { "package.json": { name: "shop", exports: { "./lib": "./other.js" } }, "other.js": "" }],
])("%s keeps every export: %j", async (main, files) => {
  expect((await rewrite({ ...files, "lib.js": LIB, "main.js": main }, { ...ENTRY, keepGoing: true })).changed).toEqual(
    [],
  );
});

test.each([
  'import("./lib.js");',
  'new Worker(new URL("./lib.js", import.meta.url));',
  'import.meta.resolve("./lib.js");',
  'import text from "./lib.js" with { type: "text" }; log(text);',
])("%s keeps the exports of that file alone", async (main) => {
  const { changed } = await rewrite({ "lib.js": LIB, "other.js": LIB, "main.js": `${main} export {};` }, ENTRY);
  expect(changed).toEqual(["other.js"]);
});

test("packages and data keep nothing", async () => {
  const main =
    'import "not-installed"; import "./style.css"; import "@/logo.svg?url"; import "node:fs"; import "./a.json";';
  expect((await rewrite({ "lib.js": LIB, "a.json": "1", "main.js": main }, ENTRY)).changed).toEqual(["lib.js"]);
});

test("an ignored file that is imported may use anything, and may close a cycle", async () => {
  const main = 'import "./vendor.js"; const MAX = 5; export function max() { return MAX; }';
  const { changed } = await rewrite(
    { "lib.js": LIB, "vendor.js": "", "main.js": main },
    { ...ENTRY, ignore: "vendor.js" },
  );
  expect(changed).toEqual([]);
});

test("a cycle through an alias that looks like a package is a cycle", async () => {
  const { changed } = await rewrite({
    "tsconfig.json": PATHS,
    "lib.js": 'import { max, A } from "shared/main"; A; max();',
    "main.js": 'import "shared/lib"; const MAX = 5; export const A = 1; export function max() { return MAX; }',
  });
  expect(changed).toEqual([]);
});

test("a body that needs a package stays within its own", async () => {
  const { warnings, changed } = await rewrite({
    "inner/package.json": {},
    "inner/lib.js": 'import { g } from "dependency"; /** @inline */ export const f = () => g();',
    "main.js": 'import { f } from "./inner/lib.js"; f();',
  });
  expect([changed, warnings.map(({ code }) => code)]).toEqual([[], ["module-location"]]);
});

test("two names for one file are one module", async () => {
  const project = new Project({
    "src/lib.mjs": "export const token = {};",
    "src/main.mjs":
      'import { token as a } from "./lib.mjs"; import { token as b } from "./link.mjs"; console.log(a === b);',
  });
  project.link("src/link.mjs", "lib.mjs");
  await inlineProject({ cwd: project.root, paths: "src", out: "out", entry: "src/main.mjs" });
  expect(project.output("node out/main.mjs")).toBe("true\n");
});
