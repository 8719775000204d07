// The esbuild plugin works on finished files, so it has to keep all that esbuild's options put there.
import * as esbuild from "esbuild";
import { afterAll, expect, test } from "@jest/globals";
import inlineOnce from "../../dist/plugins/esbuild.js";
import { positionOf, PROGRAM, Project, trace } from "../cli/support.js";

afterAll(() => esbuild.stop());

function optionsFor(project, more) {
  const base = { entryPoints: ["main.js"], outfile: "out.js", bundle: true, minify: true, logLevel: "silent" };
  return { absWorkingDir: project.root, ...base, plugins: [inlineOnce({ measure: false })], ...more };
}

async function build(files, more) {
  const project = new Project(files);
  return { project, result: await esbuild.build(optionsFor(project, more)) };
}

test("the hashbang, banner, licence and footer stay, and the map allows for them", async () => {
  const source = `#!/usr/bin/env node\n/*! MIT */\n${PROGRAM}`;
  const frame = { banner: { js: "// first\nif (true) {" }, footer: { js: "} // last" } };
  const { project } = await build({ "main.js": source }, { ...frame, sourcemap: true, sourceRoot: "/app" });
  const code = project.read("out.js");
  expect(code).toMatch(
    /^#!\/usr\/bin\/env node\n\/\/ first\nif \(true\) \{\n[^]*\/\*! MIT \*\/\n\} \/\/ last\n\/\/# source/,
  );
  expect(code).not.toContain("function");
  expect(project.output("./out.js")).toBe("hello 4\n");
  const expected = { source: "/app/main.js", ...positionOf(source, '"hello"') };
  expect(trace(code, project.read("out.js.map"), '"hello"')).toEqual(expected);
});

test("returned files, an inline map and the metafile are updated", async () => {
  const more = { write: false, outfile: undefined, format: "esm", sourcemap: "inline", metafile: true };
  const { project, result } = await build({ "main.js": PROGRAM }, more);
  const [{ text, contents }] = result.outputFiles;
  expect(text).not.toContain("function");
  const map = Buffer.from(text.split("base64,")[1], "base64").toString();
  expect(trace(text, map, '"hello"')).toEqual({ source: "main.js", ...positionOf(PROGRAM, '"hello"') });
  expect(Object.values(result.metafile.outputs)).toMatchObject([{ bytes: contents.length }]);
  expect(project.list()).toEqual(["main.js"]);
});

test.each([true, false])("Node still finds the exports of CommonJS output, with minify: %s", async (minify) => {
  const { project } = await build(
    { "main.js": `/*! MIT */\n${PROGRAM}` },
    { platform: "node", outfile: "out.cjs", minify },
  );
  project.write("user.mjs", 'import { answer } from "./out.cjs";\nconsole.log(answer);');
  expect(project.output("node user.mjs")).toBe("hello 4\n4\n");
});

test("the global name, the target and NODE_ENV are as without the plugin, and styles are minified", async () => {
  const source = `import "./a.css";\n${PROGRAM}export const mode = globalThis.mode ?? process.env.NODE_ENV;`;
  const files = { "main.js": source, "a.css": "a { color: #ff0000 }" };
  const { project } = await build(files, { globalName: "lib", target: "es2017" });
  expect(project.read("out.js")).not.toContain("??");
  expect(project.output(`node -p "$(cat out.js); lib.mode"`)).toBe("hello 4\nproduction\n");
  expect(project.read("out.css")).toBe("a{color:red}\n");
});

test("a file with markers that is imported as text stays that text", async () => {
  const marked = `/* @__INLINE__ */\n${PROGRAM}`;
  const files = { "main.js": 'import text from "./a.mjs";\nprocess.stdout.write(text);', "a.mjs": marked };
  const { project } = await build(files, { loader: { ".mjs": "text" } });
  expect(project.output("node out.js")).toBe(marked);
});

test("a rebuild, and a second build from the same options, give the same file", async () => {
  const project = new Project({ "main.js": PROGRAM });
  const options = optionsFor(project, { footer: { js: "// end" } });
  const context = await esbuild.context(options);
  const outputs = [];
  for (const run of [() => context.rebuild(), () => context.rebuild(), () => esbuild.build(options)]) {
    await run();
    outputs.push(project.read("out.js"));
  }
  await context.dispose();
  expect(outputs[0]).not.toMatch(/function|inline-once/);
  expect(outputs).toEqual(Array(3).fill(outputs[0]));
});

test("a chunk that cannot be parsed is left as it is, with a warning", async () => {
  const source = "const sealed = (value) => value;\n@sealed class A {}\nconsole.log(<A />);";
  const { project, result } = await build({ "main.js": source }, { jsx: "preserve", loader: { ".js": "jsx" } });
  expect(result.warnings).toMatchObject([{ text: expect.stringContaining("This chunk was left as it is") }]);
  expect(project.read("out.js")).toMatch(/^[^\n]*@[^\n]*\n$/);
});

test.each(["module.exports", "exports"])("an ES module that mentions `%s` stays one", async (name) => {
  const source = `function show(kind) { console.log(kind); }
    globalThis.host = () => ${name};
    show(typeof ${name.split(".")[0]});`;
  const files = { "main.js": 'import "./lib.js";', "lib.js": `${source}\nexport {};` };
  const { project } = await build(files, { format: "esm", outfile: "out.mjs" });
  expect(project.read("out.mjs")).not.toMatch(/export\b|function/);
  expect(project.output("node out.mjs")).toBe("undefined\n");
});

test.each([{ minify: false }, { minify: false, minifySyntax: true, minifyWhitespace: true }])(
  "a footer can call, read and write the names of the file, under %j",
  async (more) => {
    const source = `function greet() { return level; }
      var level = 1;
      var title = "shop";
      function once(n) { return Math.abs(n); }
      if (globalThis.auto) console.log(greet(), title, once(globalThis.auto));`;
    const footer = { js: "level = 2; console.log(greet(), title);" };
    const { project } = await build({ "main.js": source }, { ...more, footer, format: "esm", outfile: "out.mjs" });
    expect(project.read("out.mjs")).not.toMatch(/once|debugger/i);
    expect(project.output("node out.mjs")).toBe("2 shop\n");
  },
);

test.each([true, false])("no name is declared that a banner declares, with minify: %s", async (minify) => {
  const source = `function start(n) { const url = Math.abs(n); console.log(url, url); }\nstart(process.argv.length);\nexport {};`;
  const names = ["url", ..."abcdefghijklmnopqrstuvwxyz"];
  const settings = { minify, format: "esm", outfile: "out.mjs", plugins: [inlineOnce({ all: true, measure: false })] };
  // All but those that esbuild itself gives to the top level.
  const plain = await build({ "main.js": source }, { ...settings, plugins: [] });
  const free = names.filter((name) => !plain.project.read("out.mjs").includes(`function ${name}(`));
  const banner = { js: `const ${free.map((name) => `${name} = 0`)};` };
  const { project } = await build({ "main.js": source }, { ...settings, banner });
  expect(project.output("node out.mjs")).toBe("2 2\n");
});

test("the global name stays under tree shaking", async () => {
  const source = "const double = (n) => n * 2;\nexport const answer = (n) => double(n);";
  const { project } = await build({ "main.js": source }, { globalName: "lib", treeShaking: true });
  expect(project.output(`node -p "$(cat out.js); lib.answer(2)"`)).toBe("4\n");
});

test.each([".js", ".jsx"])("JSX that the build preserves is rewritten, in a %s file", async (extension) => {
  const source = "function twice(n) { return n * 2; }\nexport const App = (p) => { log(twice(p.n)); return <b />; };";
  const more = { entryPoints: ["main.jsx"], format: "esm", jsx: "preserve", outfile: `out${extension}` };
  const { project, result } = await build({ "main.jsx": source }, more);
  expect(result.warnings).toEqual([]);
  expect(project.read(`out${extension}`)).toMatch(/log\(\w\.n\*2\).*<b\/>/);
});

const MARKED_SERVER = "/** @inline */ function next(a) { return a + 1; }\nexports.server = next(1);";

test.each([
  ["a file that is absent", "./server.js", {}],
  ["a file with a marker", "./server.js", { "node_modules/dep/server.js": MARKED_SERVER }],
  ["a folder with a marker", "./server", { "node_modules/dep/server/index.js": MARKED_SERVER }],
  ["a package with a marker", "server", { "node_modules/server/index.js": MARKED_SERVER }],
])("%s stays disabled by the browser field", async (_, specifier, files) => {
  const { project } = await build({
    "main.js": 'console.log(require("dep"));',
    "node_modules/dep/package.json": { browser: { [specifier]: false } },
    "node_modules/dep/index.js": `module.exports = require("${specifier}");`,
    ...files,
  });
  expect(project.output("node out.js")).toBe("{}\n");
});

test.each([
  ["build(options)", "warning", 1],
  ["context(options).then((builder) => builder.rebuild().finally(builder.dispose))", "warning", 1],
  ["build(options)", "error", 0],
])(
  "a warning about a finished file is in the result of %s, and at the level %s is printed %d times",
  (call, logLevel, times) => {
    const project = new Project({
      "main.js": "@globalThis.tag class A {}\nconsole.log(A);",
      "run.mjs": `import { build, context } from "esbuild";
      import inlineOnce from "inline-once/esbuild";
      const options = { entryPoints: ["main.js"], outfile: "out.js", logLevel: "${logLevel}", plugins: [inlineOnce()] };
      console.log((await ${call}).warnings.length, "in the result");`,
    });
    const printed = project.install("inline-once", "esbuild").output("node run.mjs 2>&1");
    expect(printed).toContain("1 in the result");
    expect(printed.split("This chunk was left as it is")).toHaveLength(times + 1);
  },
);

test.each(["esm", "iife"])("methods stay where minified %s output has a computed `require`", async (format) => {
  const files = {
    "addon.cjs": "module.exports = (hooks) => console.log(hooks.onBoot());",
    "load.cjs": "module.exports = (name) => require(name);",
    "main.js": `import load from "./load.cjs";
      class Hooks { onBoot() { return "booted"; } }
      load(process.cwd() + "/addon.cjs")(new Hooks());`,
  };
  const js = 'import { createRequire } from "node:module"; const require = createRequire(import.meta.url);';
  const plugins = [inlineOnce({ wholeProgram: true, measure: false })];
  const { project } = await build(files, { format, platform: "node", outfile: "out.mjs", banner: { js }, plugins });
  expect(project.output("node out.mjs")).toBe("booted\n");
});

test.each([
  "/* @__NOINLINE__ */ function depth(n: number) { return new Error().stack.split('\\n').length + n; }",
  "/** @noinline */ const depth = (n: number) =>\n  // frames\n  (new Error().stack.split('\\n').length + n);",
])("a marker holds where names are minified, and leaves no trace: %s", async (declaration) => {
  const source = `${declaration}
    const twice = (n: number) => Math.abs(n) * 2;
    Error.stackTraceLimit = 100;
    const size = depth(twice(process.argv.length));
    console.log("frames", size);`;
  const more = { entryPoints: ["main.ts"], sourcemap: true };
  const { project } = await build({ "main.ts": source }, more);
  const plain = await build({ "main.ts": source }, { ...more, plugins: [] });
  expect(project.output("node out.js")).toBe(plain.project.output("node out.js"));
  const code = project.read("out.js");
  expect(code).toContain("Math.abs(process.argv.length)");
  expect(code).not.toContain("noinline");
  expect(trace(code, project.read("out.js.map"), "Error()")).toMatchObject(positionOf(source, "Error()"));
});

test("under wholeProgram, the one file that is returned without a path keeps the methods of its exports", () => {
  const project = new Project({
    "main.js": 'class Cart { total() { return "total"; } }\nexport const cart = new Cart();',
    "run.mjs": `import { build } from "esbuild";
      import inlineOnce from "inline-once/esbuild";
      const options = { entryPoints: ["main.js"], bundle: true, format: "esm", write: false, logLevel: "error" };
      const { outputFiles } = await build({ ...options, plugins: [inlineOnce({ wholeProgram: true })] });
      console.log((await import("data:text/javascript," + encodeURIComponent(outputFiles[0].text))).cart.total());`,
  });
  expect(project.install("inline-once", "esbuild").output("node run.mjs")).toBe("total\n");
});
