import vm from "node:vm";
import { expect, test } from "@jest/globals";
import ts from "typescript";
import { indexArrays } from "../../scripts/index-arrays.js";

const OPTIONS = { target: ts.ScriptTarget.ES2023, lib: ["lib.es2023.d.ts"], types: [], strict: true };

/** Gives the JavaScript without the transformer and with it. */
function compile(source) {
  const host = ts.createCompilerHost(OPTIONS);
  const { readFile } = host;
  host.readFile = (file) => (file === "input.ts" ? source : readFile(file));
  const program = ts.createProgram(["input.ts"], OPTIONS, host);
  return [[], [indexArrays(program.getTypeChecker())]].map((before) => {
    let output;
    program.emit(undefined, (_, text) => (output = text), undefined, false, { before });
    return output;
  });
}

const logOf = (code) => vm.runInNewContext(`const seen = []; ${code}; JSON.stringify(seen)`);

test.each([
  ["a list that grows", "const list = [1]; for (const n of list) if (seen.push(n) < 4) list.push(n * 2);"],
  ["a variable that is given another list", "let list = [1, 2]; for (const n of list) list = [seen.push(n)];"],
  ["closures", "const all = []; for (const n of [1, 2]) all.push(() => n); seen.push(all.map((f) => f()));"],
  ["labels", "outer: for (const a of [1, 2]) for (const b of [3, 4]) { seen.push(a, b); continue outer; }"],
  ["a body that hides the item", "for (const n of [1]) { const n = 2; seen.push(n); }"],
  ["an `in` in the list", 'for (const n of "length" in seen ? [1] : [2]) seen.push(n);'],
  ["patterns", "for (const [a, , [b] = [9]] of [[1, 2], [3, 4, [5]]] as [1, 2, number[]?][]) seen.push(a, b);"],
  ["a parameter", "((([a, b]: readonly number[]) => seen.push(a, b)))([1]);"],
])("arrays are read by index, and to the same effect: %s", (_, source) => {
  const [plain, indexed] = compile(`declare const seen: unknown[]; ${source}`);
  expect(indexed).not.toMatch(/ of |(?:const |\()\[a/);
  expect(logOf(indexed)).toBe(logOf(plain));
  expect(logOf(plain)).not.toBe("[]");
});

test("what may be no array keeps its iterator", () => {
  const [plain, indexed] = compile(`function run(set: Set<number>, either: number[] | Set<number>, list: number[]) {
    for (const n of set) for (const m of either) for (const letter of "ab");
    const [first] = set, [head, ...tail] = list;
  }`);
  expect(indexed).toBe(plain);
});
