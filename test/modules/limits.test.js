import { expect, test } from "@jest/globals";
import { inlineProject } from "../../dist/index.js";
import { componentsOf } from "../../dist/modules/graph/components.js";
import { BIN, PROGRAM, Project } from "../cli/support.js";

test("a chain or a ring of imports may be longer than the stack is deep", () => {
  const vertices = Array.from({ length: 100_000 }, (_, index) => index);
  const chain = componentsOf(vertices, (vertex) => (vertex + 1 < vertices.length ? [vertex + 1] : []));
  expect([chain.length, chain[0], chain.at(-1)]).toEqual([100_000, [99_999], [0]]);
  expect(componentsOf(vertices, (vertex) => [(vertex + 1) % vertices.length])).toHaveLength(1);
});

test("files whose trees would not fit in the heap together are linked", () => {
  const project = new Project();
  // The tree of such a file takes about a megabyte.
  const ballast = `export const table = [${"[x],".repeat(2_500)}];`;
  for (let n = 0; n < 100; n++) {
    const own = n === 0 ? "export const N = 0;" : `import { N as M } from "./${n - 1}.mjs"; export const N = M + 1;`;
    project.write(`src/${n}.mjs`, `${own}\n${ballast}`);
  }
  project.output("inline-once src --out dist", { env: { NODE_OPTIONS: "--max-old-space-size=64" } });
  expect(project.read("dist/99.mjs")).toContain("export const N = 99;");
});

test("one file is rewritten without loading the resolver", () => {
  const project = new Project({
    "src/a.mjs": PROGRAM,
    "src/b.mjs": PROGRAM,
    "spy.cjs": 'process.on("exit", () => console.log(Object.keys(require.cache).join().includes("enhanced-resolve")));',
  });
  const loadsResolver = (input) => project.output(`node --require ./spy.cjs "${BIN}" ${input} --out dist`);
  expect([loadsResolver("src/a.mjs"), loadsResolver("src")]).toEqual(["false\n", "true\n"]);
});

test("a file that is in no cycle and has nothing to take is visited once", async () => {
  const stepOf = (n) =>
    `import { step${n + 1} } from "./m${n + 1}.mjs"; export const step${n} = async () => [step${n + 1}, step${n + 1}];`;
  const project = new Project({
    "m0.mjs": stepOf(0),
    "m1.mjs": stepOf(1),
    "m2.mjs": "export async function step2() {}",
  });
  const visits = [];
  const onProgress = ({ stage, done }) => stage === "linking" && visits.push(done);
  await inlineProject({ cwd: project.root, paths: ".", check: true, onProgress });
  expect(visits).toEqual([1, 2, 3]);
});
