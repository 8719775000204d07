// Hazards that a fixture cannot run, since they need other modules or syntax that Node 20 lacks. Each must stay as it is.
import { expect, test } from "@jest/globals";
import { inline } from "../../dist/index.js";

test.each([
  ["a resource that nothing uses is still disposed of", "using lock = null;\nusing file = open();\nlog(file);"],
  ["a class that is a resource is still disposed of", "{ using lock = class extends Object {}; }"],
  ["a function that is a resource is still looked at", "{ using stop = () => log(1); stop(); }"],
  ["two such functions are not merged", "{ using a = () => log(1); using b = () => log(1); a(); a(); b(); b(); }"],
  ["an import from the project may be in its dead zone", 'import { size } from "./b.mjs";\nconst unused = size;'],
  ["an import may change during a call", 'import { size, grow } from "lib";\nconst old = size;\ngrow();\nlog(old);'],
  [
    "an export may be called early through an import cycle",
    'import "./b.mjs";\nconst LIMIT = 5;\nexport function limit() { return LIMIT; }',
  ],
  [
    "an import is not renamed to get past a class of its name",
    'import { Map } from "lib";\nconst f = () => new Map();\nexport function g() { class Map {} return [f(), Map, Map]; }',
  ],
])("%s", (_name, source) => {
  expect(inline(source, { filename: "a.mjs", all: true })).toMatchObject({ code: source, warnings: [] });
});

test("an argument is not made to look like a call of require", () => {
  const { code } = inline('((load) => load("fsevents"))(require);', { filename: "a.cjs", all: true });
  expect(code).toContain('load("fsevents")');
});
