import js from "@eslint/js";
import { defineConfig } from "eslint/config";
import globals from "globals";
import typescript from "typescript-eslint";
import { noTreeWrites } from "./scripts/no-tree-writes.js";

/** The parts of `src/`, as in docs/architecture.md. Each imports only from earlier rows. */
const LAYERS = [
  ["syntax/"],
  ["analysis/"],
  ["inliner/", "letters/"],
  ["emit/"],
  ["pipeline/"],
  ["inline"],
  ["modules/"],
  ["project/"],
  ["report/"],
  ["options"],
  ["plugins/"],
  ["run-settings"],
  ["inline-project"],
  ["cli/", "index"],
];

/** The same within `src/modules/`. */
const MODULE_LAYERS = [["summary/"], ["plan"], ["graph/", "edit/"], ["chunks/", "visit", "linked", "sweeps"]];

function oneWayImports(folder, layers, above = []) {
  return layers.flatMap((row, index) =>
    row.map((part) => {
      const later = [...layers.slice(index).flat(), ...above].filter((other) => other !== part);
      const names = later.map((name) => (name.endsWith("/") ? `${name.slice(0, -1)}\\x2f` : `${name}\\.js$`));
      const selector = `:matches(ImportDeclaration, ImportExpression, ExportNamedDeclaration, ExportAllDeclaration)[source.value=/^\\.\\W+(${names.join("|")})/]`;
      const message = "Imports point only at earlier rows of the table in docs/architecture.md.";
      return {
        files: [folder + part + (part.endsWith("/") ? "**" : ".ts")],
        rules: { "no-restricted-syntax": ["error", { selector, message }] },
      };
    }),
  );
}

const ABOVE_MODULES = LAYERS.slice(LAYERS.findIndex((row) => row.includes("modules/")) + 1).flat();

export default defineConfig(
  // Fixtures are input data: programs that are odd on purpose.
  { ignores: ["**/dist/", "**/.inlined/", "bench/.corpus/", "test/fixtures/", "test/*/cases/"] },
  js.configs.recommended,
  { languageOptions: { globals: globals.node } },
  {
    files: ["bench/{apps,sites}/**/*.{js,jsx}", "bench/drive.js"],
    languageOptions: { globals: globals.browser, parserOptions: { ecmaFeatures: { jsx: true } } },
  },
  {
    files: ["src/**/*.ts"],
    extends: [typescript.configs.strict],
  },
  {
    files: ["src/**/*.ts"],
    ignores: ["src/syntax/**", "src/analysis/**", "src/inliner/editor/**"],
    languageOptions: { parserOptions: { projectService: true } },
    plugins: { local: { rules: { "no-tree-writes": noTreeWrites } } },
    rules: { "local/no-tree-writes": "error" },
  },
  oneWayImports("src/", LAYERS),
  oneWayImports("src/modules/", MODULE_LAYERS, ABOVE_MODULES),
);
