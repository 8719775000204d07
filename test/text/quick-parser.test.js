// The short ways through acorn must accept what it accepts, and give the same tree.
import { expect, test } from "@jest/globals";
import { parse } from "acorn";
import fc from "fast-check";
import { parseWithAcorn } from "../../dist/syntax/acorn/parser.js";

const OUR_FIELDS = new Set(["parent", "outer", "rank", "editedAt", "binding", "role", "isSet", "readIndex"]);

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
  "a /* one */ => b; c\t=> d; e  => f; async g => h; async (i) => j;",
  "a.b.if`c`.d?.e(f)[g];",
  "a++ ** b; --c ** d; e\n++\nf; g ** -h;",
  "-a ** b",
  "a ? b = c : d ||= e; f = g, h.i += j;",
  "a + b = c",
  "a?.b = c",
  "outer: inner: for (a of b) for (c in d) for (e = f ? g in h : i; ; ) continue inner;",
  "a / b / c; if (d) /e/.test(f); g = {} / h / i; this / j / k;",
  "a = .5 + b.c + 1.e2; [...d] = e; 'f\\\ng'; \"h\u2028\"; '\\'';",
  "caf\u00e9.\\u0069f; \\u0061 = b\\u0063;",
  "i\\u0066 (a) b;",
  "a // one\r b // two\u2028 c <!-- three\n--> four",
  "`a${b}c${{ d }.d}` ",
  "class A { #b; c() { this.#b++; return #b in this; } }",
  "[{ a = 1 }, b.c, d = e] = f; ({ g = 1 }, h) => i;",
  "[{ a = 1 }, b + c];",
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

test("texts made of tokens at random", () => {
  const tokens =
    "a b a async await of yield let this new . , ( ) [ ] { } = => ? : ?. + ++ ** ! / /x/ `t` ; \n 1 's' in";
  const token = fc.tuple(fc.constantFrom(...tokens.split(" ")), fc.constantFrom("", " ")).map((each) => each.join(""));
  const texts = fc.sample(fc.array(token, { minLength: 2, maxLength: 6 }), { seed: 1, numRuns: 3000 });
  const frames = [(text) => text, (text) => `for (${text};;);`, (text) => `async function* f() { ${text} }`];
  const accepted = texts.flatMap((each) => frames.filter((frame) => expectSameReading(frame(each.join("")))));
  expect(accepted.length).toBeGreaterThan(100);
});
