// Another bundler reads a library's chunks, so the rules for source files hold in them.
import { expect, test } from "@jest/globals";
import { build } from "./bundlers.js";

const LOADER = `function importHidden(name) { return import(/* @vite-ignore */ /* webpackIgnore: true */ name); }
function twice(n) { return Math.abs(n) * 2; }
function loadAddon(n) { console.log(twice(n)); return importHidden("optional-addon"); }`;
const plugin = { all: true, measure: false };
const WEBPACK_LIBRARY = { output: { module: true, filename: "main.js", library: { type: "module" } } };

test.each([
  ["vite", { input: { preserveEntrySignatures: "strict" } }],
  ["rollup", {}],
  ["rolldown", {}],
  ["esbuild", {}],
  ["esbuild", { settings: { format: "cjs", splitting: false } }],
  ["webpack", { settings: WEBPACK_LIBRARY }],
  ["rspack", { settings: WEBPACK_LIBRARY }],
])("%s keeps a specifier out of `import()`, under %j", (bundler, options) => {
  const { code } = build(bundler, { "src/main.js": `${LOADER}\nexport { loadAddon };` }, { plugin, ...options });
  expect(code).not.toContain("twice");
  expect(code).toMatch(/importHidden\("optional-addon"\)/);
});

test("so does esbuild where it does not bundle", () => {
  const files = { "src/main.js": `${LOADER}\nglobalThis.load = loadAddon;\nexport {};` };
  expect(build("esbuild", files, { plugin, settings: { bundle: false } }).code).toContain("importHidden(");
  expect(build("esbuild", files, { plugin }).code).not.toContain("importHidden(");
});
