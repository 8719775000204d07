// `--check --bundle`, in a process of its own, which finds only the bundlers that it is given.
import { gzip } from "pako";
import { describe, expect, test } from "@jest/globals";
import { Project } from "../cli/support.js";

const LIBRARY = {
  "package.json": { name: "library", type: "module", peerDependencies: { peer: "*" } },
  "src/index.js": `import { readFileSync } from "node:fs";
import { join } from "path";
import { render } from "peer/client";
import { pad } from "dependency";
import { describe } from "./describe.js";
/** ${"A long comment. ".repeat(50)} */
export function show(name) {
  if (process.env.NODE_ENV !== "production") console.warn("only while developing");
  const file = readFileSync(join(name, "a"));
  describe(file);
  render(pad(name), file);
}
`,
  "src/describe.js":
    "\nexport function describe(file) {\n  if (!file) throw new Error(file);\n  console.log(file.length, file.name);\n}\n",
  "src/other.js": 'import "./style.css";\nimport logo from "./logo.png";\nexport default logo;\n',
  "src/style.css": "a { color: red }",
  "src/logo.png": "\0",
  "node_modules/dependency/index.js":
    'export function pad(text) { return text.padEnd(9, "dependency"); }\nexport const unused = () => 1;',
};

const OWN_BUILD = {
  esbuild: `import { build } from "esbuild";
await build({ entryPoints: ["src/index.js"], outfile: "own.js", bundle: true, minify: true, format: "esm", external: ["node:fs", "path", "peer"] });`,
  rolldown: `import { build } from "rolldown";
await build({ input: "src/index.js", external: ["node:fs", "path", "peer/client"], output: { file: "own.js", minify: true } });`,
};

const run = (project, args) => project.shell(`inline-once ${args}`, { env: { NODE_PATH: "" } });
const CHECK = "--check --bundle --entry src/index.js";

describe.each(["esbuild", "rolldown"])("with %s", (bundler) => {
  const library = (files) => new Project({ ...LIBRARY, ...files }).install(bundler);

  test("the first load leaves out what is imported later, and --platform chooses the builds of packages", () => {
    const project = library({
      "src/index.js": 'import "dual";\nimport("./lazy.js");',
      "src/lazy.js": `console.log("${"lazy".repeat(500)}");`,
      "node_modules/dual/package.json": { name: "dual", exports: { node: "./node.js", default: "./web.js" } },
      "node_modules/dual/node.js": `console.log("${"node".repeat(100)}");`,
      "node_modules/dual/web.js": "console.log(1);",
    });
    const reportOf = (flags) =>
      JSON.parse(run(project, `${CHECK} --compression none --max-first-load 400 --report json ${flags}`).stdout);
    const [web, node] = [reportOf(""), reportOf("--platform node")];
    expect(web.total.after.raw).toBeGreaterThan(2000);
    expect([web.budgets[0].over > 0, node.budgets[0].over > 0]).toEqual([false, true]);
    expect(node.packages.find(({ name }) => name === "dual").after.raw).toBeGreaterThan(350);
  });

  test("a file that it cannot bundle points to the plugin", () => {
    const project = library({ "src/index.js": 'import "./App.vue";', "src/App.vue": "<template><p></template>" });
    expect(run(project, CHECK)).toMatchObject({ status: 2, stderr: expect.stringContaining("inline-once/vite") });
  });

  test("the size before is that of the bundler's own build, and decisions are placed in the sources", () => {
    const project = library({ "build.js": OWN_BUILD[bundler] });
    project.output("node build.js");
    const own = project.read("own.js");
    expect(own).toContain("dependency");
    expect(own).not.toContain("developing");

    const report = JSON.parse(run(project, `${CHECK} --entry src/other.js --report json`).stdout);
    const [index, other] = report.files;
    expect([report.bundler, index.path, other.path]).toEqual([bundler, "src/index.js", "src/other.js"]);
    expect(index.before).toEqual({ raw: own.length, compressed: gzip(own, { level: 9 }).length });
    expect(index.after.raw).toBeLessThan(index.before.raw);
    expect(index.inlined).toContainEqual(
      expect.objectContaining({ name: "describe", file: "src/describe.js", line: 2 }),
    );
  });

  test("the size after has the letters that a plugin would choose", () => {
    const orders = ["w, x, y, z", "z, y, x, w", "x, z, w, y", "y, w, z, x"];
    const body = "w.first.concat(x.second, y.third, z.fourth)";
    const source = orders.map((order, index) => `globalThis.join${index} = (${order}) => ${body};`).join("\n");
    const project = library({ "src/index.js": source });
    const gainWith = (flags) => {
      const [{ before, after }] = JSON.parse(run(project, `${CHECK} --report json ${flags}`).stdout).files;
      return before.compressed - after.compressed;
    };
    expect(gainWith("")).toBeGreaterThan(0);
    expect(gainWith("--keep-names")).toBe(0);
  });

  test("what cannot be bundled is an error with its place", () => {
    const { status, stderr } = run(
      library({ "src/describe.js": '\nexport { describe } from "not-installed";' }),
      CHECK,
    );
    expect([status, stderr]).toEqual([
      2,
      expect.stringMatching(/^src\/describe.js:2:\d+: error: Could not resolve .not-installed/),
    ]);
  });
});

test("budgets, baselines and every report work on it, also from the settings", () => {
  const project = new Project({ ...LIBRARY, "inline-once.config.json": { bundle: true, entry: "src/index.js" } });
  project.install("esbuild", "terser");
  for (const format of ["text", "markdown", "html"]) {
    const { status, stdout } = run(project, `--max-size 10 --report ${format}`);
    expect([status, stdout]).toEqual([1, expect.stringContaining("Over budget by")]);
    expect(stdout).toContain("bundled by esbuild, minified by esbuild, gzip");
    expect(stdout).not.toContain("source text");
  }
  expect(run(project, "--minifier terser").stdout).toContain("bundled by esbuild, minified by terser");
  run(project, "--report-file base.json");
  expect(run(project, "--baseline base.json --max-growth 0").status).toBe(0);
  project.write("node_modules/dependency/index.js", `export const pad = (text) => text + "${[...Array(50).keys()]}";`);
  expect(run(project, "--baseline base.json --max-growth 1%").status).toBe(1);
  expect(run(project, "src --out dist").status).toBe(0);
});

test("a baseline that was measured the other way is an error that says so", () => {
  const project = new Project(LIBRARY).install("esbuild");
  run(project, `${CHECK} --report-file bundle.json`);
  run(project, "src --check --minifier esbuild --report-file files.json");
  expect(run(project, `${CHECK} --baseline files.json`).stderr).toContain(
    "measured without --bundle, but this run with it",
  );
  expect(run(project, "src --minifier esbuild --baseline bundle.json").stderr).toContain(
    "with --bundle, but this run without it",
  );
});

test.each([
  [CHECK, [], "neither is installed"],
  [`${CHECK} --bundler rolldown`, ["esbuild"], "npm install --save-dev rolldown"],
  ["src --check --bundler esbuild", ["esbuild"], "--bundle needs to know where to start"],
  [`${CHECK} --report-file src/describe.js`, ["esbuild"], "is named like code"],
  ["src --check --bundle", ["esbuild"], "--entry src/index.js"],
  ["--bundle --entry none.js", ["esbuild"], "none.js: error: This entry is no file"],
  ["src/index.js --bundle --out dist", ["esbuild"], "cannot be combined with --out"],
])("`%s` is an error", (args, installed, message) => {
  const result = run(new Project(LIBRARY).install(...installed), args);
  expect(result).toMatchObject({ status: 2, stderr: expect.stringContaining(message) });
});

test("the chunks of a bundle are linked, so that a member which no chunk uses does not count", () => {
  const sizesWith = (spare) => {
    const project = new Project({
      "src/index.js": 'import { tools } from "./tools.js";\nconsole.log(tools.list);\nimport("./lazy.js");',
      "src/lazy.js": 'import { tools } from "./tools.js";\nconsole.log(tools.list);',
      "src/tools.js": `export const tools = { list: [], spare: () => "${spare}" };`,
    });
    return JSON.parse(run(project.install("rolldown"), `${CHECK} --report json`).stdout).files[0];
  };
  const [short, long] = [sizesWith("unused"), sizesWith("unused".repeat(50))];
  expect(long.before.raw).toBeGreaterThan(short.before.raw);
  expect(long.after.raw).toBe(short.after.raw);
});
