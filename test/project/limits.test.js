// Large input, and runs that go wrong.
import fs from "node:fs";
import { describe, expect, test } from "@jest/globals";
import { MAX_FILE_BYTES } from "../../dist/project/input/read-code.js";
import { BIN, NOTHING_TO_INLINE, PROGRAM, Project } from "../cli/support.js";

const SMALL_HEAP = { env: { NODE_OPTIONS: "--max-old-space-size=512" } };
const padded = (code, bytes) => `${code}// ${"x".repeat(bytes)}\n`;

describe("depth", () => {
  test.each([
    ["a sum of 3,000 terms", `console.log(${Array(3000).fill("answer").join(" + ")});`, "12000"],
    [
      "an else if chain of 3,000 links",
      Array.from({ length: 3000 }, (_, n) => `if (answer === ${3000 - n}) console.log(${n});`).join("\nelse "),
      "2996",
    ],
  ])("%s is rewritten", (_, code, printed) => {
    const project = new Project({ "a.mjs": PROGRAM + code });
    project.output("inline-once a.mjs --write");
    expect(project.read("a.mjs")).not.toContain("double");
    expect(project.output("node a.mjs")).toBe(`hello 4\n${printed}\n`);
  });

  test("what overflows the main thread's stack is done in a worker", () => {
    const project = new Project({ "a.mjs": `${PROGRAM}export default ${"[".repeat(5000)}${"]".repeat(5000)};` });
    expect(project.output("inline-once a.mjs")).not.toContain("double");
  });

  test("nesting past the limit is refused in those words", () => {
    const project = new Project({ "a.js": `x = ${"[".repeat(200_000)}${"]".repeat(200_000)};` });
    const { status, stderr } = project.shell("inline-once a.js", SMALL_HEAP);
    expect(status).toBe(2);
    expect(stderr).toMatch(/^a.js:1:\d+: error: .*nested too deeply.*limit.*\[too-deep\]/);
  });

  test.each(
    [
      ["a.ts", `x = ${"[".repeat(200_000)}${"]".repeat(200_000)};`],
      ["b.ts", `x = ${Array(400_000).fill("a").join(" + ")};`],
      ["c.ts", `if (a) b();${" else if (a) b();".repeat(200_000)}`],
      ["d.ts", `type X = ${"Map<A, ".repeat(200_000)}B${">".repeat(200_000)};`],
      ["e.jsx", `x = ${"<b>so, ".repeat(200_000)}${"</b>".repeat(200_000)};`],
    ].map(([name, code]) => ({ name, code })),
  )("so is nesting that would overflow the native parser, in $name", ({ name, code }) => {
    const { status, stderr } = new Project({ [name]: code }).shell(`inline-once ${name}`, SMALL_HEAP);
    expect([status, stderr]).toEqual([2, expect.stringMatching(/^.*nested too deeply.*\[too-deep\]/)]);
  });

  test("TypeScript that only looks deep is rewritten", () => {
    const project = new Project({ "a.mts": `${PROGRAM}export const text = "${"(".repeat(200_000)}";` });
    expect(project.output("inline-once a.mts")).not.toContain("double");
  });
});

describe("size", () => {
  test.each(["inline-once a.js", "cat a.js | inline-once"])("`%s` refuses a file past the limit", (command) => {
    const project = new Project({ "a.js": "" });
    fs.truncateSync(project.path("a.js"), MAX_FILE_BYTES + 1);
    const { status, stderr } = project.shell(command, SMALL_HEAP);
    expect(status).toBe(2);
    expect(stderr).toContain("This file is too large: the limit is 32 MiB.");
  });

  test("a file that exhausts the heap is an error, not a crash", () => {
    const project = new Project({ "a.js": "a(b,c);".repeat(250_000) });
    const { status, stderr } = project.shell("inline-once a.js", { env: { NODE_OPTIONS: "--max-old-space-size=48" } });
    expect(status).toBe(2);
    expect(stderr).toMatch(/^a.js: error: This file is too large for the memory that Node has/);
  });

  test("10,000 files need neither many open files nor much memory", () => {
    const project = new Project();
    for (let n = 0; n < 10_000; n++) project.write(`src/${n % 100}/${n}.js`, n % 10 ? NOTHING_TO_INLINE : PROGRAM);
    const { status, stderr } = project.shell("ulimit -n 64; inline-once src --out dist", SMALL_HEAP);
    expect([status, stderr]).toEqual([0, "Inlined 1,000 functions in 1,000 of 10,000 files.\n"]);
    expect(project.list("dist")).toHaveLength(10_000);
  });

  test("output beyond what is held in memory arrives whole", async () => {
    const names = ["a", "b", "c"];
    const project = new Project();
    for (const name of names) project.write(`src/${name}.js`, `${padded(PROGRAM, 9e6)}// ${name}\n`);
    project.output("inline-once src --out dist --jobs 1");
    const start = project.read("dist/a.js").slice(0, -"a\n".length);
    expect(start.length).toBeGreaterThan(9e6);
    expect(start.includes("double")).toBe(false);
    expect(names.filter((name) => project.read(`dist/${name}.js`) === `${start}${name}\n`)).toEqual(names);
  });
});

describe("a run that goes wrong", () => {
  const FILES = {
    "src/a.js": padded(PROGRAM, 4000),
    "src/b.js": padded(PROGRAM, 3000),
    "src/c.js": padded(PROGRAM, 1),
  };
  const contentsOf = (project) =>
    Object.fromEntries(project.list("src").map((name) => [`src/${name}`, project.read(`src/${name}`)]));

  /** Runs --write, and lets `mishap` happen at the second call of a function of `fs`. */
  function writeWith(call, mishap, files = FILES, flags = "") {
    const project = new Project({
      ...files,
      "mishap.cjs": `const fs = require("node:fs"), real = fs.${call};
        let calls = 0;
        fs.${call} = (file, data, ...rest) => { if (++calls === 2) { ${mishap} } return real(file, data, ...rest); };`,
    });
    return { project, ...project.shell(`node -r ./mishap.cjs "${BIN}" src --write ${flags}; exit $?`) };
  }

  test("killed in the middle of a file, it damages no source, and the next run tidies up", async () => {
    const { project, status } = writeWith(
      "writeFileSync",
      "real(file, data.subarray(0, 9)); process.kill(process.pid, 9);",
    );
    expect(status).toBe(128 + 9);
    expect(contentsOf(project)).toMatchObject(FILES);
    await project.run("src --write");
    expect(project.list("src")).toEqual(["a.js", "b.js", "c.js"]);
  });

  test("killed between two files, it leaves no importer without its export", () => {
    const files = {
      "src/limit.mjs": padded("export const LIMIT = 5;\n", 4000),
      "src/main.mjs": 'import { LIMIT } from "./limit.mjs";\nconsole.log(LIMIT);\n',
    };
    const { project, status } = writeWith("renameSync", "process.kill(process.pid, 9);", files, "--entry src/main.mjs");
    expect(status).toBe(128 + 9);
    expect(project.output("node src/main.mjs")).toBe("5\n");
  });

  test("Ctrl-C lets it finish replacing the files", () => {
    const { project, status } = writeWith("renameSync", 'process.kill(process.pid, "SIGINT");');
    expect(status).toBe(128 + 2);
    expect(Object.values(contentsOf(project)).map((text) => text.includes("double"))).toEqual([false, false, false]);
  });

  test("a full disk changes nothing", () => {
    const full = 'throw Object.assign(new Error("ENOSPC: no space left on device, write"), { code: "ENOSPC" });';
    const { project, status, stderr } = writeWith("writeFileSync", `real(file, data.subarray(0, 9)); ${full}`);
    expect([status, stderr]).toEqual([2, expect.stringContaining("Cannot write this file: no space left on device.")]);
    expect(contentsOf(project)).toEqual(FILES);
  });

  test("a write that the system cuts short leaves no output folder", () => {
    const project = new Project(FILES);
    const { status, stderr } = project.shell("ulimit -f 2; inline-once src --out dist/js");
    expect([status, stderr]).toEqual([2, expect.stringContaining("Cannot write this file: file too large.")]);
    expect(project.has("dist")).toBe(false);
  });

  test("standard output that the system cuts short is an error", () => {
    const { status, stderr } = new Project(FILES).shell("ulimit -f 2; inline-once src/a.js > a.js");
    expect([status, stderr]).toEqual([2, expect.stringContaining("Cannot write to standard output")]);
  });

  test("a closed pipe ends quietly", () => {
    const project = new Project({ "a.js": padded(NOTHING_TO_INLINE, 1e6) });
    const result = project.shell("set -o pipefail; inline-once a.js | head -c 6");
    expect(result).toEqual({ status: 0, stdout: "export", stderr: "" });
  });
});
