import { expect, test } from "@jest/globals";
import { CheckJs } from "../../dist/project/input/check-js.js";
import { Project } from "../cli/support.js";

const [ON, OFF] = [true, false].map((checkJs) => ({ compilerOptions: { checkJs } }));

test.each([
  [true, { "tsconfig.json": ON }],
  [true, { "src/jsconfig.json": ON, "tsconfig.json": OFF }],
  [true, { "jsconfig.json": ON, "tsconfig.json": {} }],
  [true, { "jsconfig.json": '\ufeff// A comment.\n{ "compilerOptions": { /* on */ "checkJs": true, }, }' }],
  [true, { "tsconfig.json": Buffer.from(`\ufeff${JSON.stringify(ON)}`, "utf16le") }],
  [true, { "tsconfig.json": { extends: "./base" }, "base.json": ON }],
  [
    true,
    {
      "tsconfig.json": { extends: ["./off.json", "shared/on.json"] },
      "off.json": OFF,
      "node_modules/shared/on.json": ON,
    },
  ],
  [true, { "tsconfig.json": { ...ON, extends: "./not-generated.json" } }],
  [
    true,
    {
      "tsconfig.json": { files: [], references: [{ path: "./app.json" }] },
      "app.json": { include: ["src"], compilerOptions: { allowJs: true, checkJs: true } },
    },
  ],
  [false, {}],
  [false, { "jsconfig.json": {} }],
  [false, { "src/tsconfig.json": {}, "tsconfig.json": ON }],
  [false, { "tsconfig.json": { ...OFF, extends: "./base.json" }, "base.json": ON }],
  [false, { "tsconfig.json": '{ "compilerOptions": {\n// "checkJs": true\n} }' }],
  [false, { "tsconfig.json": '{ "extends": ' }],
])("checkJs is %s under %j", async (expected, files) => {
  const project = new Project({ ...files, "src/a.js": "" });
  expect(await new CheckJs().holdsFor(project.path("src/a.js"))).toBe(expected);
});

test.each(["a.ts", "node_modules/dep/a.js"])("it does not hold for %s", async (name) => {
  const project = new Project({ "tsconfig.json": ON, [name]: "" });
  expect(await new CheckJs().holdsFor(project.path(name))).toBe(false);
});
