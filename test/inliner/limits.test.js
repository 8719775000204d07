import { describe, expect, test } from "@jest/globals";
import { inline } from "../../dist/index.js";
import { MAX_COPIED_SIZE, MAX_FOLDED_LENGTH, MAX_INPUT_DEPTH, MAX_OUTPUT_DEPTH } from "../../dist/syntax/limits.js";

const lines = (count, make) => Array.from({ length: count }, (_, index) => make(index)).join("\n");
const evaluate = (code) => new Function("one", code)(1);

/** The result must give the same value, and a second run must change nothing. */
function rewrite(source) {
  const options = { sourceType: "commonjs", all: true };
  const result = inline(source, options);
  expect(result.warnings.map(({ code }) => code)).not.toContain("internal-error");
  expect(evaluate(result.code)).toEqual(evaluate(source));
  expect(inline(result.code, options).code).toBe(result.code);
  return result;
}

function deepestBracket(code) {
  let depth = 0;
  return Math.max(...code.match(/[[\]]/g).map((bracket) => (depth += bracket === "[" ? 1 : -1)));
}

describe("long code that is not deep", () => {
  test("a sum of 3,000 terms", () => {
    const { code } = rewrite(`function sum(n) { return ${Array(3000).fill("n").join(" + ")}; }\nreturn sum(2);`);
    expect(code).not.toContain("function");
  });

  test("an `else if` chain of 3,000 links", () => {
    const chain = lines(3000, (n) => `if (one === ${2999 - n}) found = ${n}; else`);
    const { code } = rewrite(`var found;\nfunction find() { ${chain} found = -1; }\nfind();\nreturn found;`);
    expect(code).not.toContain("function");
  });

  test("the calls and assignments in a function that is too deep for the propagation still count", () => {
    const sum = Array(1000).fill("one").join(" + ");
    rewrite(`var isSet = false;
      function show(kind) { for (;;) return [kind === 2 ? "second" : "first", isSet ? "set" : "unset"]; }
      function deep() { for (;;) return [${sum}, (isSet = true), show(2)]; }
      return [show(1), deep(), deep(), show(1)];`);
  });

  test("a call with 300 arguments, of which only the first are looked at", () => {
    const program = (at) => `/* @__NOINLINE__ */ function take(...items) { return items.join(); }
      const value = String(one);
      return take(${Array.from({ length: 300 }, (_, index) => (index === at ? "value" : index))});`;
    expect(rewrite(program(150)).code).not.toContain("value");
    expect(rewrite(program(250)).code).toContain("const value");
  });

  test("a chain of 2,000 calls", () => {
    const chain = lines(2000, (n) => `function f${n}() { total += ${n}; f${n + 1}(); }`);
    const { code } = rewrite(`var total = 0;\n${chain}\nfunction f2000() {}\nf0();\nreturn total;`);
    expect(code).not.toContain("function");
  });
});

test("input past the nesting limit is refused", () => {
  const source = `log(${Array(MAX_INPUT_DEPTH + 2)
    .fill("n")
    .join(" + ")});`;
  expect(() => inline(source)).toThrow(expect.objectContaining({ name: "SourceError", code: "too-deep" }));
});

test("inlining nests no deeper than its limit", () => {
  const chain = lines(1000, (n) => `function f${n}() { return [f${n + 1}()]; }`);
  const { code, kept } = rewrite(`${chain}\nfunction f1000() { return one; }\nreturn JSON.stringify(f0());`);
  expect(deepestBracket(code)).toBeLessThanOrEqual(MAX_OUTPUT_DEPTH);
  expect(new Set(kept.map(({ reason }) => reason))).toEqual(new Set(["too-deep"]));
  expect(kept.length).toBeLessThan(10);
});

describe("marked functions that call each other", () => {
  test("do not double without end", () => {
    const levels = lines(40, (n) => `/** @inline */ function f${n + 1}() { return one ? f${n}() : f${n}(); }`);
    const { code, warnings } = rewrite(
      `/** @inline */ function f0() { return one; }\n${levels}\nreturn f40() + f40();`,
    );
    expect(code.length).toBeLessThan(100_000);
    expect(warnings.map((warning) => warning.code)).toContain("too-large");
  });

  test("are not unrolled in a cycle", () => {
    const source = `/** @inline */ function even(n) { return n === 0 || odd(n - 1); }
      /** @inline */ function odd(n) { return n !== 0 && even(n - 1); }
      return [even(4), even(5), odd(4), odd(5)];`;
    const { code, warnings } = rewrite(source);
    expect(code).toBe(source);
    expect(warnings.map((warning) => warning.code)).toEqual(["recursive", "recursive"]);
  });
});

test("constants that are made of one another do not double without end", () => {
  const levels = lines(24, (n) => `/** @inline */ const s${n + 1} = s${n} + s${n};`);
  const { code } = rewrite(`const s0 = "ab";\n${levels}\nreturn s24.length;`);
  expect(code.length).toBeLessThan(10 * MAX_FOLDED_LENGTH);
});

test("a marked function past the size limit is not copied", () => {
  const body = `return [${Array(MAX_COPIED_SIZE).fill("one")}].length;`;
  const { warnings } = rewrite(`/** @inline */ function count() { ${body} }\nreturn count() + count();`);
  expect(warnings.map((warning) => warning.code)).toEqual(["too-large"]);
});

describe("a file with more declined functions than are all reviewed", () => {
  const large = (name, step = 0) =>
    `function ${name}(n) { if (n) { var a = n + ${step}, b = a * a, c = b * a; sum += a + b * c * c; } }`;
  const declined = `${lines(120, (index) => large(`step${index}`, index + 1))}
    let sum = 0;
    ${lines(120, (index) => `step${index}(one);`)}`;

  test.each([
    [
      "a function is opened once its caller has become small",
      `${large("late")}
      const DEBUG = false;
      function start(n) { if (DEBUG) { ${lines(20, () => "sum += n * n;")} } late(n); return n; }
      return [sum, start(one), start(2)];`,
    ],
    [
      "a value is moved once the call in its way has gone",
      `function trace() {}
      function start(n) { const late = String(n); trace(); return late; }
      return [sum, start(one), start(2)];`,
    ],
  ])("%s", (_, rest) => {
    const [source, options] = [`${declined}\n${rest}`, { sourceType: "commonjs" }];
    const { code, kept } = inline(source, options);
    expect(kept.filter(({ reason }) => reason === "not-smaller").length).toBeGreaterThan(100);
    expect(code).not.toContain("late");
    expect(evaluate(code)).toEqual(evaluate(source));
    expect(inline(code, options).code).toBe(code);
  });

  test.each([
    [
      "a row of values moves",
      `function start(n) { const late1 = String(n), late2 = Number(n); return { text: late1, number: late2 }; }`,
    ],
    [
      "a marked function is opened once its caller no longer waits",
      `/** @inline */ function late(n) { const row = [n]; row.push(row.length); sum += row.length; }
      async function run(n, waits) { late(n); if (waits) await 0; }
      function start(n) { run(n, false); run(n + 1, false); return sum; }`,
    ],
    [
      "a marked function is opened once the object that holds it is split",
      `function isOn() { return false; }
      const DEBUG = isOn();
      /* @__INLINE__ */ function late(a, b) { sum += a * b; return sum + a + b; }
      function step() { if (DEBUG) sum += this.size; sum += [sum, 1].length * [sum, 2].length; }
      const tools = { late, step };
      function start(n) { tools.step(); return [tools.late(n, 2), tools.late(3, n), typeof [step][0]]; }`,
    ],
  ])("in a chunk, %s", (_, rest) => {
    const source = `${declined}\n${rest}\nreturn [sum, start(one), start(2)];`;
    const { code, warnings } = inline(source, { sourceType: "commonjs", isChunk: true });
    expect(warnings).toEqual([]);
    expect(code).not.toContain("late");
    expect(evaluate(code)).toEqual(evaluate(source));
  });
});
