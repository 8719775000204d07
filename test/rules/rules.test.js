import { expect, test } from "@jest/globals";
import { addSwitches, findConditions } from "./conditions.js";

const RULES = `
function whyNot({ isAsync, isStrict, writes, deletes, size }) {
  const dependsOnMode = writes || deletes;
  if (isAsync || (isStrict && size > 0)) return "unsafe";
  if (dependsOnMode) return "strictness";
  return size > 9 ? "large" : undefined;
}
function isPlain(a, b) { return!a&&b; }`;

test("conditions are found by their shape", () => {
  expect(findConditions(RULES).map(({ owner, text, off }) => [owner, text, off])).toEqual([
    ["whyNot", "writes", false],
    ["whyNot", "deletes", false],
    ["whyNot", "isAsync", false],
    ["whyNot", "isStrict && size > 0", false],
    ["whyNot", "size > 9", false],
    ["isPlain", "!a", true],
    ["isPlain", "b", true],
  ]);
});

test("a switch changes its own condition and no other", () => {
  const conditions = findConditions(RULES).map((condition, id) => ({ ...condition, id }));
  const load = new Function("ruleSwitch", `${addSwitches(RULES, conditions)}\nreturn whyNot;`);
  const without = (text) => load((id, off, value) => (conditions[id].text === text ? off : value));
  expect(without("deletes")({ isAsync: true, writes: true })).toBe("unsafe");
  expect(without("isAsync")({ isAsync: true, writes: true })).toBe("strictness");
  expect(without("writes")({ writes: true })).toBeUndefined();
});
