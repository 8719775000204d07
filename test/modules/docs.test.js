// The examples in docs/modules.md are run.
import fs from "node:fs";
import path from "node:path";
import { expect, test } from "@jest/globals";
import { blocksOf } from "../cli/markdown.js";
import { ROOT } from "../cli/support.js";
import { rewrite } from "./support.js";

const PAGE = "docs/modules.md";
const blocks = blocksOf(PAGE);
const read = (page) => fs.readFileSync(path.join(ROOT, page), "utf8");

// The blocks under one heading are a project, with any flags behind a name, and then what becomes of it in `out`.
test.each([...new Set(blocks.map(({ heading }) => heading))])("%s", async (heading) => {
  const example = blocks.filter((block) => block.heading === heading);
  const [inputs, outputs] = [false, true].map((isOutput) =>
    example.filter(({ file }) => file.startsWith("out/") === isOutput),
  );
  const entry = inputs.flatMap(({ file }) => file.split(" --entry ").slice(1));
  const { project } = await rewrite(Object.fromEntries(inputs.map(({ file, text }) => [file.split(" ")[0], text])), {
    entry,
  });
  expect(outputs).not.toEqual([]);
  for (const { file, text } of outputs) expect(project.read(file)).toBe(text);
});

const rows = [...read(PAGE).matchAll(/^\| `([a-z-]+)` .*\| `(.*?)` +\| `(.*?)` +\|$/gm)].map((row) => row.slice(1));

test.each(rows)("the example of %s has that reason", async (code, lib, main) => {
  const { reasons } = await rewrite({ "lib.mjs": lib, "main.mjs": main }, { entry: "main.mjs" });
  expect(reasons("lib.mjs")).toEqual({ f: code });
});

test("each reason that has no example for one file has one here", () => {
  const withoutExample = read("docs/reasons.md").match(/(?<=^\| `)[a-z-]+(?=` +\|[^|]*\|$)/gm);
  expect(rows.map(([code]) => code)).toEqual(
    expect.arrayContaining(withoutExample.filter((code) => /module|import|entry/.test(code))),
  );
});
