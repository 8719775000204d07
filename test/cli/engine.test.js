import { expect, test } from "@jest/globals";
import { BIN, PROGRAM, Project } from "./support.js";

/** Prints how much lower than at the start the priority of the main thread is, and that of the lowest other. */
const spy = (cores) => `const [fs, os] = [require("node:fs"), require("node:os")];
  os.availableParallelism = () => ${cores};
  const before = os.getPriority();
  process.on("exit", () => {
    const all = fs.readdirSync("/proc/self/task").map((thread) => os.getPriority(Number(thread)));
    console.log(os.getPriority() - before, Math.max(...all) > before);
  });`;

(process.platform === "linux" ? test : test.skip).each([
  ["a folder on two cores", 2, "src", "0 true\n"],
  ["a folder on eight cores", 8, "src", "0 false\n"],
  ["a small file on two cores", 2, "src/main.js", "0 false\n"],
])("V8's threads give way to the main thread only where they would crowd it: %s", (_, cores, input, printed) => {
  const project = new Project({ "src/main.js": PROGRAM, "spy.cjs": spy(cores) });
  expect(project.output(`node --require ./spy.cjs ${JSON.stringify(BIN)} ${input} --out dist --quiet`)).toBe(printed);
  expect(project.read("dist/main.js")).not.toContain("double");
});
