// A plugin never makes a chunk larger.
import { gzip } from "pako";
import { describe, expect, test } from "@jest/globals";
import { printedBy, projectFor, rebuild } from "./bundlers.js";

/** The functions are alike, and so compress well. Under `all`, each takes in the numbers of its call, and no longer is. */
const GROWS = `${["a", "b", "c", "d", "e", "f", "g", "h"]
  .map(
    (name, index) => `function scan_${name}(list, size, step) {
  for (let index = 0; index < size; index += step) if (list[index] > size * ${index + 2}) return;
  console.log(list.length * size + step, size - step);
}
globalThis.${name} = function (x, y, z) {
  scan_${name}(process.argv, ${index * 37 + 2}, ${index * 53 + 11});
  return [x, y, z];
};
`,
  )
  .join("")}export {};\n`;

const SHRINKS = `import { label } from "./label.js";
console.log(label(process.argv.length, "items"));
`;
const LABEL = `export function label(count, unit) {
  return [Math.max(count, 1), unit].join(" ");
}
`;

const gzipOf = ({ code }) => gzip(code, { level: 9 }).length;

describe.each([
  ["vite", true],
  ["vite", "esbuild"],
  ["vite", "terser"],
  ["rolldown", true],
  ["rolldown", false],
  ["esbuild", true],
])("%s with minify: %s", (bundler, minify) => {
  test("keeps a chunk that the rewrite would enlarge, unless `measure` is false", () => {
    const project = projectFor(bundler, { "src/main.js": GROWS });
    const plain = rebuild(project, { minify, plugin: false });
    const withoutMapName = ({ code }) => code.replace(/sourceMappingURL=.*/, "");
    expect(withoutMapName(rebuild(project, { minify, plugin: { all: true } }))).toBe(withoutMapName(plain));
    const unmeasured = rebuild(project, { minify, plugin: { all: true, measure: false } });
    expect(gzipOf(unmeasured)).toBeGreaterThan(gzipOf(plain));
    expect(unmeasured.lines[0]).not.toMatch(/Saved|Added/);
  });
});

test.each(["vite", "rolldown", "esbuild"])("%s applies markers and defines to a chunk that is kept", (bundler) => {
  const project = projectFor(bundler, {
    "src/main.js": `import { __INLINE__tag } from "./tag.js";\n${GROWS}console.log(LEVEL, __INLINE__tag(process.title), __INLINE__tag(LEVEL));`,
    "src/tag.js": "export const __INLINE__tag = (text) => typeof text;",
  });
  const result = rebuild(project, { plugin: { all: true, define: { LEVEL: "3" } } });
  expect(result.code).toContain("function scan_a(");
  expect(result.code).not.toContain("__INLINE__tag");
  expect(printedBy(result)).toBe("3 string number\n");
});

test.each([
  ["vite", true, "es"],
  ["vite", "esbuild", "es"],
  ["vite", "terser", "es"],
  ["rolldown", true, "es"],
  ["rolldown", true, "cjs"],
  ["rolldown", true, "iife"],
  ["rolldown", { mangle: false, codegen: { removeWhitespace: false } }, "es"],
  ["esbuild", true, "esm"],
])("%s with minify: %j and format %s measures the very file that it ships", (bundler, minify, format) => {
  const project = projectFor(bundler, { "src/main.js": SHRINKS, "src/label.js": LABEL });
  const options = { minify, settings: { format, sourcemap: false } };
  const shipped = (plugin) => rebuild(project, { ...options, plugin }).code;
  const [before, after] = [shipped(false), shipped({ reportFile: "report.json" })];
  // Where white space stays, Rolldown heads modules with comments, which do not count as saved.
  const lengthOf = (code) => code.replace(/^\/\/ .*\n/gm, "").length;
  const saving = lengthOf(before) - lengthOf(after);
  expect(saving).toBeGreaterThan(0);
  expect(JSON.parse(project.read("report.json")).total).toMatchObject({
    before: { raw: after.length + saving },
    after: { raw: after.length },
  });
});

describe.each(["vite", "rolldown", "esbuild", "webpack", "rspack"])("%s, after the minifier", (bundler) => {
  /** The functions are alike, but the minifier names the parameters of each in their order. */
  const ALIKE = ["a, b, c", "c, a, b", "b, c, a", "c, b, a", "a, c, b", "b, a, c"]
    .map(
      (parameters, index) =>
        `globalThis.pick${index} = (${parameters}) => a.first + b.second.concat(c.third, a.fourth, b.fifth) + c.sixth;\n`,
    )
    .join("");
  const USE = `const part = { first: 1, second: "2", third: 3, fourth: 4, fifth: 5, sixth: 6 };
console.log(pick1(part, { ...part, first: 0 }, { ...part, fifth: 0 }));\n`;

  test("chooses letters that compress better, unless names are kept", () => {
    const project = projectFor(bundler, { "src/main.js": ALIKE + USE });
    const [kept, chosen] = [{ keepNames: true }, {}].map((plugin) => rebuild(project, { minify: true, plugin }));
    const bodiesIn = ({ code }) => new Set(code.match(/\w\.first\+.*?\.sixth/g));
    expect(bodiesIn(kept).size).toBe(6);
    expect(bodiesIn(chosen).size).toBe(1);
    expect(gzipOf(chosen)).toBeLessThan(gzipOf(kept));
    expect(printedBy(chosen)).toBe("023406\n");
  });
});
