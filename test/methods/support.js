import { expect } from "@jest/globals";
import { inline } from "../../dist/index.js";
import { run } from "../inliner/support/run.js";

/** Rewrites a module under both policies, checks that it prints the same and is settled, and gives the last result. */
export async function rewritten(source, options) {
  const before = await run(source, "module");
  expect(before.length).toBeGreaterThan(0);
  expect(before.join("\n")).not.toMatch(/^threw /m);
  let result;
  for (const all of [false, true]) {
    const settings = { filename: "main.mjs", all, ...options };
    result = inline(source, settings);
    expect(result.warnings.filter(({ code }) => code === "internal-error")).toEqual([]);
    expect(await run(result.code, "module")).toEqual(before);
    expect(inline(result.code, settings).code).toBe(result.code);
  }
  return result;
}

/** The form that a method went in, or the reason why it stayed. */
export function fateOf({ inlined, kept }, method) {
  return inlined.find(({ name }) => name === method)?.form ?? kept.find(({ name }) => name === method)?.reason;
}
