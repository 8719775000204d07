import { expect, test } from "@jest/globals";
import { RENDERERS } from "../../dist/report/render.js";
import { NOTHING_TO_INLINE, Project } from "../cli/support.js";
import { HOSTILE, sampleFile, sampleReport } from "./sample.js";

const TWO_FILES = sampleReport([sampleFile("a.js"), sampleFile("lib/b.js", { entries: 12, saving: -3 })]);
const HOSTILE_REPORT = sampleReport([sampleFile(`${HOSTILE}\n.js`, { name: HOSTILE, code: HOSTILE })]);

test("text is a table", () => {
  expect(RENDERERS.text(TWO_FILES)).toBe(`File      Inlined  Raw before  after  gzip before  after  Change
a.js            1       3,000  2,900        1,000    990   -1.0%
lib/b.js       12       3,000  2,900        1,000  1,003  +0.30%
Total          13       6,000  5,800        2,000  1,993  -0.35%
`);
});

test("Markdown has the totals and a table", () => {
  const markdown = RENDERERS.markdown(TWO_FILES);
  expect(markdown).toContain("Inlined 13 functions in 2 files. Size (gzip): 2,000 B → 1,993 B (-0.35%).");
  expect(markdown).toContain("| <code>a.js</code> | 1 | 3,000 | 2,900 | 1,000 | 990 | -1.0% |");
});

test("Markdown of 5,000 files fits into a pull request comment, and shows those that changed most", () => {
  const files = Array.from({ length: 5000 }, (_, index) => sampleFile(`src/${index}.js`, { saving: index % 997 }));
  const markdown = RENDERERS.markdown(sampleReport(files));
  expect(markdown.length).toBeLessThan(65_536);
  expect(markdown).toContain("src/996.js");
  expect(markdown).toContain("Not shown: 4,900 files");
});

test.each(Object.keys(RENDERERS))("%s holds no terminal escape from a name or from source text", (format) => {
  const text = RENDERERS[format](HOSTILE_REPORT);
  expect(text).not.toContain("\u001b");
  expect(text).toContain("\\u001b");
});

test("a name stays in its Markdown cell, as text", () => {
  expect(RENDERERS.markdown(HOSTILE_REPORT)).toContain(
    "| <code>&lt;/script&gt;&lt;img src=x onerror=alert(1)&gt;\\|\\`\\*\\_\\[a\\](b)\\\\u001b\\[31m\\\\u000a.js</code> |",
  );
});

test("JSON gives a name back exactly, and cannot close a script", () => {
  const json = RENDERERS.json(HOSTILE_REPORT);
  expect(JSON.parse(json).files[0].path).toBe(`${HOSTILE}\n.js`);
  expect(json).not.toContain("</script");
});

test("JSON is the same in any folder and for any order of paths", async () => {
  const files = { "src/b.js": NOTHING_TO_INLINE, "src/B.js": "", "lib/a.js": NOTHING_TO_INLINE };
  const [first, second] = [new Project(files), new Project(files)];
  const { stdout } = await first.run("src lib --check --report json");
  expect((await second.run([second.path("lib"), "./src/", "--check", "--report", "json"])).stdout).toBe(stdout);
  expect(JSON.parse(stdout).files.map((file) => file.path)).toEqual(["lib/a.js", "src/B.js", "src/b.js"]);
});

test.each([
  ["size.json", /^\{/],
  ["size.md", /^###/],
  ["reports/size.html", /^<!doctype html>/],
  ["size.txt", /^File/],
])("--report-file %s takes its format from the extension", async (file, start) => {
  const project = new Project({ "src/a.js": NOTHING_TO_INLINE });
  const { stdout, stderr } = await project.run(`src --out dist --report-file ${file}`);
  expect([stdout, stderr]).toEqual(["", expect.stringContaining("Size (gzip): ")]);
  expect(project.read(file)).toMatch(start);
});

test("where code goes to standard output, the report goes to standard error", async () => {
  const { stdout, stderr } = await new Project({ "a.js": NOTHING_TO_INLINE }).run("a.js --report json");
  expect(stdout).toBe(NOTHING_TO_INLINE);
  expect(JSON.parse(stderr).total.files).toBe(1);
});
