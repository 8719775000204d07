import { describe, expect, test } from "@jest/globals";
import { originalPositionFor, TraceMap } from "@jridgewell/trace-mapping";
import { tokenizer } from "acorn";
import { inline } from "../../dist/index.js";
import { positionOf, Project, trace } from "../cli/support.js";
import { loadFixtures } from "./support/fixtures.js";

const CHAIN = `function check(order) {
  console.log("checking");
  if (order.count < 1) throw new RangeError("empty order");
}

function submit(order) {
  check(order);
  console.log("submitted");
}

submit(JSON.parse('{ "count": 0 }'));
`;
const FACTORY = `(function (factory) {
  factory();
})(function () {
  console.log("building");
  throw new RangeError("no parts");
});
`;

describe("under --enable-source-maps, a throw in an inlined body is at its original place", () => {
  test.each([
    ["in a chain of calls", CHAIN],
    ["in a factory that a wrapper called", FACTORY],
    ["with CRLF line endings", CHAIN.replaceAll("\n", "\r\n")],
  ])("%s", (_name, source) => {
    const { code, map } = inline(source, { filename: "source.mjs", sourceMap: true });
    expect(code).not.toContain("function");
    const project = new Project({ "out.mjs": `${code}//# sourceMappingURL=out.mjs.map\n`, "out.mjs.map": map });
    const { line, column } = positionOf(source, "new RangeError");
    expect(project.shell("node --enable-source-maps out.mjs").stderr).toContain(`source.mjs:${line}:${column + 1})`);
  });
});

test("each copy of a marked body leads back to the one original", () => {
  const source = "/** @inline */\nconst price = (item) => item.cents;\nlog(price(first));\nlog(price(second));\n";
  const { code, map } = inline(source, { filename: "a.mjs", sourceMap: true });
  const original = { source: "a.mjs", ...positionOf(source, "cents") };
  expect(code).toBe("log(first.cents);\nlog(second.cents);\n");
  expect(trace(code, map, "cents);\nlog")).toEqual(original);
  expect(originalPositionFor(new TraceMap(map), { line: 2, column: "log(second.".length })).toMatchObject(original);
});

test("a renamed variable has its old name in the map", () => {
  const source = "function show() { const n = next(); log(n, n); }\nexport const n = next();\nshow();\n";
  const { code, map } = inline(source, { filename: "a.mjs", sourceMap: true });
  expect(originalPositionFor(new TraceMap(map), positionOf(code, "n$1"))).toMatchObject({ line: 1, name: "n" });
});

test("the map holds the source, and is absent unless asked for", () => {
  expect(inline(CHAIN, { filename: "a.mjs" }).map).toBeNull();
  const { map } = inline(CHAIN, { filename: "a.mjs", sourceMap: true });
  expect(map).toMatchObject({ version: 3, sources: ["a.mjs"], sourcesContent: [CHAIN] });
});

test("in the fixtures, each property name leads back to its own text", () => {
  const strays = [];
  let count = 0;
  for (const { name, input, options } of ["call-once", "moved", "marked"].flatMap(loadFixtures)) {
    const { code, map } = inline(input, { ...options, all: true, sourceMap: true });
    const tracer = new TraceMap(map);
    for (const { value, loc, start } of tokenizer(code, { ecmaVersion: "latest", locations: true })) {
      // A saved method is called through new code.
      if (!/[^.]\.$/.test(code.slice(0, start)) || code.slice(0, start).endsWith("Reflect.")) continue;
      const { line, column } = originalPositionFor(tracer, loc.start);
      if (!input.split("\n")[line - 1].startsWith(value, column)) strays.push(`${name}: ${value}`);
      count++;
    }
  }
  expect(strays).toEqual([]);
  expect(count).toBeGreaterThan(50);
});
