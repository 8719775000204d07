// What a run says, and what it leaves unsaid.
import { expect, test } from "@jest/globals";
import { NOTHING_TO_INLINE, PROGRAM, Project } from "./support.js";

test("the table lists changed files, largest change first, and sums up the rest", async () => {
  const padded = PROGRAM.replace("n * 2;", `n * 2;${" ".repeat(50)}`);
  const files = {
    "src/a.js": PROGRAM,
    "src/b.js": NOTHING_TO_INLINE,
    "src/c.js": padded,
    "src/d.js": NOTHING_TO_INLINE,
  };
  const { stdout } = await new Project(files).run("src --check --compression none");
  expect(stdout.match(/^.+?(?= {2})/gm)).toEqual(["File", "src/c.js", "src/a.js", "2 unchanged files", "Total"]);
  expect(stdout).toMatch(new RegExp(`unchanged files +0 +${2 * NOTHING_TO_INLINE.length} `));
});

test.each(["", "--quiet", "--report text --quiet", "--report-file size.txt", "--diff"])(
  "a verdict is printed once: %s",
  async (flags) => {
    const { status, stdout, stderr } = await new Project({ "a.js": PROGRAM }).run(`a.js --max-size 1 ${flags}`);
    expect([status, (stdout + stderr).match(/Over budget/g).length]).toEqual([1, 1]);
  },
);

test.each(["> size.txt", "> /dev/null", "> size.txt 2>&1; cat size.txt"])(
  "the log has the verdict when the report is redirected: %s",
  (redirection) => {
    const { stdout, stderr } = new Project({ "a.js": PROGRAM }).shell(`inline-once a.js --max-size 1 ${redirection}`);
    expect((stdout + stderr).match(/Over budget/g)).toHaveLength(1);
  },
);

test.each(["text", "markdown", "html"])("the %s report says that it measures source text", async (format) => {
  const { stdout } = await new Project({ "a.js": PROGRAM }).run(`a.js --check --report ${format}`);
  expect(stdout).toMatch(/source text, comments included.*--bundle.*--minifier/);
});

test.each([
  [["src/a.js", "src/a.test.js", "src/b.spec.ts"], true],
  [["src/a.js", "src/__tests__/a.js", "src/test/b.js"], true],
  [["src/a.js", "src/latest.js", "src/a.test.js"], false],
  [["src/test/a.js", "src/test/b.js"], false],
])("most changes in %j are in test files: %s", async (names, expected) => {
  const { stderr } = await new Project(Object.fromEntries(names.map((name) => [name, PROGRAM]))).run("src --out dist");
  expect(/test files.*--ignore/.test(stderr)).toBe(expected);
});

const PAGE = '<script type="module" src="/assets/index-1a2b.js"></script>';

test.each([
  [{ "dist/index.html": PAGE, "dist/assets/index-1a2b.js": "" }, true],
  [{ "dist/index.html": PAGE, "dist/assets/index-1a2b.js": "", "src/index.html": "" }, true],
  [{ "dist/index.html": "<p>", "dist/left-over.js": "", "src/index.html": "<p>" }, false],
  [{ "dist/index.html": PAGE, "dist/a.js": "" }, false],
  [{ "dist/assets/index-1a2b.js": "" }, false],
])("--out holds a bundler's site in %j: %s", async (files, expected) => {
  const { status, stderr } = await new Project({ "src/a.js": PROGRAM, ...files }).run("src --out dist");
  expect([status, /^dist: warning: .*\[out-holds-site\]/.test(stderr)]).toEqual([0, expected]);
});

test("the counts of the HTML report agree with its headline, and a long common folder is named once", async () => {
  const folder = "packages/storefront/src";
  const user = 'import { LIMIT } from "./limit.js";\nconsole.log(LIMIT);\n';
  const project = new Project({
    [`${folder}/limit.js`]: "export const LIMIT = 5;\n",
    [`${folder}/a.js`]: user,
    [`${folder}/b.js`]: user,
  });
  const { stdout } = await project.run(`${folder} --check --report html --entry ${folder}/a.js --entry ${folder}/b.js`);
  expect(stdout).toContain("Inlined 0 functions and 1 variable in 3 files.");
  expect(stdout).toContain("Decisions (1 inlined, 0 kept)");
  expect(stdout).toContain("<td>Total</td><td>1</td>");
  expect(stdout.match(/(?<=class="count">)\d+/g)).toEqual(["1"]);
  expect(stdout).toContain("<i>b.js:2:13</i>");
  expect(stdout.split(folder)).toHaveLength(2);
});

test.each([
  ["a();", true, /^\nInlined/],
  ["a();\n", true, /^Inlined/],
  ["a();", false, /^Inlined/],
])("the summary does not run into %j (terminal: %s)", async (code, isTTY, summary) => {
  const result = await new Project({ "a.js": code }).run("a.js", { isTTY });
  expect(result).toMatchObject({ stdout: code, stderr: expect.stringMatching(summary) });
});
