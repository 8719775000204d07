// Our subclass of acorn's parser must accept what it accepts, and give the same tree.
import { expect, test } from "@jest/globals";
import { parse } from "acorn";
import { parseWithAcorn } from "../../dist/syntax/acorn/parser.js";
import { checkSyntax } from "../../dist/syntax/parse.js";

const OUR_FIELDS = new Set(["parent", "outer", "rank", "editedAt"]);

function outcomeOf(read) {
  const ownFields = (_, value) =>
    value?.type ? Object.fromEntries(Object.entries(value).filter(([key]) => !OUR_FIELDS.has(key))) : value;
  try {
    return JSON.parse(JSON.stringify(read(), ownFields));
  } catch (error) {
    if (error.name !== "SyntaxError") throw error;
    return "refused";
  }
}

function readByAcorn(text, isModule) {
  const comments = [];
  const onComment = (isBlock, _, start, end) => comments.push({ start, end, isBlock });
  const sourceType = isModule ? "module" : "commonjs";
  return { program: parse(text, { ecmaVersion: "latest", sourceType, onComment }), comments };
}

/** Says whether the text is accepted. */
function expectSameReading(text, isModule = false) {
  const expected = outcomeOf(() => readByAcorn(text, isModule));
  expect({ text, read: outcomeOf(() => parseWithAcorn(text, isModule)) }).toEqual({ text, read: expected });
  return expected !== "refused";
}

test.each([
  "if (a) b; else if (c) { d; } else if (e) f; else g;",
  "if (a) if (b) c; else if (d) e; else f; else if (g) h;",
  "if (a) b; else if (c) function d() {}",
  "if (a) b; else if (c) let d = 1;",
  "(a, b) => ((c), { d }); ({ e = 1 } = f);",
])("%j", (text) => {
  expectSameReading(text, false);
  expectSameReading(text, true);
});

test.each([
  ["let a; MANY let a;", false],
  ["MANY let a; var a;", false],
  ["var a; MANY let a;", false],
  ["function a() {} MANY let a;", false],
  ["MANY { var a; } function b() {} var b, a;", true],
  ["{ function a() {} MANY var a; }", false],
  ["try {} catch (a) { MANY var a; }", true],
  ["try {} catch (a) { MANY let b; var b; }", false],
])("a scope with many names still knows each: %s", (text, isAccepted) => {
  const many = Array.from({ length: 200 }, (_, index) => `let name${index};`).join("");
  expect(expectSameReading(text.replace("MANY", many))).toBe(isAccepted);
  expect(expectSameReading(`let early; ${many} export { early, name199, late }; var late;`, true)).toBe(true);
});

test.each([
  ["a name that is declared twice", "{ let a; { var a; } }"],
  ["an export of nothing", "export { missing };"],
  ["a name that is exported twice", "const a = 1; export { a, a };"],
  ["a label that is out of reach", "outer: { function f() { break outer; } }"],
  ["`await` in a plain function", "function f() { await g(); }"],
  ["sloppy code", "function f(o) { with (o); }"],
  ["parameters that a directive makes wrong", "function f(a = 1) { 'use strict'; }"],
])("the check of the output refuses %s", (_, text) => {
  const check = (code) => () => checkSyntax(code, { filename: "a.mjs", isModule: true });
  expect(check("export const a = 1;")).not.toThrow();
  expect(check(text)).toThrow(expect.objectContaining({ code: "syntax" }));
});
