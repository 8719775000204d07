// Each file in cases/ must still type-check, declare the same and print the same. Headers are as in the fixtures,
// and `compiler:` gives options of the compiler as JSON.
import fs from "node:fs";
import { createRequire } from "node:module";
import { format } from "node:util";
import vm from "node:vm";
import { describe, expect, test } from "@jest/globals";
import { inline } from "../../dist/index.js";
import { readProgram } from "../inliner/support/fixtures.js";
import { check, compile } from "./compiler.js";

const folder = new URL("cases/", import.meta.url);
const cases = fs.readdirSync(folder).map((name) => {
  const program = readProgram(name, fs.readFileSync(new URL(name, folder), "utf8"));
  const results = {
    default: inline(program.input, program.options),
    all: inline(program.input, { ...program.options, all: true }),
  };
  return { ...program, name, results };
});
const checked = {};
for (const settings of new Set(cases.map(({ header }) => header.compiler))) {
  const files = cases
    .filter(({ header }) => header.compiler === settings)
    .flatMap(({ name, input, results }) => [
      [`input/${name}`, input],
      ...Object.entries(results).map(([policy, { code }]) => [`${policy}/${name}`, code]),
    ]);
  Object.assign(checked, check(Object.fromEntries(files), JSON.parse(settings ?? "{}")));
}

function printed(text, name, { setup = "", compiler = "{}" } = {}) {
  const lines = [];
  const console = { log: (...values) => void lines.push(format(...values)) };
  vm.runInNewContext(`${setup};\n(() => {${compile(text, name, JSON.parse(compiler))}\n})()`, {
    console,
    exports: {},
    require: createRequire(import.meta.url),
  });
  return lines;
}

describe.each(cases)("$name", ({ name, input, header, options, results }) => {
  test.each(["default", "all"])("holds under the policy %s", (policy) => {
    const { code, warnings } = results[policy];
    expect(warnings).toEqual([]);
    expect(checked[`input/${name}`].errors).toEqual([]);
    expect({ code, ...checked[`${policy}/${name}`] }).toEqual({ code, ...checked[`input/${name}`] });
    expect(printed(code, name, { compiler: header.compiler })).toEqual(printed(input, name, header));
    expect(inline(code, { ...options, all: policy === "all" }).code).toBe(code);
  });

  test("has the shape that it asks for", () => {
    const code = results.all.code.replace(/^\/\/ .*\n/gm, "");
    const count = (word) => code.match(new RegExp(`\\b${word}\\b`, "g"))?.length ?? 0;
    const words = (key) => header[key]?.split(" ") ?? [];
    const wrong = [
      ...words("absent").filter((word) => count(word) > 0),
      ...words("once").filter((word) => count(word) !== 1),
      ...words("present").filter((word) => count(word) < 2),
    ];
    expect({ code, wrong }).toEqual({ code, wrong: [] });
  });
});
