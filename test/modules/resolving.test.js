// Which imports are followed, and what those that are not keep under --entry.
import { describe, expect, test } from "@jest/globals";
import { inlineProject } from "../../dist/index.js";
import { Project } from "../cli/support.js";
import { rewrite, rewriteAndRun } from "./support.js";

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
  ["shared/lib", { "lib.js": LIB, "tsconfig.json": PATHS, "package.json": { name: "shared" } }],
  ["./lib.js", { "lib.js": LIB, "tsconfig.json": "{ broken" }],
  ["@/lib", { "lib.js": LIB, "jsconfig.json": { compilerOptions: { paths: { "@/*": ["./none/*", "./*"] } } } }],
  ["@/lib", { "lib.js": LIB, "tsconfig.json": { extends: "./base.json" }, "base.json": PATHS }],
  ["@/lib", { "lib.js": LIB, "tsconfig.json": { files: [], references: [{ path: "./a.json" }] }, "a.json": PATHS }],
  ["@/lib", { "c#/lib.js": LIB, "tsconfig.json": { compilerOptions: { paths: { "@/*": ["./c#/*"] } } } }],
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

test("a project whose settings cannot be read does not get the aliases of the one around it", async () => {
  const files = { "tsconfig.json": PATHS, "lib.js": LIB, "app/main.js": mainWith("@/lib") };
  expect((await rewrite(files)).changed).toEqual(["app/main.js"]);
  expect((await rewrite({ ...files, "app/tsconfig.json": { extends: "./generated.json" } })).changed).toEqual([]);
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

describe("Node's own rules", () => {
  const PRINT = (specifier) => `import { A } from "${specifier}";\nconsole.log(A);\n`;
  const REQUIRE = (specifier) => `const { A } = require("${specifier}");\nconsole.log(A);\n`;
  const [OTHER, COMMONJS] = ["export const A = 2;\n", "exports.A = 3;\n"];
  const aliasing = (name, target) => ({ compilerOptions: { allowJs: true, paths: { [name]: [target] } } });

  test.each([
    ["an escape", { "main.mjs": PRINT("./a%20b.mjs"), "a b.mjs": LIB, "a%20b.mjs": OTHER }],
    ["an escaped folder", { "main.mjs": PRINT("./%61/b.mjs"), "a/b.mjs": LIB, "%61/b.mjs": OTHER }],
    ["a backslash", { "main.mjs": PRINT("./a\\\\b.mjs"), "a/b.mjs": LIB, "a\\b.mjs": OTHER }],
    ["no escape in require", { "main.cjs": REQUIRE("./%61.js"), "a.js": "exports.A = 1;", "%61.js": COMMONJS }],
    [
      "an escape in imports",
      { "main.mjs": PRINT("#a"), "a.mjs": LIB, "%61.mjs": OTHER, "package.json": { imports: { "#a": "./%61.mjs" } } },
    ],
    ["JSON before .cjs", { "main.cjs": REQUIRE("./a"), "a.cjs": COMMONJS, "a.json": { A: 1 } }],
    ["a folder before .cjs", { "main.cjs": REQUIRE("./a"), "a.cjs": COMMONJS, "a/index.js": "exports.A = 1;" }],
    ["index.json before index.cjs", { "main.cjs": REQUIRE("./a"), "a/index.cjs": COMMONJS, "a/index.json": { A: 1 } }],
    ["a final slash", { "main.cjs": REQUIRE("./a/"), "a.js": COMMONJS, "a/index.js": "exports.A = 1;" }],
    [
      "a dot",
      { "main.cjs": 'require("./a/b.js");', "a/b.js": REQUIRE("."), "a.js": COMMONJS, "a/index.js": "exports.A = 1;" },
    ],
    [
      "no .cjs at all",
      {
        "main.cjs": 'try { require("./b.cjs"); } catch { console.log(0); }',
        "b.cjs": REQUIRE("./a"),
        "a.cjs": COMMONJS,
      },
    ],
    [
      "imports before paths",
      {
        "main.mjs": PRINT("#a"),
        "a.mjs": LIB,
        "b.mjs": OTHER,
        "package.json": { imports: { "#a": "./a.mjs" } },
        "tsconfig.json": aliasing("#a", "./b.mjs"),
      },
    ],
    [
      "the longest pattern of imports",
      {
        "main.mjs": PRINT("#x/a"),
        "a.mjs": LIB,
        "x/a.mjs": OTHER,
        "package.json": { imports: { "#*": "./*.mjs", "#x/*": "./*.mjs" } },
      },
    ],
  ])("%s", async (_name, files) => {
    await rewriteAndRun(files, { entry: Object.keys(files)[0] });
  });

  /** What `main.mjs` prints before and after a rewrite in place. */
  async function printedAround(files) {
    const project = new Project(files);
    const before = project.output("node main.mjs");
    await inlineProject({ cwd: project.root, paths: ".", write: true, entry: "main.mjs" });
    return [before, project.output("node main.mjs")];
  }

  test.each([
    ["paths", aliasing("dep", "./dep.mjs")],
    ["baseUrl", { compilerOptions: { allowJs: true, baseUrl: "." } }],
  ])("an installed package is not hidden by %s", async (_name, tsconfig) => {
    const files = { "main.mjs": PRINT("dep"), "dep.mjs": LIB, "node_modules/dep/index.js": COMMONJS };
    expect(await printedAround({ ...files, "tsconfig.json": tsconfig })).toEqual(["3\n", "3\n"]);
  });

  test.each([
    ["main.mjs", {}],
    ["main.js", { type: "module" }],
  ])("nor is one that is yet to be installed, in %s under %j", async (main, manifest) => {
    const files = { [main]: PRINT("dep"), "dep.mjs": LIB, "tsconfig.json": aliasing("dep", "./dep.mjs") };
    expect((await rewrite({ ...files, "package.json": manifest }, { entry: main })).changed).toEqual([]);
  });

  test("a body that needs a package leaves its folder only where that is installed for both", async () => {
    const project = new Project({
      "inner/lib.js": 'import { g } from "dep"; /** @inline */ export const f = () => g();',
      "main.js": 'import { f } from "./inner/lib.js"; f();',
    });
    const statusOfMain = async () =>
      (await inlineProject({ cwd: project.root, paths: ".", check: true })).files[1].status;
    expect(await statusOfMain()).toBe("unchanged");
    project.write("node_modules/dep/index.js", "");
    expect(await statusOfMain()).toBe("rewritten");
  });

  test("a file that paths puts in place of a built-in keeps its exports", async () => {
    const files = { "main.js": mainWith("events"), "lib.js": LIB, "tsconfig.json": aliasing("events", "./lib.js") };
    expect((await rewrite(files, ENTRY)).changed).toEqual([]);
  });

  test.each(["dep", "@scope/dep"])("%s comes from the nearest node_modules", async (name) => {
    const printed = await printedAround({
      "package.json": {},
      "main.mjs": 'import { version } from "./old/index.mjs"; console.log(version());',
      "old/index.mjs": `import dep from "${name}/index.js"; export function version() { return dep; }`,
      [`node_modules/${name}/index.js`]: "module.exports = 2;",
      [`old/node_modules/${name}/index.js`]: "module.exports = 1;",
    });
    expect(printed).toEqual(["1\n", "1\n"]);
  });

  test.each([
    ["#lib/greet", { imports: { "#lib/*": "./dist/*.js" } }],
    ["#lib/greet", { imports: { "#lib/*": { types: "./dist/*.d.ts", default: "./dist/*.js" } } }],
    ["#greet", { imports: { "#greet": { development: "./src/dev.js", default: ["./dist/greet.js"] } } }],
    ["#greet", { name: "shop", exports: "./dist/greet.js", imports: { "#greet": "shop" } }],
    ["shop/greet", { name: "shop", exports: { "./*": "./dist/*.js" } }],
    ["@the/shop", { name: "@the/shop", exports: "./dist/greet.js" }],
    ["../dist/greet.js", {}],
    ["..", { main: "dist/greet.js" }],
  ])("%s leads to the output, whether or not that is there yet: %j", async (specifier, manifest) => {
    const project = new Project({
      "package.json": manifest,
      "src/main.js": `const { greet } = require("${specifier}");\nconsole.log(greet());`,
      "src/greet.js": 'exports.greet = function () { return "hi"; };',
      "src/dev.js": "",
    });
    const run = () => inlineProject({ cwd: project.root, paths: "src", out: "dist", entry: "src/main.js" });
    const first = await run();
    expect(project.output("node dist/main.js")).toBe("hi\n");
    expect(await run()).toEqual(first);
  });
});

test.each([
  [false, "", true],
  [false, "register();", false],
  [["*.css"], 'import "./button.css";', false],
  [true, "register();", true],
])("under sideEffects: %j, a constant leaves a module that starts with %j: %s", async (sideEffects, start, leaves) => {
  const files = { "package.json": { sideEffects }, "button.css": "", "lib.js": start + LIB };
  const { text } = await rewrite({ ...files, "main.js": mainWith("./lib.js") });
  expect(text("main.js").includes("f(1)")).toBe(leaves);
});
