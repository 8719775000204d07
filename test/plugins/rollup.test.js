import { expect, test } from "@jest/globals";
import { rolldown } from "rolldown";
import { rollup } from "rollup";
import inlineOnce from "../../dist/plugins/rollup.js";
import { PROGRAM, Project } from "../cli/support.js";
import { build, printedBy } from "./bundlers.js";

test("`@__NOINLINE__` holds for a module from Rollup's cache", async () => {
  const project = new Project({ "main.js": `/* @__NOINLINE__ */\n${PROGRAM}` });
  const strip = { name: "strip", transform: (code) => code.replace("/* @__NOINLINE__ */", "") };
  const options = { input: project.path("main.js"), logLevel: "warn" };
  const { cache } = await rollup({ ...options, plugins: [inlineOnce(), strip] });
  const warm = await rollup({ ...options, plugins: [inlineOnce(), strip], cache });
  expect((await warm.generate({})).output[0].code).toContain("function double(");
});

test("one plugin follows a module from build to build", async () => {
  const project = new Project({ "main.js": PROGRAM });
  const strip = { name: "strip", transform: (code) => code.replace("/* @__NOINLINE__ */", "") };
  const options = { input: project.path("main.js"), logLevel: "warn", plugins: [inlineOnce(), strip] };
  let cache;
  async function codeFor(source) {
    project.write("main.js", source);
    const bundle = await rollup({ ...options, cache });
    ({ cache } = bundle);
    return (await bundle.generate({})).output[0].code;
  }
  const first = await codeFor(PROGRAM);
  expect(first).not.toContain("double");
  expect(await codeFor(PROGRAM.replace("hello", "howdy"))).toBe(first.replace("hello", "howdy"));
  for (let count = 0; count < 2; count++) expect(await codeFor(`/* @__NOINLINE__ */\n${PROGRAM}`)).toContain("double(");
  expect(await codeFor(PROGRAM)).toBe(first);
});

test("outputs that are rendered side by side each get their own chunks", async () => {
  const project = new Project({ "main.js": `${PROGRAM}import("./lazy.js");`, "lazy.js": PROGRAM });
  const bundle = await rollup({ input: project.path("main.js"), logLevel: "warn", plugins: [inlineOnce()] });
  const formats = ["es", "cjs", "es"];
  const results = await Promise.all(formats.map((format, index) => bundle.generate({ format, banner: `// ${index}` })));
  results.forEach(({ output }, index) => {
    expect(output.map(({ code }) => code.split("\n")[0])).toEqual([`// ${index}`, `// ${index}`]);
    for (const { code } of output) expect(code).not.toContain("double");
  });
});

test("Rolldown's footer can use the names of a chunk", () => {
  const source = 'function greet() { return "hi"; }\nif (globalThis.auto) console.log(greet());\nexport {};';
  const settings = { postFooter: "console.log(greet());" };
  expect(printedBy(build("rolldown", { "src/main.js": source }, { settings }))).toBe("hi\n");
});

test("a file that Rolldown loads as text stays that text", () => {
  const marked = `/* @__INLINE__ */\n${PROGRAM}`;
  const files = { "src/main.js": 'import text from "./a.mjs";\nprocess.stdout.write(text);', "src/a.mjs": marked };
  expect(printedBy(build("rolldown", files, { input: { moduleTypes: { ".mjs": "text" } } }))).toBe(marked);
});

test("a file that a later plugin turns into a string stays that text", async () => {
  const marked = `/* @__INLINE__ */\n${PROGRAM}`;
  const project = new Project({ "main.js": 'export { default } from "./sample.js";', "sample.js": marked });
  const transform = (code, id) => (id.endsWith("sample.js") ? `export default ${JSON.stringify(code)};` : null);
  const plugins = [inlineOnce(), { name: "string", transform }];
  const bundle = await rollup({ input: project.path("main.js"), logLevel: "warn", plugins });
  expect((await bundle.generate({})).output[0].code).toContain(JSON.stringify(marked));
});

test("as the plugin of an output, it keeps a pure call where tree shaking is off", () => {
  const project = new Project({
    "main.js": `${PROGRAM}const unused = /* @__PURE__ */ register();`,
    "run.mjs": `import { rollup } from "rollup";
      import inlineOnce from "inline-once/rollup";
      const bundle = await rollup({ input: "main.js", logLevel: "silent", treeshake: false });
      console.log((await bundle.generate({ plugins: [inlineOnce()] })).output[0].code);`,
  });
  const code = project.install("inline-once", "rollup").output("node run.mjs");
  expect(code).not.toContain("double");
  expect(code).toContain("register()");
});

test("an earlier plugin sees the final letters, and the hash covers them", async () => {
  const source = `globalThis.a = (x, y) => x.first.concat(y.second, x.third, y.fourth);
globalThis.b = (y, x) => x.first.concat(y.second, x.third, y.fourth);\nexport {};`;
  const project = new Project({ "main.js": source });
  async function chunkWith(options) {
    let seen;
    const handler = (_, bundle) => void (seen = Object.values(bundle)[0].code);
    const digests = { name: "digests", generateBundle: { order: "pre", handler } };
    const plugins = [digests, inlineOnce(options)];
    const bundle = await rolldown({ input: project.path("main.js"), logLevel: "warn", plugins });
    const settings = { minify: true, entryFileNames: "[hash].js", sourcemapIgnoreList: false };
    const [{ code, fileName }] = (await bundle.generate(settings)).output;
    expect(seen).toBe(code);
    return { code, fileName };
  }
  const [chosen, excluded] = [await chunkWith({}), await chunkWith({ exclude: "main" })];
  expect(chosen.code).not.toBe(excluded.code);
  expect(chosen.fileName).not.toBe(excluded.fileName);
});

test("the names that the minifier is told to reserve stay", async () => {
  const source = `function Refusal() {}
globalThis.texts = (count, t) => [t("one"), t("two"), t("three")].concat(count);
globalThis.sizes = (first, size) => [size("one"), size("two"), size("three")].concat(first);
globalThis.refusals = [Refusal, Refusal];\nexport {};`;
  const input = new Project({ "main.js": source }).path("main.js");
  const bundle = await rolldown({ input, logLevel: "warn", plugins: [inlineOnce()] });
  const minify = { mangle: { reserved: ["t", "Refusal"] } };
  const [{ code }] = (await bundle.generate({ minify, sourcemapIgnoreList: false })).output;
  expect(code.match(/\bt\(.one/g)).toHaveLength(1);
  expect(code).toContain("function Refusal");
});

test("a name at the top level stays where the minifier would keep it", async () => {
  const source = `function make() { return 1; }
const handle = () => make();
globalThis.handlers = [handle];\nexport {};`;
  const input = new Project({ "main.js": source }).path("main.js");
  const bundle = await rolldown({ input, logLevel: "warn", plugins: [inlineOnce({ measure: false })] });
  const minify = { mangle: { toplevel: false }, compress: false };
  const [{ code }] = (await bundle.generate({ minify, sourcemapIgnoreList: false })).output;
  const globals = {};
  new Function("globalThis", code)(globals);
  expect(globals.handlers[0].name).toBe("handle");
});

test("a hash tells whether letters were chosen, which the minifier's settings and a chunk's name decide", async () => {
  const source = `globalThis.a = (x, y) => x.first.concat(y.second, x.third, y.fourth);
globalThis.b = (y, x) => x.first.concat(y.second, x.third, y.fourth);\nexport {};`;
  const entry = new Project({ "main.js": source }).path("main.js");
  async function chunkWith(name, minify) {
    const plugins = [inlineOnce({ exclude: "vendor" })];
    const bundle = await rolldown({ input: { [name]: entry }, logLevel: "warn", plugins });
    return (await bundle.generate({ minify, entryFileNames: "[hash].js", sourcemapIgnoreList: false })).output[0];
  }
  const chosen = await chunkWith("main", true);
  for (const other of [await chunkWith("vendor", true), await chunkWith("main", { mangle: { keepNames: true } })]) {
    expect(other.code).not.toBe(chosen.code);
    expect(other.fileName).not.toBe(chosen.fileName);
  }
});
