import path from "node:path";
import { describe, expect, test } from "@jest/globals";
import { positionOf, PROGRAM, trace } from "../cli/support.js";
import { build, printedBy, projectFor, rebuild } from "./bundlers.js";

const MARKED = "/** @inline */\nfunction square(n) { return n * n; }\nconsole.log(square(3));\n";

describe.each(["webpack", "rspack"])("%s", (bundler) => {
  test("a file that is imported as an asset or as text keeps its bytes", () => {
    const assets = {
      "clip.ts": Buffer.from([0x47, 0x40, 0xff, 0xff, 0xb0, 0xc1]),
      "latin.js": Buffer.from('alert("caf\xe9")', "latin1"),
      "marked.js": Buffer.from(`\uFEFF${MARKED}`),
    };
    const files = {
      "src/main.js": `${Object.keys(assets)
        .map((name, index) => `import url${index} from "./${name}?url";`)
        .join("\n")}
        import source from "./marked.js?source";
        import loaded from "raw-loader!./plain.js";
        console.log([url0, url1, url2].length, JSON.stringify([source.trim(), loaded]));`,
      "src/plain.js": MARKED,
      "node_modules/raw-loader/package.json": {},
      "node_modules/raw-loader/index.js": "module.exports = (text) => `export default ${JSON.stringify(text)}`;",
      ...Object.fromEntries(Object.entries(assets).map(([name, bytes]) => [`src/${name}`, bytes])),
    };
    const rules = [
      { resourceQuery: "?url", type: "asset/resource", generator: { filename: "[name][ext]" } },
      { resourceQuery: "?source", type: "asset/source" },
    ];
    const result = build(bundler, files, { settings: { module: { rules } } });
    for (const [name, bytes] of Object.entries(assets))
      expect(result.project.read(`dist/${name}`, null)).toEqual(bytes);
    expect(printedBy(result)).toBe(`3 ${JSON.stringify([MARKED.trim(), MARKED])}\n`);
  });

  test("markers hold for a module from the persistent cache, and new options reach it", () => {
    const project = projectFor(bundler, {
      "strip.cjs": `module.exports = (code) => {
        require("fs").appendFileSync("loads.txt", "x");
        return code.replace(/\\/\\*.*?\\*\\//g, "");
      };`,
      "src/main.js": `/* @__NOINLINE__ */
        function locate() { return new Error().stack; }
        /* hot */ function twice(n) { return [n, n].join(); }
        console.log(locate().includes("at locate"), twice(1), twice(2));
        export {};`,
    });
    const directory = project.path("cache");
    const cache =
      bundler === "webpack"
        ? { type: "filesystem", cacheDirectory: directory }
        : { type: "persistent", storage: { type: "filesystem", directory } };
    const settings = {
      cache,
      module: { rules: [{ include: project.path("src"), loader: project.path("strip.cjs") }] },
    };
    const [cold, warm] = [rebuild(project, { settings }), rebuild(project, { settings })];
    expect(project.read("loads.txt")).toBe("x");
    expect(warm.code).toBe(cold.code);
    expect(printedBy(warm)).toBe("true 1,1 2,2\n");
    expect(rebuild(project, { settings, plugin: { comment: "hot" } }).code).not.toContain("twice");
  });

  test("the hash of a chunk allows for the `@inline` of a type in another", () => {
    const project = projectFor(bundler, { "src/main.js": MARKED, "src/other.js": MARKED });
    const settings = {
      entry: { main: "./src/main.js", other: "./src/other.js" },
      output: { module: true, filename: "[name]-[contenthash].js" },
    };
    const { entry } = rebuild(project, { settings });
    project.write("src/other.js", `${MARKED}console.log(1);`);
    expect(rebuild(project, { settings }).entry).toBe(entry);
    project.write("src/other.js", MARKED.replace("\n", "\n\n"));
    expect(rebuild(project, { settings }).entry).not.toBe(entry);
  });

  test.each(["js/./main.js", "js/../main one.js", "main.js?v=1"])("the map of a file called %s holds", (filename) => {
    const source = `/* @__NOINLINE__ */\nfunction fail() { throw new RangeError(globalThis.why); }\nglobalThis.fail = fail;\n${PROGRAM}`;
    const project = projectFor(bundler, { "src/main.js": source });
    const settings = { output: { module: true, filename } };
    project.output('node build.js "$BUILD"', {
      env: { BUILD: JSON.stringify({ plugin: {}, minify: true, settings }) },
    });
    const file = path.join("dist", filename.replace("?v=1", ""));
    const origin = trace(project.read(file), project.read(`${file}.map`), "globalThis.fail");
    expect(origin).toMatchObject({
      source: expect.stringContaining("src/main.js"),
      ...positionOf(source, "globalThis.fail"),
    });
  });
});
