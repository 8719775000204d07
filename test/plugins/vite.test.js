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
