// A long text is first shown to a native parser, which must not let through what acorn refuses.
import { describe, expect, test } from "@jest/globals";
import { pathToFileURL } from "node:url";
import { Project, ROOT } from "../cli/support.js";

const TEXTS = {
  sound: "export const a = 1;",
  "declared twice": "let a; var a;",
  "export of nothing": "export { missing };",
  "exported twice": "const a = 1; export { a, a };",
  "lost label": "function f() { break outer; }",
  "await in a plain function": "function f() { await g(); }",
  "sloppy code": "function f(o) { with (o); }",
};

const SCRIPT = `import { checkSyntax } from "${pathToFileURL(ROOT)}dist/syntax/check.js";
  for (const [name, text] of Object.entries(${JSON.stringify(TEXTS)})) {
    try {
      checkSyntax("log(0);".repeat(15_000) + text, { filename: "a.mjs", isModule: true, hasVmModules: process.execArgv.length > 0 }, 10);
      console.log(name);
    } catch (error) {
      if (error.code !== "syntax") throw error;
    }
  }`;

describe("of some long modules, only the sound one passes", () => {
  test.each([
    ["oxc", ""],
    ["V8", "--experimental-vm-modules --no-warnings"],
  ])("%s", (_, flags) => {
    expect(new Project({ "check.mjs": SCRIPT }).output(`node ${flags} check.mjs`)).toBe("sound\n");
  });
});
