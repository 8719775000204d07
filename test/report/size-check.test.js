import { brotliCompressSync } from "node:zlib";
import { gzip } from "pako";
import { describe, expect, test } from "@jest/globals";
import { NOTHING_TO_INLINE, PROGRAM, Project } from "../cli/support.js";

/** Code with nothing to inline, of exactly this many bytes. */
const codeOf = (bytes) => `${"//".padEnd(bytes - 1, "x")}\n`;
const CHECK = "src --check --compression none";

test.each([
  ["", gzip(NOTHING_TO_INLINE, { level: 9 }).length],
  ["--compression brotli", brotliCompressSync(NOTHING_TO_INLINE).length],
  ["--compression none", NOTHING_TO_INLINE.length],
])("--check %s measures each file and the total, and writes nothing", async (flag, compressed) => {
  const project = new Project({ "src/a.js": NOTHING_TO_INLINE, "src/b.js": NOTHING_TO_INLINE, "src/c.css": "" });
  const { files, total } = JSON.parse((await project.run(`src --check --out dist --report json ${flag}`)).stdout);
  const raw = NOTHING_TO_INLINE.length;
  expect(files.map((file) => file.before)).toEqual(Array(2).fill({ raw, compressed }));
  expect(total.after).toEqual({ raw: 2 * raw, compressed: 2 * compressed });
  expect(project.has("dist")).toBe(false);
});

test("--max-size holds to the byte, and says by how much it is exceeded", async () => {
  const project = new Project({ "src/a.js": codeOf(600), "src/b.js": codeOf(400) });
  expect((await project.run(`${CHECK} --max-size 1kB`)).status).toBe(0);
  expect(await project.run(`${CHECK} --max-size 999 --quiet`)).toEqual({
    status: 1,
    stdout: "",
    stderr: "inline-once: error: Over budget by 1 B: the total is 1,000 B, and --max-size allows 999 B.\n",
  });
});

test("over budget, the report is still written", async () => {
  const project = new Project({ "src/a.js": codeOf(600) });
  expect((await project.run(`${CHECK} --max-size 500 --report-file size.md`)).status).toBe(1);
  expect(project.read("size.md")).toContain("**Over budget by 100 B");
});

test.each([
  ["src --max-size 1kB --ignore *.js", "no JavaScript files to hold to the budget"],
  ["src --max-size 1,500kB", "ambiguous"],
  ["src --max-growth 1%", "--max-growth needs --baseline"],
  ["src --baseline none.json", "none.json cannot be read"],
  ["src --check --report-file src/a.js", "would overwrite the code"],
  ["src --check --report-file src", "is a folder"],
])("`%s` is an error", async (args, message) => {
  const result = await new Project({ "src/a.js": codeOf(600) }).run(args);
  expect(result).toEqual({ status: 2, stdout: "", stderr: expect.stringContaining(message) });
});

test("a check that passes only by a rewrite gives the size of the files as they stand", async () => {
  const project = new Project({ "src/a.js": PROGRAM });
  const verdict = async (flags) => (await project.run(`src --compression none ${flags}`)).stdout;
  const caveat = `As the files stand, the total is ${PROGRAM.length} B, which is over budget.`;
  expect(await verdict(`--check --max-size ${PROGRAM.length - 1}`)).toContain(caveat);
  expect(await verdict(`--check --max-size ${PROGRAM.length}`)).not.toContain("stand");
  expect(await verdict(`--out dist --max-size ${PROGRAM.length - 1}`)).not.toContain("stand");
});

test.each([
  ["", "src/main.js", 300],
  ["--entry src/lazy.js --no-cross-module", "src/lazy.js", 1200],
])("--max-first-load %s holds an entry with its static imports", async (flags, entry, actual) => {
  const file = (code, bytes) => code + codeOf(bytes - code.length);
  const project = new Project({
    "src/main.js": file('import "./shared.js"; import("./lazy.js");', 100),
    "src/shared.js": file("run();", 200),
    "src/lazy.js": file('import "./shared.js";', 1000),
  });
  const { status, stdout } = await project.run(`${CHECK} --max-first-load 299 --report json ${flags}`.trim());
  expect(JSON.parse(stdout).budgets).toEqual([
    { option: "maxFirstLoad", limit: 299, actual, over: actual - 299, entry },
  ]);
  expect(status).toBe(1);
});

test.each([
  ["index-B_x-9aQz.js", "index-Cq3-mk_d.js"],
  ["BxY19aQz.js", "-q3Amk_d.js"],
  ["main.3f2a9c1b7e0d44aa.chunk.js", "main.0c91d7e2aa34b1f0.chunk.js"],
  ["3f2a9c/main.js", "77b0e1/main.js"],
])("a baseline matches %s with %s, also one without packages", async (was, now) => {
  const files = [was, "settings.js"].map((name) => ({ path: `src/${name}`, after: { compressed: 100 } }));
  const stored = { version: 1, compression: "none", total: { after: { compressed: 200 } }, files };
  const project = new Project({ "old.json": stored, [`src/${now}`]: codeOf(120), "src/products.js": codeOf(100) });
  const { baseline } = JSON.parse((await project.run(`${CHECK} --baseline old.json --report json`)).stdout);
  expect(Object.fromEntries(baseline.changes.map(({ path, change }) => [path, change]))).toEqual({
    [`src/${now}`]: "grown",
    "src/products.js": "new",
    "src/settings.js": "gone",
  });
  expect(baseline.packages).toEqual([]);
});

describe("against a baseline", () => {
  async function grownProject() {
    const project = new Project({
      "src/grown.js": codeOf(500),
      "src/same.js": codeOf(400),
      "src/gone.js": codeOf(100),
    });
    await project.run(`${CHECK} --report-file old.json`);
    project.output("mv src/gone.js src/new.js");
    project.write("src/grown.js", codeOf(520));
    return project;
  }

  test("files that are new, gone or grown are listed", async () => {
    const { status, stdout } = await (await grownProject()).run(`${CHECK} --baseline old.json`);
    expect(status).toBe(0);
    expect(stdout).toContain(`Against the baseline: 1,000 B → 1,020 B (+20 B, +2.0%).

File          Change  Baseline  Now  Difference
src/gone.js     gone       100           -100 B
src/grown.js   grown       500  520       +20 B
src/new.js       new            100      +100 B
`);
  });

  test.each([
    ["2%", 0, "Within budget by 0 B"],
    ["1%", 1, "Over budget by 10 B"],
    ["20B", 0, "Within budget by 0 B"],
    ["19B", 1, "Over budget by 1 B"],
  ])("--max-growth %s exits %d", async (growth, status, verdict) => {
    const result = await (await grownProject()).run(`${CHECK} --baseline old.json --max-growth ${growth}`);
    expect(result).toMatchObject({ status, stdout: expect.stringContaining(verdict) });
  });

  test("one that PowerShell saved as UTF-16 is read", async () => {
    const project = await grownProject();
    project.write("old.json", Buffer.from(`\ufeff${project.read("old.json")}`, "utf16le"));
    expect((await project.run(`${CHECK} --baseline old.json --max-growth 1%`)).status).toBe(1);
  });

  test.each([
    ["cut short", (text) => text.slice(0, 200), "is damaged"],
    ["edited", (text) => text.replaceAll(": 400", ": 4000"), "its total is not the sum of its files"],
    ["something else", () => "{}", "is not a JSON report of inline-once"],
    ["of another version", (text) => text.replace('"version": 1', '"version": 9'), "has version 9"],
    ["of another compression", (text) => text.replace('"none"', '"gzip"'), "was measured with --compression gzip"],
    ["of another minifier", (text) => text.replace('"minifier": null', '"minifier": "swc"'), "--minifier swc"],
  ])("one that is %s is an error", async (_, damage, message) => {
    const project = await grownProject();
    project.write("old.json", damage(project.read("old.json")));
    const result = await project.run(`${CHECK} --baseline old.json --max-growth 50%`);
    expect(result).toEqual({ status: 2, stdout: "", stderr: expect.stringContaining(message) });
  });
});
