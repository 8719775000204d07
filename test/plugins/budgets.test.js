// Budgets hold for the files that a build writes.
import { describe, expect, test } from "@jest/globals";
import { gzip } from "pako";
import { BUNDLERS, projectFor, rebuild } from "./bundlers.js";

const words = (count) => JSON.stringify(Array.from({ length: count }, (_, at) => (at * 7919).toString(36)));
const FILES = {
  "src/main.js": `function checkout(count) { return ["total", Math.max(count, 1) * 450].join(":"); }
console.log(checkout(process.argv.length));
import(/* webpackChunkName: "lazy" */ "./lazy.js");
export {};`,
  "src/lazy.js": `console.log(${words(100)});\nexport {};`,
  "node_modules/heavy/package.json": { name: "heavy", version: "1.0.0", type: "module" },
  "node_modules/heavy/index.js": `export const table = ${words(300)};`,
};

describe.each(Object.keys(BUNDLERS))("%s", (bundler) => {
  test("maxSize and maxFirstLoad hold to the byte, and a baseline names what grew", () => {
    const project = projectFor(bundler, FILES);
    const run = (plugin) => rebuild(project, { plugin, minify: true });
    const { entry } = run({ reportFile: "size.json" });
    const gzipped = (file) => gzip(project.read(file).replace(/\/\/# sourceMappingURL=.*\n?/, ""), { level: 9 }).length;
    const files = project.list("dist").flatMap((name) => (name.endsWith(".js") ? `dist/${name}` : []));
    const [maxSize, maxFirstLoad] = [files.reduce((sum, file) => sum + gzipped(file), 0), gzipped(entry)];
    const baseline = project.read("size.json");
    expect(JSON.parse(baseline).total.after.compressed).toBe(maxSize);

    const compared = { baseline: "size.json", reportFile: "size.json", maxGrowth: 0 };
    expect(
      run({ maxSize, maxFirstLoad, baseline: "size.json", maxGrowth: 0 }).log.match(/Within budget by 0 B/g),
    ).toHaveLength(3);
    expect(() => run({ maxSize: maxSize - 1, maxFirstLoad: maxFirstLoad - 1 })).toThrow(
      /Over budget by 1 B: the total is .* and maxSize allows[^]*Over budget by 1 B: the first load of dist\/main/,
    );

    project.write(
      "src/lazy.js",
      `import { table } from "../node_modules/heavy/index.js";\nconsole.log(table, ${words(90)});`,
    );
    expect(() => run(compared)).toThrow(/maxGrowth allows 0 B[^]*Grown, before compression: heavy \+[\d,]+ B \(new\)/);
    expect(project.read("size.json")).toBe(baseline);
    run({ baseline: "size.json", reportFile: "next.json" });
    const { changes } = JSON.parse(project.read("next.json")).baseline;
    expect(new Set(changes.map(({ change }) => change))).toEqual(new Set(["grown"]));
  });
});

test.each([
  [{ maxSize: "big" }, 'maxSize "big" is not a size'],
  [{ maxGrowth: "1%" }, "maxGrowth needs baseline"],
  [{ baseline: "none.json" }, 'Make a new one with a build that has reportFile: "none.json"'],
])("%j fails the build", (plugin, message) => {
  expect(() => rebuild(projectFor("rolldown", FILES), { plugin })).toThrow(message);
});
