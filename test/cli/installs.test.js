// Installs and runtimes on which the native parser of TypeScript is missing, or loads in another way.
import fs from "node:fs";
import path from "node:path";
import { beforeAll, describe, expect, test } from "@jest/globals";
import { BIN, PROGRAM, Project, ROOT } from "./support.js";

describe("without optional dependencies", () => {
  const project = new Project({
    "tsconfig.json": { extends: "./base.json" },
    "base.json": { compilerOptions: { paths: { "@/*": ["./src/*"] } } },
    "src/main.js": 'import { A } from "./a.js";\nimport { B } from "@/b";\nexport const sum = add(A, B);\n',
    "src/a.js": "export const A = 1;\n",
    "src/b.js": "export const B = 2;\n",
    "typed.ts": PROGRAM,
  });
  // Jest lends its own packages to child processes through NODE_PATH.
  const run = (args) => project.shell(`node tool/bin/inline-once.js ${args}`, { env: { NODE_PATH: "" } });

  beforeAll(() => {
    const copy = (from, to) => fs.cpSync(path.join(ROOT, from), project.path(to), { recursive: true });
    for (const name of ["bin", "dist", "package.json"]) copy(name, `tool/${name}`);
    // Unlike a link, a copy does not find the optional packages that lie beside the original.
    const read = (folder) => JSON.parse(fs.readFileSync(path.join(ROOT, folder, "package.json"), "utf8"));
    for (const name of Object.keys(read(".").dependencies)) {
      if (read(`node_modules/${name}`).optionalDependencies) copy(`node_modules/${name}`, `node_modules/${name}`);
      else project.install(name);
    }
  });

  test("a folder of JavaScript gives the same result as with them", () => {
    expect(run("src --out bare")).toMatchObject({ status: 0 });
    project.output(`node "${BIN}" src --out full`);
    expect(project.read("bare/main.js")).toBe("export const sum = add(1, 2);\n");
    expect(project.read("full/main.js")).toBe(project.read("bare/main.js"));
  });

  test("TypeScript is refused with the true cause", () => {
    const { status, stderr } = run("typed.ts");
    expect(status).toBe(2);
    expect(stderr).toMatch(/native binding is not installed \[no-parser\][^]*optional dependencies/);
    expect(stderr).not.toContain("syntax");
  });
});

test("a Node that cannot require an ES module is named as the cause", () => {
  const { stderr } = new Project({ "a.ts": PROGRAM }).shell(`node --no-experimental-require-module "${BIN}" a.ts`);
  expect(stderr).toMatch(/cannot `require` an ES module \[no-parser\][^]*Use Node 20\.19/);
});

// Bun has no such method, and Yarn's Plug'n'Play cannot serve it.
test("TypeScript is read where a module that was made by hand cannot require", () => {
  const project = new Project({
    "a.mts": PROGRAM,
    "runtime.cjs": `const { prototype } = require("node:module");
      const original = prototype.require;
      prototype.require = function (id) {
        if (!this.filename) throw new TypeError("not a loaded module");
        return original.call(this, id);
      };`,
  });
  expect(project.output(`node --require ./runtime.cjs "${BIN}" a.mts`)).not.toContain("double");
});
