// The esbuild plugin works on finished files, so it has to keep all that esbuild's options put there.
import * as esbuild from "esbuild";
import { afterAll, expect, test } from "@jest/globals";
import inlineOnce from "../../dist/plugins/esbuild.js";
import { positionOf, PROGRAM, Project, trace } from "../cli/support.js";

afterAll(() => esbuild.stop());

function optionsFor(project, more) {
  const base = { entryPoints: ["main.js"], outfile: "out.js", bundle: true, minify: true, logLevel: "silent" };
  return { absWorkingDir: project.root, ...base, plugins: [inlineOnce()], ...more };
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
