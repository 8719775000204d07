// The bytes of a build depend on its input alone, and a hash or ID that names them changes whenever they do.
import { describe, expect, test } from "@jest/globals";
import { PROGRAM, Project } from "../cli/support.js";
import { projectFor, rebuild } from "./bundlers.js";

const CART = `class Cart { add() { console.log("add"); } refund() { console.log("refunded in full"); } }
const cart = new Cart();
cart.add();
cart.add();
import("./lazy.js").then((lazy) => lazy.go(cart));`;
const lazyCalling = (method) => `export const go = (cart) => cart.${method}();`;

/** Runs a script in a project that has the bundlers, and gives the JSON that it prints. */
function resultOf(script, files) {
  const project = new Project({ "package.json": { type: "module" }, "run.js": script, ...files });
  return JSON.parse(project.install("inline-once", "rollup", "rolldown", "vite", "esbuild").output("node run.js"));
}

describe.each(["rollup", "rolldown"])("%s", (bundler) => {
  const preamble = `import { ${bundler} as bundle } from "${bundler}";
    import inlineOnce from "inline-once/${bundler}";
    const OUTPUT = ${bundler === "rolldown" ? "{ minify: false }" : "{}"};
    const generate = async (input) => (await (await bundle({ logLevel: "silent", ...input })).generate(OUTPUT)).output;`;
  const files = { "main.js": CART, "lazy.js": lazyCalling("add") };

  test("no byte depends on which chunk another plugin holds back, or for how long", () => {
    // Each timer of the plugin's would fire at once.
    const script = `${preamble}
      const { setTimeout: wait } = globalThis;
      globalThis.setTimeout = (callback) => wait(callback);
      const builds = ["none", "main", "lazy"].map(async (held) => {
        const handler = (_, { name }) => (name === held ? new Promise((resolve) => wait(resolve, 100, null)) : null);
        const plugins = [{ name: "slow", renderChunk: { order: "pre", handler } }, inlineOnce({ wholeProgram: true })];
        return (await generate({ input: "main.js", plugins })).map(({ fileName, code }) => fileName + code).join();
      });
      console.log(JSON.stringify(await Promise.all(builds)));`;
    const [first, ...others] = resultOf(script, files);
    expect(first).not.toContain("refunded");
    expect(others).toEqual([first, first]);
  });

  test("the build fails, and does not wait, where an earlier plugin fails on one chunk", () => {
    const script = `${preamble}
      const handler = (_, { name }) => { if (name === "lazy") throw new Error("not this one"); };
      const plugins = [{ name: "broken", renderChunk: { order: "pre", handler } }, inlineOnce()];
      console.log(JSON.stringify(await generate({ input: "main.js", plugins }).catch(String)));`;
    expect(resultOf(script, files)).toContain("not this one");
  });

  test("builds that share a plugin are each rewritten as they would be alone", () => {
    const script = `${preamble}
      const builds = [
        [{ input: "widget.js" }],
        [{ input: "main.js" }],
        [{ input: "pure.js", treeshake: false }],
        [{ input: "pure.js" }],
        [{ input: "main.js", plugins: [{ name: "module-federation" }] }],
      ];
      const run = (pluginOf) => Promise.all(builds.map(async ([input]) => {
        const output = await generate({ ...input, plugins: [input.plugins, pluginOf()] });
        return output.map(({ code }) => code).join();
      }));
      const shared = inlineOnce({ wholeProgram: true });
      console.log(JSON.stringify([await run(() => inlineOnce({ wholeProgram: true })), await run(() => shared)]));`;
    const [alone, together] = resultOf(script, {
      ...files,
      "widget.js": 'export class Widget { open() { return "opened"; } }',
      "pure.js": "const id = /* @__PURE__ */ register();\nfunction log(_) { console.log(1); }\nlog(id);\nexport {};",
    });
    expect(alone.map((code) => /opened|refunded|register/.test(code))).toEqual([true, false, true, false, true]);
    expect(together).toEqual(alone);
  });
});

test("builds of Vite that share a plugin each keep their own root and report", () => {
  const script = `import fs from "node:fs";
    import { build } from "vite";
    import inlineOnce from "inline-once/vite";
    const plugins = [inlineOnce({ reportFile: "report.json" })];
    const lib = (root) => ({ entry: "main.js", formats: ["es"], fileName: root });
    await Promise.all(["a", "b"].map((root) => build({ root, plugins, logLevel: "silent", build: { lib: lib(root) } })));
    const pathsIn = (root) => JSON.parse(fs.readFileSync(root + "/report.json")).files.map(({ path }) => path);
    console.log(JSON.stringify(["a", "b"].map(pathsIn)));`;
  expect(resultOf(script, { "a/main.js": PROGRAM, "b/main.js": PROGRAM })).toEqual([["dist/a.js"], ["dist/b.js"]]);
});

test("two rewrites of a chunk have two debug IDs", () => {
  const id = "01234567-89ab-4def-8123-456789abcdef";
  const main = `globalThis.ids = ["${id}", "sentry-dbid-${id}"];\n${CART}`;
  const project = projectFor("rollup", { "src/main.js": main });
  const [first, second, third] = ["add", "refund", "add"].map((method) => {
    project.write("src/lazy.js", lazyCalling(method));
    return rebuild(project, { plugin: { wholeProgram: true } }).code.match(/\w{8}-\w{4}-4\w{3}-8\w{3}-\w{12}/g);
  });
  expect(first).toEqual([first[0], first[0]]);
  expect(second[0]).not.toBe(first[0]);
  expect(third).toEqual(first);
});

describe("esbuild", () => {
  test("the hash of a file changes with a marker in it, or in a file that it does not import", () => {
    const twice =
      'function twice(n) { console.log("doubling", n); return n * 2; }\nglobalThis.size = twice(Date.now());';
    const project = projectFor("esbuild", {});
    const settings = {
      entryPoints: ["src/main.js", "src/other.js"],
      entryNames: "[name]-[hash]",
      ...{ sourcemap: false, minifySyntax: true, minifyWhitespace: true },
    };
    const marker = "/* @__NOINLINE__ */";
    const [plain, ...marked] = [
      ["", ""],
      [marker, ""],
      ["", marker],
    ].map(([main, other]) => {
      project.write("src/main.js", main + twice);
      project.write("src/other.js", other + twice);
      return rebuild(project, { settings, plugin: { all: true, measure: false } });
    });
    expect(plain.code).not.toContain("twice");
    for (const { code, entry } of marked) {
      expect(code).toContain("function twice");
      expect(entry).not.toBe(plain.entry);
    }
  });

  test.each(["[name]-[hash]", "[hash]/[name]"])("a rebuild leaves as many files named %s as esbuild alone", (names) => {
    const script = `import fs from "node:fs";
      import { context } from "esbuild";
      import inlineOnce from "inline-once/esbuild";
      async function counts(outdir, plugins) {
        const options = { bundle: true, splitting: true, format: "esm", sourcemap: true, chunkNames: "${names}" };
        const builder = await context({ entryPoints: ["main.js"], ...options, outdir, plugins, logLevel: "silent" });
        const found = [];
        for (const lazy of ${JSON.stringify([...["add", "refund", "refund"].map(lazyCalling), "(", lazyCalling("add")])}) {
          fs.writeFileSync("lazy.js", lazy);
          await builder.rebuild().catch(() => {});
          found.push(fs.readdirSync(outdir, { recursive: true }).filter((name) => name.includes(".js")).length);
        }
        await builder.dispose();
        return found;
      }
      console.log(JSON.stringify([await counts("a", []), await counts("b", [inlineOnce({ wholeProgram: true })])]));`;
    const [alone, withPlugin] = resultOf(script, { "main.js": CART });
    expect(withPlugin).toEqual(alone);
  });
});
