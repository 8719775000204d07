import { expect, test } from "@jest/globals";
import { inline } from "../../dist/index.js";

function rewrite(source) {
  const causes = [];
  const { code } = inline(source, { filename: "a.cjs", onRoundRequest: (cause) => causes.push(cause) });
  expect(inline(code, { filename: "a.cjs" }).code).toBe(code);
  return { code, causes };
}

const PROGRAM = "const unit = 2;\nconsole.log(unit);\n";

test.each([
  [
    "the string has gone",
    "exports.run = () => show(() => { if (0) log(1); });\nfunction show(job) { later(job); if (0) `${job}`; }",
  ],
  ["the function has gone", "function job() { return unit; }\nif (0) log(`${job}`);"],
])("a function is unsealed within the round once %s", (_name, source) => {
  const { code, causes } = rewrite(PROGRAM + source);
  expect(code).not.toContain("if (0)");
  expect(causes).toEqual([]);
});

test("a function stays sealed while another string is made of it", () => {
  const job = "function job() { if (0) log(1); }";
  for (const uses of ["if (0) log(`${job}`);\nlog(`${job}`);", "log(`${job}`);\nif (0) log(`${job}`);"])
    expect(rewrite(`${job}\n${uses}`).code).toContain(job);
});

test.each([
  ["with", "var size = 0;\nwith (box) if (0) log(size);"],
  ["immovable-code", "/* @__NOINLINE__ */ function job() { (function () {})(); }\n/* @__INLINE__ */ job();\njob();"],
  ["immovable-code", "/* @__NOINLINE__ */ function job() { (function () {})(); }\n/* @__INLINE__ */ job();"],
])("a round is asked for because of `%s` in %j", (cause, source) => {
  expect(rewrite(source).causes).toContain(cause);
});

test("the calls of a function go once it has moved and then become pure", () => {
  const source = `function make(logs) {
      return (m) => { if (logs) log(m); return [m, m, () => say(m, m.x, m.y, m.z), () => tell(m, m.x, m.y, m.z)]; };
    }
    const trace = make(false);
    export function a(x) { trace(x); work(x); }
    export function b(x) { trace(x); more(x); }
    export function c() { use(trace); }`;
  expect(inline(source, { keepNames: false }).code).not.toContain("trace(");
});

test("a function is tried again once the early use of its variable has gone", () => {
  const source = `!function () {
    function copy(source, isCallable) {
      if (isCallable) { var target = function () {}; } else target = {};
      return keys.forEach(function (key) { target[key] = 1; }), target;
    }
    later(() => log(1));
    var made = copy(1, false);
    log(made, made);
  }();`;
  const { code } = inline(source, { sourceType: "script" });
  expect(code).not.toContain("copy");
  expect(inline(code, { sourceType: "script" }).code).toBe(code);
});

test("a call is inlined once its function no longer reads the stack", () => {
  const { code, causes } = rewrite("function trace() { if (0) log(new Error().stack); log(1); }\ntrace();\n");
  expect(code).not.toContain("trace");
  expect(causes).toEqual(["stack"]);
});
