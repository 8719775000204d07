import { describe, expect, test } from "@jest/globals";
import ts from "typescript";
import { splitMapComment } from "../../dist/project/source-maps/map-comment.js";
import { positionOf, PROGRAM, Project, trace } from "../cli/support.js";

const TYPESCRIPT = `type Unused = {\n  at: "all";\n};\n${PROGRAM.replace("(n)", "(n: number)")}`;

/** `lib/a.js` as TypeScript compiles it from `lib/a.ts`. */
function compiledProject(mapOptions) {
  const compilerOptions = { target: "es2022", module: "esnext", ...mapOptions };
  const { outputText, sourceMapText } = ts.transpileModule(TYPESCRIPT, { fileName: "a.ts", compilerOptions });
  return new Project({ "lib/a.js": outputText, ...(sourceMapText && { "lib/a.js.map": sourceMapText }) });
}

const inlineMapOf = (code) => Buffer.from(code.split("base64,").at(-1), "base64").toString();

test("--source-map writes a map beside the file, which leads back to the input", async () => {
  const project = new Project({ "src/a.js": PROGRAM });
  await project.run("src --out build/js --source-map");
  const [code, map] = [project.read("build/js/a.js"), project.read("build/js/a.js.map")];
  expect(code).toMatch(/\n\/\/# sourceMappingURL=a.js.map\n$/);
  expect(trace(code, map, '"hello"')).toEqual({ source: "../../src/a.js", ...positionOf(PROGRAM, '"hello"') });
  expect(JSON.parse(map).sourcesContent).toEqual([PROGRAM]);
});

test("--inline-source-map works in a pipe", async () => {
  const { stdout } = await new Project().run("--inline-source-map", { stdin: PROGRAM });
  expect(trace(stdout, inlineMapOf(stdout), '"hello"')).toMatchObject(positionOf(PROGRAM, '"hello"'));
});

test.each(["--source-map", "--inline-source-map"])("with %s Node shows a throw at its original line", async (flag) => {
  const source = "function fail(n) {\n  console.log(n);\n  throw new Error('no');\n}\n\nfail(1);\n";
  const project = new Project({ "mes src/été #1.mjs": source });
  await project.run(["mes src", "--out", "dist", "--all", flag]);
  expect(project.read("dist/été #1.mjs")).not.toContain("function fail");
  const { stderr } = project.shell("node --enable-source-maps 'dist/été #1.mjs'");
  expect(decodeURIComponent(stderr)).toContain("mes src/été #1.mjs:3:9");
});

test.each([
  ["beside it", { sourceMap: true }],
  ["inline", { inlineSourceMap: true }],
])("an input's own map, %s, is composed", async (_, mapOptions) => {
  const project = compiledProject(mapOptions);
  await project.run("lib --out dist --source-map");
  const code = project.read("dist/a.js");
  expect(code.match(/sourceMappingURL=.*/g)).toEqual(["sourceMappingURL=a.js.map"]);
  const expected = { source: "../lib/a.ts", ...positionOf(TYPESCRIPT, '"hello"') };
  expect(trace(code, project.read("dist/a.js.map"), '"hello"')).toEqual(expected);
});

test("in place, the map is replaced by the composed one", async () => {
  const project = compiledProject({ sourceMap: true });
  await project.run("lib --write --source-map");
  const code = project.read("lib/a.js");
  expect(code).not.toContain("double");
  const expected = { source: "a.ts", ...positionOf(TYPESCRIPT, '"hello"') };
  expect(trace(code, project.read("lib/a.js.map"), '"hello"')).toEqual(expected);
});

test.each([
  ["lib --out dist", "dist", "../lib/a.ts"],
  ["lib/a.js --out dist", "dist", "../lib/a.ts"],
  ["lib --write", "lib", "a.ts"],
  ["lib/*.js --write --no-source-map", "lib", "a.ts"],
])("under `%s` a map keeps its form without a flag", async (args, folder, source) => {
  const expected = { source, ...positionOf(TYPESCRIPT, '"hello"') };
  const [beside, inline] = [compiledProject({ sourceMap: true }), compiledProject({ inlineSourceMap: true })];
  for (const project of [beside, inline])
    expect((await project.run(args)).stderr).toBe("Inlined 1 function in 1 file.\n");
  expect(trace(beside.read(`${folder}/a.js`), beside.read(`${folder}/a.js.map`), '"hello"')).toEqual(expected);
  expect(inline.list(folder)).toEqual(["a.js"]);
  const code = inline.read(`${folder}/a.js`);
  expect(trace(code, inlineMapOf(code), '"hello"')).toEqual(expected);
});

test("a map that moves into the code stays right in its file", async () => {
  const project = compiledProject({ sourceMap: true });
  await project.run("lib --write --inline-source-map");
  expect(inlineMapOf(project.read("lib/a.js"))).toBe(project.read("lib/a.js.map"));
});

test.each(["--no-copy", "--ignore *.map"])("%s keeps a map out of the output", async (flag) => {
  const project = compiledProject({ sourceMap: true });
  await project.run(`lib --out dist ${flag}`);
  expect(project.list("dist")).toEqual(["a.js"]);
});

test("a map that cannot be read is not touched, and neither is its code", async () => {
  const files = { "lib/a.js": `${PROGRAM}//# sourceMappingURL=a.js.map\n`, "lib/a.js.map": "{" };
  const project = new Project(files);
  expect((await project.run("lib --write")).stderr).toContain("Left as it is, since its source map cannot be read");
  expect((await project.run("lib --write --keep-going --define answer=1")).status).toBe(2);
  for (const [name, text] of Object.entries(files)) expect(project.read(name)).toBe(text);
});

test("one map is not written for two files that differ", async () => {
  const project = compiledProject({ sourceMap: true });
  project.write("lib/copy.js", project.read("lib/a.js"));
  expect((await project.run("lib --out dist")).status).toBe(0);
  project.write("lib/copy.js", `run();\n${project.read("lib/a.js")}`);
  expect((await project.run("lib --write")).stderr).toMatch(/^lib\/copy.js: error: .*\[shared-source-map\]/);
});

test("a copied map still finds the sources outside the input", async () => {
  const map = { version: 3, sources: ["../src/a.ts"], names: [], mappings: "AAAA" };
  const project = new Project({ "lib/a.js": "log();\n//# sourceMappingURL=a.js.map\n", "lib/a.js.map": map });
  await project.run("lib --out site/js");
  expect(JSON.parse(project.read("site/js/a.js.map")).sources).toEqual(["../../src/a.ts"]);
});

test("an unchanged file keeps its map", async () => {
  const project = compiledProject({ sourceMap: true });
  await project.run("lib --out dist --marked-only");
  for (const name of ["a.js", "a.js.map"]) expect(project.read(`dist/${name}`)).toBe(project.read(`lib/${name}`));
});

test("a map stays JSON, whatever its mappings and sources hold", async () => {
  const map = { version: 3, sources: ["a.ts"], sourcesContent: ["π \ud800"], names: [], mappings: 'AAAA;"\\\né' };
  const project = new Project({ "lib/a.js": "log();\n//# sourceMappingURL=a.js.map\n", "lib/a.js.map": map });
  await project.run("lib --out dist --source-map");
  expect(JSON.parse(project.read("dist/a.js.map"))).toMatchObject({ ...map, sources: ["../lib/a.ts"] });
});

test.each([
  ["missing", "a.js.map", {}],
  ["damaged", "a.js.map", { "src/a.js.map": "{" }],
  ["no map", "a.js.map", { "src/a.js.map": "[]" }],
  ["remote", "https://example.invalid/a.js.map", {}],
])("an input's map that is %s gives a warning, and a map to the input", async (_, url, files) => {
  const project = new Project({ "src/a.js": `${PROGRAM}//# sourceMappingURL=${url}\n`, ...files });
  const { status, stderr } = await project.run("src --out dist --source-map");
  expect(status).toBe(0);
  expect(stderr).toContain("[bad-source-map]");
  expect(JSON.parse(project.read("dist/a.js.map")).sources).toEqual(["../src/a.js"]);
});

test.each([
  'const a = "\\\n//# sourceMappingURL=a.map";\n',
  "const a = `\n//# sourceMappingURL=a.map\n`;\n",
  "const a = `\n//# sourceMappingURL=a.map`\n",
  "/*\n//# sourceMappingURL=a.map\n// */\n",
])("%j only looks like a map comment", (code) => {
  expect(splitMapComment(code)).toEqual({ code });
});

describe("the fields of an input's map", () => {
  const CHANGED = "function h(x) { return x + 1; }\nexport const f = (y) => h(y);\n";
  const TWO = { version: 3, names: [], sourcesContent: ["one", "two"], mappings: "AAAA;ACAA" };

  async function mapAfter(code, map, prefix = "") {
    const project = new Project({
      "src/a.js": `${code}//# sourceMappingURL=a.js.map\n`,
      "src/a.js.map": prefix + JSON.stringify(map),
    });
    expect((await project.run("src --out out --source-map")).stderr).not.toContain("warning");
    return JSON.parse(project.read("out/a.js.map"));
  }

  describe.each([
    ["rewritten", CHANGED],
    ["unchanged", "export const a = b;\nc();\n"],
  ])("of a file that is %s", (_status, code) => {
    test.each([
      [{ sources: ["webpack://app/./a.js", "webpack://app/../a.js"] }],
      [{ sources: [null, null] }],
      [{ sources: ["/app/a.ts", "https://example.com/a/../b.ts?v=1"] }],
      [{ sources: ["a.vue?vue&type=script", "a.vue#b c"] }, ["../src/a.vue?vue&type=script", "../src/a.vue#b c"]],
      [{ sources: ["a.ts", "b.ts"], sourceRoot: "/source" }, ["/source/a.ts", "/source/b.ts"]],
      [{ sources: ["a.ts", "100%.ts"], sourceRoot: "../lib/" }, ["../lib/a.ts", "../lib/100%25.ts"]],
    ])("%j", async (fields, expected = fields.sources) => {
      const map = { ...TWO, ...fields, x_google_ignoreList: [1] };
      for (const form of [map, { version: 3, sections: [{ offset: { line: 0, column: 0 }, map }] }]) {
        const { sources, sourcesContent, ignoreList } = await mapAfter(code, form);
        const byContent = Object.fromEntries(sourcesContent.map((content, index) => [content, sources[index]]));
        expect(byContent).toEqual({ one: expected[0], two: expected[1] });
        expect(ignoreList.map((index) => sourcesContent[index])).toEqual(["two"]);
      }
    });

    test("debugId, behind a guard against script inclusion", async () => {
      const map = await mapAfter(code, { ...TWO, sources: ["a.ts", "b.ts"], debugId: "id" }, ")]}'\r\n");
      expect(map.debugId).toBe("id");
    });
  });

  test("an extension survives where the positions do", async () => {
    const map = { ...TWO, sources: ["a.ts", "b.ts"], x_notes: [1, 2] };
    expect((await mapAfter("a();\n", map)).x_notes).toEqual([1, 2]);
    expect((await mapAfter(CHANGED, map)).x_notes).toBeUndefined();
  });
});
