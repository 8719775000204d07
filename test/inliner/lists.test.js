import { expect, test } from "@jest/globals";
import { textOf } from "../../dist/emit/pieces.js";
import { Editor } from "../../dist/inliner/editor/editor.js";
import { roundOptionsOf } from "../../dist/pipeline/round-options.js";
import { print, read } from "../../dist/pipeline/round.js";
import { walk } from "../../dist/syntax/tree/walk.js";

const LISTS = ["arguments", "params", "properties", "elements", "specifiers", "expressions", "body"];

/** Removes each item of a list whose text starts with `x`. */
function withoutItems(text, filename, isBackwards) {
  const options = roundOptionsOf({ filename });
  const { facts } = read(text, options);
  const items = [];
  walk(facts.program, (node) => {
    const isItem = LISTS.some((key) => node.parent?.[key]?.includes?.(node));
    if (isItem && text[node.start] === "x") items.push(node);
    return true;
  });
  const editor = new Editor(facts, undefined);
  for (const item of isBackwards ? items.reverse() : items) editor.removeItem(item);
  return textOf(print(facts, options), text);
}

test.each(
  [
    ["f(x, a, x, b, x);", "f(a, b);"],
    ["f(x, (x));", "f();"],
    ["f(a, x, x);", "f(a);"],
    ["f([x, a]);", "f([a]);"],
    ["f((a, x, b));", "f((a, b));"],
    ["f({ x: 1, a, x2() {} });", "f({ a });"],
    ["f({ x });", "f({});"],
    ["f({\n  // Goes.\n  x: 1, // Goes too.\n  a: 2, // Stays.\n  x2: 3,\n});", "f({\n  a: 2, // Stays.\n});"],
    ["f(a, // Stays.\n  x);", "f(a // Stays.\n  );"],
    ["f(a = x => 1, async x => 2, (x) => 3);", "f(a = () => 1, async () => 2, () => 3);"],
    ["const { x, a } = b;", "const { a } = b;"],
    ['import a, { x } from "a";', 'import a, {} from "a";'],
    ["class A {\n  a = 1\n  x() {}\n  [b]() {}\n}", "class A {\n  a = 1;\n  [b]() {}\n}"],
    ["function f(a: A, x?: B, b?, x2?) {}", "function f(a: A, b?) {}", "a.ts"],
  ].map(([before, after, filename = "a.js"]) => [before, after, filename]),
)("removes items from %j", (before, after, filename) => {
  expect(withoutItems(before, filename, false)).toBe(after);
  expect(withoutItems(before, filename, true)).toBe(after);
});
