// The build stores bytecode beside the bundle. It must never stand in for other code, nor be needed.
import fs from "node:fs";
import path from "node:path";
import { expect, test } from "@jest/globals";
import { BYTECODE_FOLDER } from "../../dist/project/bundled.js";
import { PROGRAM, Project, ROOT } from "./support.js";

/** Prints how many files V8 took bytecode for, and how many it compiled. */
const SPY = `const vm = require("node:vm");
  const counts = [0, 0];
  vm.Script = class extends vm.Script {
    constructor(...args) {
      super(...args);
      counts[this.cachedDataRejected === false ? 0 : 1]++;
    }
  };
  require("node:module").syncBuiltinESMExports();
  process.on("exit", () => console.log(counts.map(Boolean).join()));`;

function projectWithCopy() {
  const project = new Project({ "src/main.js": PROGRAM, "spy.cjs": SPY });
  for (const name of ["bin", "dist", "package.json"])
    fs.cpSync(path.join(ROOT, name), project.path(`tool/${name}`), { recursive: true });
  return project;
}

function rewrite(project, flags = "") {
  const printed = project.output(`node ${flags} --require ./spy.cjs tool/bin/inline-once.js src/main.js --out dist -q`);
  expect(project.read("dist/main.js")).not.toContain("double");
  return printed;
}

test("the command runs from bytecode", () => {
  expect(rewrite(projectWithCopy())).toBe("true,false\n");
});

test("it is compiled where V8 has other flags", () => {
  expect(rewrite(projectWithCopy(), "--no-lazy-feedback-allocation")).toBe("false,true\n");
});

test("Node loads it where another Node has built it", () => {
  const project = projectWithCopy();
  fs.renameSync(project.path(`tool/dist/bundle/${BYTECODE_FOLDER}`), project.path("tool/dist/bundle/bytecode-other"));
  expect(rewrite(project)).toBe("false,false\n");
});

test("a patch takes effect, also one that keeps the length of the file", () => {
  const project = projectWithCopy();
  const file = "tool/dist/bundle/main.cjs";
  project.write(file, project.read(file).replace("-q, --quiet", "-q, --quiEt"));
  expect(project.output("node tool/bin/inline-once.js --help")).toContain("--quiEt");
});
