// What happens to the form of a text. Layout within it is shown by the fixtures.
import { expect, test } from "@jest/globals";
import { inline } from "../../dist/index.js";
import { loadFixtures } from "./support/fixtures.js";

const rewrite = (source, options) => inline(source, { filename: "a.mjs", ...options }).code;
const SOURCE = "function greet() {\n  log(1);\n  log(2);\n}\nif (ready) greet();\n";
const OUTPUT = "if (ready) {\n  log(1);\n  log(2);\n}\n";

test.each([
  ["a byte-order mark", (text) => `\uFEFF${text}`],
  ["a shebang", (text) => `#!/usr/bin/env node\n${text}`],
  ["a shebang behind a byte-order mark", (text) => `\uFEFF#!/usr/bin/env node\n${text}`],
  ["a directive", (text) => `"use client";\n${text}`],
  ["a missing final newline", (text) => text.trimEnd()],
  ["indentation by four", (text) => text.replaceAll("  ", "    ")],
  ["the lack of semicolons", (text) => text.replaceAll(";", "")],
])("%s is kept", (_name, restyle) => expect(rewrite(restyle(SOURCE))).toBe(restyle(OUTPUT)));

test("CRLF gives the same output as LF, with CRLF", () => {
  const withCrlf = (text) => text.replaceAll("\n", "\r\n");
  for (const { input, options } of ["call-once", "layout"].flatMap(loadFixtures)) {
    const all = { ...options, all: true };
    expect(rewrite(withCrlf(input), all)).toBe(withCrlf(rewrite(input, all)));
  }
});

test.each(["", "\n", "// only a comment", "export   const a=b ;;\n\n\n"])("%j has nothing to inline", (source) => {
  expect(rewrite(source, { all: true })).toBe(source);
});

test("a file that was a module only by its syntax stays one", () => {
  expect(rewrite("if (false) log(import.meta.url);\nlog(this);", { filename: "a.js" })).toMatch(/^export \{\};$/m);
});

test("a string that comes to stand first does not become a directive", () => {
  const code = rewrite('function unused() {}\n"use strict";\nreturn (function () { return this; })();', {
    filename: "a.cjs",
  });
  expect(code).not.toContain("unused");
  expect(new Function(code)()).toBeDefined();
});

test("a folded string cannot end an HTML script element", () => {
  const code = rewrite('const open = "<";\nreturn open + "/script>";', { filename: "a.cjs" });
  expect(code).not.toContain("</script");
  expect(new Function(code)()).toBe("</script>");
});

test.each([
  'const name = "fsevents";\nrequire(name);',
  'const name = "fsevents";\nimport(name);',
  'const load = require;\nload("fsevents");',
  "0 && (module.exports = { a, b });",
  "function a() {}\nmodule.exports = { a };",
  'var a = 1;\nObject.defineProperty(exports, "a", { get: function () { return a; } });',
  "(function (exports) { exports.a = 1; })(target());",
])("what bundlers and Node read by its spelling stays: %j", (source) => {
  expect(rewrite(source, { filename: "a.cjs", all: true })).toBe(source);
});
