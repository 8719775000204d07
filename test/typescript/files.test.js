import { execFileSync } from "node:child_process";
import fs from "node:fs";
import { fileURLToPath } from "node:url";
import { expect, test } from "@jest/globals";
import { buildSync } from "esbuild";
import { inline } from "../../dist/index.js";
import { Project } from "../cli/support.js";

const ONCE = "function double(n: number): number {\n  return n * 2;\n}\nexport const four = double(2);\n";

test("every kind of TypeScript source is rewritten, and declaration and component files are copied", async () => {
  const copied = { "src/a.d.ts": "export declare function f(): void;\n", "src/b.vue": "<template />\n" };
  const rewritten = ["src/c.ts", "src/d.mts", "src/e.cts", "src/f.tsx"];
  const project = new Project({ ...copied, ...Object.fromEntries(rewritten.map((name) => [name, ONCE])) });
  expect((await project.run("src --out dist")).status).toBe(0);
  for (const [name, text] of Object.entries(copied)) expect(project.read(name.replace("src", "dist"))).toBe(text);
  for (const name of rewritten) expect(project.read(name.replace("src", "dist"))).not.toContain("double");
});

test("JSX is read in a .js file", () => {
  const source = "const label = (item) => `#${item.n}`;\nexport const Item = (props) => <li>{label(props)}</li>;\n";
  expect(inline(source, { filename: "item.js" }).code).toBe(
    "export const Item = (props) => <li>{`#${props.n}`}</li>;\n",
  );
});

test("an import that has lost its use to a constant keeps one, so that the compiler does not drop it", () => {
  const source = 'import { trace } from "./trace";\nconst DEBUG = false;\nif (DEBUG) trace();\n';
  expect(inline(source, { filename: "main.ts", all: true }).code).toContain("trace()");
});

test("a variable does not come to hide the function that elements are compiled to", () => {
  const source = `import { h } from "preact";
function size() { const h = measure(); log(h, h); }
export function Box() { size(); return <div />; }`;
  expect(inline(source, { filename: "box.jsx", all: true }).code).toContain("const h$1 = measure()");
});

test.each([
  ["// @flow\nfunction f(n: ?number) {}", "a.js", /Flow annotations.*--keep-going/],
  ["function f(n: number) {}", "a.js", /Flow or TypeScript.*--keep-going/],
  ["@sealed class A {}", "a.js", /decorator.*--keep-going/],
  ["const a = <b>c</b>;", "a.ts", /\.tsx.*--keep-going/],
])("%j in %s gets a hint at the cause", (source, filename, hint) => {
  expect(() => inline(source, { filename })).toThrow(
    expect.objectContaining({ code: "syntax", hint: expect.stringMatching(hint) }),
  );
});

test("the React example renders the same HTML before and after", async () => {
  const example = new URL("../../examples/react/src/", import.meta.url);
  const project = new Project(
    Object.fromEntries(
      fs.readdirSync(example).map((name) => [`src/${name}`, fs.readFileSync(new URL(name, example), "utf8")]),
    ),
  );
  expect((await project.run("src --out dist")).status).toBe(0);
  const render = (folder) => {
    const { outputFiles } = buildSync({
      entryPoints: [project.path(`${folder}/main.tsx`)],
      nodePaths: [fileURLToPath(new URL("../../node_modules", import.meta.url))],
      ...{ bundle: true, write: false, platform: "node", jsx: "automatic" },
    });
    return execFileSync(process.execPath, { input: outputFiles[0].text, encoding: "utf8" });
  };
  expect(render("src")).toContain("$7.50");
  expect(render("dist")).toBe(render("src"));
  expect(project.read("dist/cart.tsx")).not.toContain("formatPrice");
});
