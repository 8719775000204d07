// A build either has its defines in every chunk, or fails.
import { describe, expect, test } from "@jest/globals";
import { build, BUNDLERS, printedBy, projectFor, rebuild } from "./bundlers.js";

const plugin = { define: { DEBUG: "false" } };

/** The bundlers pass a decorator on, and the inliner cannot read one. */
const unreadable = (flag) => `@globalThis.tag class Cart {}\nconsole.log(Cart, ${flag});\nexport {};`;

describe.each(Object.keys(BUNDLERS).filter((bundler) => !bundler.endsWith("pack")))("%s", (bundler) => {
  test("a chunk that cannot be rewritten fails the build only where it reads a define", () => {
    const project = projectFor(bundler, { "src/main.js": unreadable("DEBUG_LEVEL") });
    expect(rebuild(project, { plugin }).log).toContain("This chunk was left as it is");
    project.write("src/main.js", unreadable("DEBUG"));
    expect(() => rebuild(project, { plugin })).toThrow("The `define` option cannot be applied");
    if (bundler === "esbuild") expect(project.list("dist")).toEqual([]);
  });
});

describe.each(["webpack", "rspack"])("%s", (bundler) => {
  const files = { "src/main.js": "console.log(DEBUG);" };

  test("defines reach a child compiler, and the hash of its file", () => {
    const child = `plugins.push({ apply(compiler) {
      compiler.hooks.make.tapAsync("child", (compilation, done) => {
        const child = compilation.createChildCompiler("child", { filename: "worker-[chunkhash].js" }, []);
        new webpack.EntryPlugin(compiler.context, "./src/worker.js", { name: "worker" }).apply(child);
        child.runAsChild((error) => done(error));
      });
    } });
    const config = {`;
    const script = BUNDLERS[bundler].script.replace("const config = {", child);
    const project = projectFor(bundler, { ...files, "src/worker.js": "console.log(DEBUG);", "build.js": script });
    const names = ["false", "true"].map((DEBUG) => {
      rebuild(project, { plugin: { define: { DEBUG } } });
      const name = project.list("dist").find((each) => /^worker.*js$/.test(each));
      expect(project.output(`node dist/${name}`)).toBe(`${DEBUG}\n`);
      return name;
    });
    expect(names[0]).not.toBe(names[1]);
  });

  test("defines reach a chunk with any extension", () => {
    const settings = { output: { module: true, filename: "main.bundlejs" } };
    expect(build(bundler, files, { plugin, settings }).code).toContain("console.log(false)");
  });

  test("a devtool that puts code in strings fails the build", () => {
    expect(() => build(bundler, files, { plugin, settings: { devtool: "eval" } })).toThrow("puts the code of modules");
  });
});

test.each([
  ["that has no plugin of its own", "[]", "false"],
  ["after those of its own plugin", '[inlineOnce({ define: { DEBUG: "1" } })]', "1"],
])("defines reach a worker of Vite %s", (_, workerPlugins, printed) => {
  const script = BUNDLERS.vite.script.replace("logLevel:", `worker: { plugins: () => ${workerPlugins} }, logLevel:`);
  const files = {
    "src/main.js": 'new Worker(new URL("./worker.js", import.meta.url));',
    "src/worker.js": "console.log(DEBUG);",
    "build.js": script,
  };
  const { project } = build("vite", files, { plugin, minify: true });
  const name = project.list("dist").find((each) => /worker.*js$/.test(each));
  expect(printedBy({ project, entry: `dist/${name}` })).toBe(`${printed}\n`);
});
