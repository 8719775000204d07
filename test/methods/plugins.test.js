// `wholeProgram` in the bundler plugins, where the program is all chunks of a build.
import fs from "node:fs";
import { describe, expect, test } from "@jest/globals";
import { Project } from "../cli/support.js";
import { build, BUNDLERS, printedBy, projectFor, rebuild } from "../plugins/bundlers.js";

const plugin = { wholeProgram: true };

const CART = `export class Cart {
  items = [2, 3];
  total() { return this.items.reduce((sum, item) => sum + item); }
  checkout() { return "paid at the lazy till"; }
  refund() { return "the money goes back to where it came from, within two weeks"; }
  /* @noinline */ audit() { return "books are audited"; }
  giftWrap() { return "wrapped as a gift"; }
}`;

/** Two lazy chunks share `Cart`, which so has a chunk of its own. */
const SPLIT = {
  "src/cart.js": CART,
  "src/main.js": `import("./list.js").then(() => import("./till.js"));`,
  "src/list.js": 'import { Cart } from "./cart.js";\nconsole.log(new Cart().total());',
  "src/till.js": 'import { Cart } from "./cart.js";\nconsole.log(new Cart().checkout());',
};

const ALONE = { "src/cart.js": CART, "src/main.js": SPLIT["src/list.js"] };

const EXPORTING = {
  ...ALONE,
  "src/main.js": `import { Cart } from "./cart.js";
    export const handler = () => new Cart().total() + 1;
    export class Till { empty() { return "emptied"; } }`,
};
const IIFE = { format: "iife", name: "Shop" };
/** The settings by which a build says that it is a library. */
const NAMED = {
  vite: IIFE,
  rollup: IIFE,
  rolldown: IIFE,
  esbuild: { format: "iife", globalName: "Shop", splitting: false },
};

function scriptsOf(project) {
  const names = project.list("dist").filter((name) => /\.m?js$/.test(name));
  return new Map(names.map((name) => [name, project.read(`dist/${name}`)]));
}

const codeOf = (project) => [...scriptsOf(project).values()].join("\n");

/** So that webpack does not copy `Cart` into each chunk that needs it. */
const SHARING = { optimization: { minimize: false, realContentHash: false, splitChunks: { minSize: 0 } } };
const isWebpack = (bundler) => /pack$/.test(bundler);

describe.each(Object.keys(BUNDLERS))("%s", (bundler) => {
  test("a chunk keeps what another calls, and its hash follows its content", () => {
    const options = { plugin: { ...plugin, keepMethods: "Cart.gift*" }, settings: isWebpack(bundler) ? SHARING : {} };
    const first = build(bundler, SPLIT, options);
    const { project } = first;
    expect(first.log).toBe("");
    expect(printedBy(first)).toBe("5\npaid at the lazy till\n");
    expect(codeOf(project)).not.toContain("money");
    expect(codeOf(project)).toMatch(/audited[^]*gift/);
    const earlier = scriptsOf(project);

    project.write("src/till.js", SPLIT["src/till.js"].replace("checkout", "refund"));
    expect(printedBy(rebuild(project, options))).toMatch(/^5\nthe money/);
    expect(codeOf(project)).not.toContain("lazy till");
    for (const [name, code] of scriptsOf(project)) {
      expect({ name, code }).toEqual({ name, code: earlier.get(name) ?? code });
      for (const [, map] of code.matchAll(/sourceMappingURL=(.*)/g)) expect(project.has(`dist/${map}`)).toBe(true);
    }
  });

  test("a single chunk loses its methods, and the report says why others stay", () => {
    const built = build(bundler, ALONE, { plugin: { ...plugin, reportFile: "report.json" }, minify: true });
    expect(printedBy(built)).toBe("5\n");
    expect(built.code).not.toMatch(/money|till/);
    const [{ inlined, kept }] = JSON.parse(built.project.read("report.json")).files;
    expect(inlined).toContainEqual(expect.objectContaining({ name: "refund", kind: "method", form: "removed" }));
    expect(kept).toContainEqual(expect.objectContaining({ name: "audit", reason: "noinline" }));
  });

  const input = bundler === "vite" ? { preserveEntrySignatures: "strict" } : {};

  test("a library warns, and keeps its methods", () => {
    const output = { module: true, filename: "main.js", library: { type: "module" } };
    const { log, code } = build(bundler, EXPORTING, {
      plugin,
      input,
      settings: isWebpack(bundler) ? { output } : NAMED[bundler],
    });
    expect(log).toMatch(/All methods are kept, because this is a library build.*\[library\]/);
    expect(code).toContain("money");
  });

  if (!isWebpack(bundler)) {
    test("the exports of an entry are handed outside, and make no library", () => {
      const { log, code } = build(bundler, EXPORTING, { plugin, input });
      expect([log, code.match(/money|emptied/g)]).toEqual(["", ["emptied"]]);
    });
  }

  test("a computed import in a lazy chunk keeps nothing that it is not handed", () => {
    const load = "if (globalThis.extra) import(/* webpackIgnore: true */ /* @vite-ignore */ globalThis.extra);";
    const { log, project } = build(bundler, { ...SPLIT, "src/till.js": SPLIT["src/till.js"] + load }, { plugin });
    expect(log).toBe("");
    expect(codeOf(project)).not.toContain("money");
  });
});

test.each(["rollup", "esbuild", "webpack"])("%s: a prototype that another chunk lists keeps its methods", (bundler) => {
  const till = 'import { Cart } from "./cart.js";\nconsole.log(Object.getOwnPropertyNames(Cart.prototype).length);';
  const settings = isWebpack(bundler) ? SHARING : {};
  expect(printedBy(build(bundler, { ...SPLIT, "src/till.js": till }, { plugin, settings }))).toBe("5\n6\n");
});

test("a chunk with a space in its name is a part of the program", () => {
  const till = 'import { Cart } from "./cart.js";\nconsole.log(Object.getOwnPropertyNames(Cart.prototype).length);';
  const settings = { chunkFileNames: "my [name].js" };
  const built = build("rollup", { ...SPLIT, "src/till.js": till }, { plugin, settings });
  expect(printedBy(built)).toBe("5\n6\n");
});

test("a chunk that is left as it is still finds the methods that it calls", () => {
  const till =
    'import { Cart } from "./cart.js";\nconst unused = /* @__PURE__ */ new Cart().checkout();\nconsole.log(1);';
  const options = { plugin: { ...plugin, exclude: "till" }, input: { treeshake: { moduleSideEffects: true } } };
  const built = build("esbuild", { ...SPLIT, "src/till.js": till.replace("const", "export const") }, options);
  expect(printedBy(built)).toBe("5\n1\n");
  expect(codeOf(built.project)).not.toContain("money");
});

test("an external that is a global may call any method of what it is given", () => {
  const files = {
    ...ALONE,
    "src/main.js": 'import use from "shop"; import { Cart } from "./cart.js"; use(new Cart());',
  };
  const settings = { format: "iife", globals: { shop: "Shop" } };
  expect(build("rollup", files, { plugin, settings, input: { external: ["shop"] } }).code).toContain("money");
  const forWebpack = { externals: { shop: "var Shop" } };
  expect(build("webpack", files, { plugin, settings: forWebpack }).code).toContain("money");
});

test.each([
  ["webpack", 'plugins.push(new webpack.container.ModuleFederationPlugin({ name: "host" }));', "const config"],
  ["rspack", 'plugins.push(new webpack.container.ModuleFederationPluginV1({ name: "host" }));', "const config"],
  ["vite", 'plugins.push({ name: "module-federation-vite" });', "const output"],
])("%s: a federated build warns, and keeps its methods", (bundler, line, before) => {
  const project = projectFor(bundler, ALONE);
  project.write("build.js", project.read("build.js").replace(before, `${line}\n${before}`));
  const { log, code } = rebuild(project, { plugin });
  expect(log).toMatch(/All methods are kept.*\[federated\]/);
  expect(code).toContain("money");
});

test("rspack: the template of a page names a method", () => {
  const project = projectFor("rspack", { ...ALONE, "page.html": '<button onclick="cart.refund()"></button>' });
  const line = 'plugins.push(new webpack.HtmlRspackPlugin({ template: "page.html" }));';
  project.write("build.js", project.read("build.js").replace("const config", `${line}\nconst config`));
  const { code } = rebuild(project, { plugin });
  expect(code).toContain("money");
  expect(code).not.toContain("lazy till");
});

test("vite: a page and a worker name methods, and the worker keeps its own", () => {
  const project = new Project({
    "package.json": { type: "module" },
    "vite.config.js": `import inlineOnce from "inline-once/vite";
      const plugins = () => [inlineOnce({ wholeProgram: true })];
      export default { plugins: plugins(), worker: { plugins } };`,
    "index.html": '<button onclick="cart.refund()"></button><script type="module" src="/main.js"></script>',
    "cart.js": CART,
    "main.js": `import { Cart } from "./cart.js";
      window.cart = new Cart();
      new Worker(new URL("./worker.js", import.meta.url)).onmessage = ({ data }) => window.cart[data]();`,
    "worker.js": `class Clerk { count() { return "counted by the clerk"; } }
      onmessage = ({ data }) => new Clerk()[data]();
      postMessage("checkout");`,
  }).install("inline-once", "vite");
  expect(project.output("node node_modules/vite/bin/vite.js build 2>&1")).toContain("[worker]");
  for (const text of ["money", "lazy till", "clerk"]) expect(codeOf(project)).toContain(text);
  expect(codeOf(project)).not.toContain("gift");
});

test.each([true, false])(
  "esbuild: a rebuild brings back a method that is now called, with write: %s",
  async (write) => {
    const [{ default: inlineOnce }, esbuild] = await Promise.all([
      import("../../dist/plugins/esbuild.js"),
      import("esbuild"),
    ]);
    const project = new Project({ "package.json": { type: "module" }, ...SPLIT });
    const context = await esbuild.context({
      ...{ absWorkingDir: project.root, entryPoints: ["src/main.js"], outdir: "dist", write, logLevel: "silent" },
      ...{ bundle: true, splitting: true, format: "esm", plugins: [inlineOnce(plugin)] },
    });
    const printed = async () => {
      const { outputFiles = [], metafile } = await context.rebuild();
      for (const { path, contents } of outputFiles)
        project.write(path.slice(project.root.length), Buffer.from(contents));
      for (const name of Object.keys(metafile.outputs)) expect(fs.existsSync(project.path(name))).toBe(true);
      return project.output("node dist/main.js");
    };
    try {
      expect(await printed()).toBe("5\npaid at the lazy till\n");
      project.write("src/till.js", SPLIT["src/till.js"].replace("checkout", "refund"));
      expect(await printed()).toMatch(/^5\nthe money/);
      expect(await printed()).toMatch(/^5\nthe money/);
    } finally {
      await context.dispose();
    }
  },
);
