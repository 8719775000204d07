import vm from "node:vm";
import { expect, test } from "@jest/globals";
import { PROGRAM, Project } from "../cli/support.js";
import { build } from "./bundlers.js";

const CONFIG =
  'import inlineOnce from "inline-once/vite";\nexport default { plugins: [inlineOnce({ all: true })], base: "./" };';

function site(files) {
  const page = '<script type="module" src="/main.js"></script>';
  const project = new Project({
    "package.json": { type: "module" },
    "vite.config.js": CONFIG,
    "index.html": page,
    ...files,
  });
  return project.install("inline-once", "vite");
}

test("a lazy chunk still brings its styles, and an asset is found", () => {
  const project = site({
    "main.js": `import logo from "./logo.svg?no-inline";
      const open = () => import("./dialog.js");
      document.body.onclick = () => open(console.log("at " + logo));`,
    "logo.svg": "<svg></svg>",
    "dialog.js": 'import "./dialog.css";\nconsole.log("open");',
    "dialog.css": "dialog { color: red; }",
  });
  project.output("node node_modules/vite/bin/vite.js build");
  const assets = project.list("dist/assets");
  const code = project.read(`dist/assets/${assets.find((name) => name.startsWith("index-"))}`);
  for (const name of assets.filter((each) => /\.(css|svg)$/.test(each))) expect(code).toContain(name);
  expect(assets).toHaveLength(4);
  expect(code).toMatch(/import\([^)]*\),__vite__mapDeps\(\[0,1\]\)/);
  expect(code).not.toContain("__VITE_");
});

test("the development server is left alone", () => {
  const project = site({
    "main.js": `/* @__INLINE__ */\n${PROGRAM}`,
    "serve.js": `import { createServer } from "vite";
      const server = await createServer({ server: { middlewareMode: true, ws: false } });
      console.log((await server.transformRequest("/main.js")).code);
      await server.close();`,
  });
  expect(project.output("node serve.js")).toContain("function double(n)");
});

test.each(["terser", "esbuild"])("it runs before the minifier %s", (minify) => {
  const { project, entry, code } = build("vite", { "src/main.js": PROGRAM }, { minify });
  expect(code).not.toMatch(/function|answer/);
  expect(project.output(`node ${entry}`)).toBe("hello 4\n");
});

// Vite up to 8.0 gives each import the marker that comes next in the text.
test("no import comes between another import and its marker", () => {
  const project = site({
    "main.js": `function next(page) { console.log(page.title); return import("./second.js"); }
      const size = (n) => Math.abs(n);
      import("./first.js").then((page) => next(page));
      console.log(size(innerWidth));`,
    "first.js": 'import "./first.css";\nexport const title = document.title;',
    "first.css": "h1 { color: red; }",
    "second.js": 'console.log("second");',
    "vite.config.js": `import fs from "node:fs";
      import inlineOnce from "inline-once/vite";
      const renderChunk = (code, { isEntry }) => void (isEntry && fs.writeFileSync("chunk.txt", code));
      export default { plugins: [inlineOnce({ all: true, measure: false }), { name: "spy", enforce: "post", renderChunk }] };`,
  });
  project.output("node node_modules/vite/bin/vite.js build");
  const chunk = project.read("chunk.txt");
  expect(chunk.match(/import\(|__VITE_PRELOAD__/g).join(" ")).toBe("import( __VITE_PRELOAD__ import( __VITE_PRELOAD__");
  expect(chunk).toContain("Math.abs(innerWidth)");
});

test.each(["iife", "umd"])("the helpers of a library stay inside its %s wrapper", (format) => {
  const project = site({
    "main.js": "const base = () => globalThis.base;\nexport default { ...base(), size: 1 };",
    "vite.config.js": `import inlineOnce from "inline-once/vite";
      const lib = { entry: "main.js", name: "Lib", formats: ["${format}"], fileName: () => "lib.js" };
      export default { plugins: [inlineOnce({ all: true, measure: false })], build: { lib, minify: false } };`,
  });
  project.output("node node_modules/vite/bin/vite.js build");
  const code = project.read("dist/lib.js");
  expect(code).toMatch(format === "iife" ? /^var Lib = \(?function\(\) \{/ : /\}\)\(this, ?\(?function\(\) \{/);
  expect(code).not.toContain("base()");
  const page = {};
  vm.runInNewContext(code, page);
  expect(page).toEqual({ Lib: { size: 1 } });
});

test("a library in two formats gets one line and one report", () => {
  const project = site({
    "main.js": PROGRAM,
    "vite.config.js": `import inlineOnce from "inline-once/vite";
      const lib = { entry: "main.js", formats: ["es", "cjs"], fileName: "lib" };
      export default { plugins: [inlineOnce({ reportFile: "report.json" })], build: { lib } };`,
  });
  expect(project.output("node node_modules/vite/bin/vite.js build").match(/Inlined.*/g)).toEqual([
    expect.stringContaining("2 files"),
  ]);
  expect(JSON.parse(project.read("report.json")).files.map(({ path }) => path)).toEqual([
    "dist/lib.cjs",
    "dist/lib.js",
  ]);
});

test("one report covers all environments, though each has a plugin of its own", () => {
  const project = site({
    "main.js": PROGRAM,
    "vite.config.js": `import inlineOnce from "inline-once/vite";
      const client = { build: { outDir: "dist/client" } };
      const ssr = { build: { outDir: "dist/server", rolldownOptions: { input: "main.js" } } };
      export default { plugins: [inlineOnce({ reportFile: "report.json" })], builder: {}, environments: { client, ssr } };`,
  });
  project.output("node node_modules/vite/bin/vite.js build");
  const { files } = JSON.parse(project.read("report.json"));
  expect(files.map(({ path }) => path.split("/")[1])).toEqual(["client", "server"]);
});
