import js from "@eslint/js";
import { defineConfig } from "eslint/config";
import globals from "globals";
import typescript from "typescript-eslint";

export default defineConfig(
  // Fixtures are input data: programs that are odd on purpose.
  { ignores: ["**/dist/", "**/.inlined/", "bench/.corpus/", "test/fixtures/", "test/*/cases/"] },
  js.configs.recommended,
  { languageOptions: { globals: globals.node } },
  {
    files: ["src/**/*.ts"],
    extends: [typescript.configs.strict],
  },
);
