import { expect, test } from "@jest/globals";
import { rollup } from "rollup";
import { Batch } from "../../dist/plugins/rollup/batch.js";
import inlineOnce from "../../dist/bundle/rollup.js";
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

test("a batch waits for all its items, but not for ever", async () => {
  const describe = async (items) => items.map((item) => `${item} of ${items}`);
  const together = new Batch(describe);
  expect(await Promise.all([together.add("a", 2), together.add("b", 2)])).toEqual(["a of a,b", "b of a,b"]);
  const inTurn = new Batch(describe);
  expect([await inTurn.add("a", 2), await inTurn.add("b", 2)]).toEqual(["a of a", "b of b"]);
});
