// A file that may be loaded in more than one way gets only what is right in each.
import { runInNewContext } from "node:vm";
import { expect, test } from "@jest/globals";
import { inline } from "../../dist/index.js";
import { Project } from "../cli/support.js";

const PADDING = `\n/* ${[...Array(50).keys()]} */`;

test.each([
  ["index.html", '<script src="js/a.js"></script>', true],
  ["index.html", "<template><SCRIPT data-x='>' src='/js/&#97;.js?v=1'></SCRIPT></template>", true],
  ["../views/home.twig", `<script src="{{ asset('js/a.js') }}"></script>`, true],
  ["index.html", '<textarea><script src="js/a.js"></script></textarea>', false],
  ["index.html", '<script src="other/a.js"></script>', false],
])("with %s as %s, the functions of a file with `require` are globals: %s", async (page, html, areGlobals) => {
  const code = 'function title() { return "Notes"; }\nrequire("electron").send(title());\n';
  const project = new Project({
    "package.json": {},
    [`site/${page}`]: html,
    "site/js/a.js": code,
    "site/other/a.js": "",
  });
  await project.run("site --out out");
  const globals = { require: () => ({ send() {} }) };
  runInNewContext(project.read("out/js/a.js"), globals);
  expect("title" in globals).toBe(areGlobals);
});

test("a top-level `await (…)` is not rewritten as a call, unless the file is said to be a script", () => {
  const source = "{\n  const api = { load() { return this; } };\n  const key = 2;\n  await (api.load)(key);\n}\n";
  expect(inline(source, { all: true }).code).toBe(source);
  for (const sourceType of ["script", "module"])
    expect(inline(source, { all: true, sourceType }).code).not.toBe(source);
});

const BLOCK_FUNCTION = `function e() { return "outer"; }
function render(rows) { if (rows) { function e() { return "inner"; } rows.map(e), rows.map(e); } return e(); }
console.log(render([1]), render());`;
const AWAIT = "const api = { load: async () => ({ port: 1 }) };\nconsole.log((await (0, api.load)()).port);";

function minified(code, files, flags = "") {
  const project = new Project({ "package.json": { type: "module" }, "dist/a.js": code + PADDING, ...files });
  const { stderr } = project
    .install("esbuild")
    .shell(`inline-once dist --write --minify --no-keep-names ${flags}`, { env: { NODE_PATH: "" } });
  return { project, stderr, isMinified: !project.read("dist/a.js").includes(PADDING) };
}

test.each([
  [BLOCK_FUNCTION, "outer outer\n"],
  [AWAIT, "1\n"],
])("the minifier gets %j only when it is known how that is loaded", (code, printed) => {
  expect(minified(code)).toMatchObject({ isMinified: false, stderr: expect.stringContaining("--source-type module") });
  const page = { "dist/index.html": '<script type="module" src="a.js"></script>' };
  for (const { project, isMinified } of [minified(code, page), minified(code, {}, "--source-type module")]) {
    expect([isMinified, project.output("node dist/a.js")]).toEqual([true, printed]);
  }
});

test("a function in a block is minified where the readings agree, or a page loads it as a classic script", () => {
  expect(minified(BLOCK_FUNCTION.replace("return e();", "")).isMinified).toBe(true);
  const { project, isMinified } = minified(BLOCK_FUNCTION.replace(", render()", ""), {
    "dist/index.html": '<script src="a.js"></script>',
  });
  expect([isMinified, project.output("node --input-type=commonjs < dist/a.js")]).toEqual([true, "inner\n"]);
});
