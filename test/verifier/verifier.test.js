// Corrupts trees in the ways that a faulty rewrite would, and sees the verifier or the editor object.
import { describe, expect, test } from "@jest/globals";
import { proveInitialization } from "../../dist/analysis/flow/initialization.js";
import { inline } from "../../dist/inline.js";
import { Editor } from "../../dist/inliner/editor/editor.js";
import { roundOptionsOf } from "../../dist/pipeline/round-options.js";
import { print, read } from "../../dist/pipeline/round.js";
import * as build from "../../dist/syntax/tree/build.js";
import { walk } from "../../dist/syntax/tree/walk.js";
import { trees } from "./setup.js";

/** Lets `edit` change the tree of a text, prints it, and gives what the verifier says. */
function faultsAfter(text, edit) {
  const options = roundOptionsOf({ filename: text.includes("exports.") ? "a.cjs" : "a.mjs" });
  const { facts } = read(text, options);
  proveInitialization(facts, () => undefined);
  const nodes = [];
  walk(facts.program, (node) => nodes.push(node) > 0);
  edit({
    editor: new Editor(facts, undefined),
    facts,
    /** The innermost node with this text. */
    at: (code) => nodes.findLast((node) => facts.source.slice(node) === code),
    variable: (name) => facts.globals.get(name) ?? facts.bindings.find((binding) => binding.name === name),
  });
  print(facts, options);
  return trees.take().join("\n");
}

const putReference =
  (name, proof) =>
  ({ editor, at, variable }) =>
    editor.replace(at("0"), variable(name).createReference(0, proof));

describe("names", () => {
  test("a reference that is in scope passes", () =>
    expect(faultsAfter("let size = 1; function run() { log(0); }", putReference("size", "unproved"))).toBe(""));

  test.each([
    ["captured by a parameter", "let size = 1; function run(size) { log(0); }"],
    ["captured by a later `var`", "let size = 1; function run() { log(0); { var size; } }"],
    ["out of scope", "{ let size = 1; } log(0);"],
  ])("%s", (_, text) =>
    expect(faultsAfter(text, putReference("size", "unproved"))).toContain("`size` refers to another declaration"),
  );

  test("a global that is captured", () =>
    expect(faultsAfter("start(); try {} catch (start) { log(0); }", putReference("start", "unproved"))).toContain(
      "`start` refers to another declaration",
    ));
});

describe("proofs of initialisation", () => {
  test("a true one passes", () =>
    expect(faultsAfter("let size = 1; later(() => log(0));", putReference("size", "follows-declaration"))).toBe(""));

  test.each([
    ["before the declaration", "log(0); let size = 1;", "follows-declaration"],
    ["inherited, before the declaration", "log(0); let size = 1;", "inherited"],
    ["behind a branch", "if (flag) { var size = 1; } log(0);", "follows-declaration"],
    ["in a function that is called early", "show(); let size = 1; function show() { log(0); }", "follows-declaration"],
  ])("a false one %s", (_, text, proof) =>
    expect(faultsAfter(text, putReference("size", proof))).toContain("`size` is initialised"),
  );

  test("one that is kept while its declaration moves behind the use", () => {
    const edit = ({ editor, at }) => {
      const declaration = at("class Box {}");
      editor.extract(declaration);
      editor.insertBefore(at("stop();"), [declaration]);
    };
    expect(faultsAfter("class Box {} log(Box); stop();", edit)).toContain("`Box` is initialised");
  });

  test("the editor proves the uses anew when a store becomes the declaration", () => {
    const edit = ({ editor, at, variable }) => {
      const size = variable("size");
      const [early] = size.reads;
      editor.replace(at("size = 1;"), build.variable(size.createDeclaration(0), at("1")));
      editor.removeDeclaration(at("var size;"));
      expect([early.isInitialized, size.hasEarlyUse]).toEqual([false, true]);
    };
    expect(faultsAfter("var size; log(size); size = 1;", edit)).toBe("");
  });
});

describe("other facts", () => {
  test.each([
    ["a use that is not listed", "let a = 1; log(a);", ({ variable }) => (variable("a").reads = []), "is not listed"],
    [
      "a use that has gone",
      "let a = 1; log(a);",
      ({ editor, at }) => {
        at("log(a)").arguments.pop();
        editor.replace(at("log(a)"), build.make("CallExpression", 0, { ...at("log(a)"), parent: null, isNew: true }));
      },
      "has left the tree",
    ],
    ["a wrong parent", "log(1);", ({ at }) => (at("1").parent = at("log(1);")), "has another parent"],
    ["a wrong order", "a(); b();", ({ at }) => (at("a();").rank = 5), "ranks"],
    ["an early use", "log(a); let a;", ({ variable }) => (variable("a").hasEarlyUse = false), "never used early"],
    ["a patched built-in", "Date.now = fake;", ({ variable }) => (variable("Date").isBuiltIn = true), "unpatched"],
    ["an export", "export let a;", ({ variable }) => (variable("a").isExported = false), "is not exported"],
    ["an `eval`", "let a; eval(code);", ({ variable }) => (variable("a").hiddenUse = undefined), "known references"],
    ["a pure call", "make();", ({ at }) => (at("make()").annotations = new Set(["pure"])), "is annotated as pure"],
    ["a hint", "a();\n// eslint-disable-next-line\nb();", hideComments, "has its hint"],
  ])("%s", (_, text, edit, fault) => expect(faultsAfter(text, edit)).toContain(fault));

  function hideComments({ editor, facts }) {
    facts.program.holes = facts.source.comments;
    editor.touch(facts.program);
  }
});

describe("the editor asks the gate", () => {
  const replaceZero = ({ editor, at }) => editor.replace(at("0"), build.literal(1, 0));
  const STRINGIFIED = "function job() { return 0; } send(`${job}`);";

  test.each([
    ["change", STRINGIFIED, replaceZero],
    ["change", "log(0); // eslint-disable-line", replaceZero],
    ["replace", "exports.size = 1;", ({ editor, at }) => editor.replace(at("exports"), build.object({}, 0))],
    [
      "remove",
      "import { vi } from 'vitest'; vi.mock('a');",
      ({ editor, at }) => editor.splice(at("vi.mock('a');"), []),
    ],
    [
      "move",
      "import { vi } from 'vitest'; vi.mock('a');",
      ({ editor, at }) => editor.replace(at("vi.mock('a');"), build.block([at("vi.mock('a');")], 0)),
    ],
  ])("and does not %s code in %j", (verb, text, edit) =>
    expect(() => faultsAfter(text, edit)).toThrow(`tried to ${verb}`),
  );

  test("which a marker may override", () =>
    expect(faultsAfter(STRINGIFIED, (tree) => tree.editor.overriding("marker", () => replaceZero(tree)))).toBe(""));
});

describe("an annotation on a `var` that becomes a `let`", () => {
  const rewrite = (body) => inline(`(function () { /* @__NO_SIDE_EFFECTS__ */ var ${body} })();`, { all: true }).code;

  test("stays", () =>
    expect(rewrite("make = (a) => build(a, a); let b = () => make; log(make, b, b);")).toMatch(/__ \*\/\s+let make/));

  test("does not pass to the next variable", () =>
    expect(rewrite("make = (a) => a, save = () => store(save); let b = make(1); log(save, b);")).not.toContain("__NO"));
});
