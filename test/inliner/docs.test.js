// The examples in the README and in the pages about inlining are run, and their tables are held to the code.
import fs from "node:fs";
import path from "node:path";
import { describe, expect, test } from "@jest/globals";
import { inline } from "../../dist/index.js";
import { REASONS } from "../../dist/inliner/reasons.js";
import * as limits from "../../dist/syntax/limits.js";
import { blocksOf, installedExample, offline } from "../cli/markdown.js";
import { Project, ROOT } from "../cli/support.js";
import { optionsFor } from "./support/flags.js";

const PAGES = ["README.md", ...fs.readdirSync(path.join(ROOT, "docs")).map((name) => `docs/${name}`)].filter((page) =>
  page.endsWith(".md"),
);
const read = (page) => fs.readFileSync(path.join(ROOT, page), "utf8");

// A block named `before.mjs`, with any flags behind the name, is followed by its output.
describe.each(["README.md", "docs/inlining.md", "docs/annotations.md", "docs/whole-program.md"])("%s", (page) => {
  const blocks = blocksOf(page).filter(({ language }) => language === "js");
  const pairs = blocks.flatMap((before, index) => (index % 2 ? [] : [[before.heading, before, blocks[index + 1]]]));

  test.each(pairs)("%s: before and after", (_heading, before, after) => {
    const [filename, ...flags] = before.file.split(" ");
    expect(inline(before.text, { ...optionsFor(flags.join(" ")), filename }).code).toBe(after.text);
  });
});

describe("docs/reasons.md", () => {
  const page = read("docs/reasons.md");
  const rows = [...page.matchAll(/^\| `([a-z-]+)` .*\| `(\.[cm]?[jt]sx?)` +\| `+ ?(.*?) ?`+ +\|$/gm)].map((row) =>
    row.slice(1),
  );

  test("has every reason code, once", () => {
    const codes = page.match(/(?<=^\| `)[a-z-]+/gm);
    expect(codes.sort()).toEqual(Object.keys(REASONS).sort());
  });

  test.each(rows)("the example of %s has that reason", (code, extension, example) => {
    const source = example.replace(/«(.*?) ×(\d+)»/g, (_, text, count) => text.repeat(count));
    const { kept } = inline(source, { filename: `example${extension}` });
    expect(kept.map(({ reason }) => reason)).toContain(code);
  });

  test.each(Object.entries(limits))("states the limit %s", (_name, value) => {
    expect(page.split("\n## Limits")[1]).toContain(`| ${value.toLocaleString("en")} `);
  });
});

// The blocks up to a `main` are the files of one project, and its comments say what it prints.
describe("docs/assumptions.md", () => {
  const blocks = blocksOf("docs/assumptions.md");
  const isMain = ({ file }) => file.startsWith("main.");
  const examples = blocks.filter(isMain).map((main) => {
    const earlier = blocks.slice(0, blocks.indexOf(main));
    return [main.heading, main, earlier.slice(earlier.findLastIndex(isMain) + 1)];
  });

  test.each(examples)("%s", async (_heading, main, others) => {
    const project = new Project(Object.fromEntries([main, ...others].map(({ file, text }) => [file, text])));
    const said = (when) => `${new RegExp(`^// ${when}: (.*)`, "m").exec(main.text)[1]}\n`;
    expect(project.output(`node ${main.file}`)).toBe(said("before"));
    expect(await project.run(". --write --quiet")).toMatchObject({ status: 0 });
    expect(project.output(`node ${main.file}`)).toBe(said("after"));
  });
});

test("the README's commands for a project of one's own succeed", () => {
  const [{ text }] = blocksOf("README.md").filter(({ file }) => file === "project");
  expect(installedExample("basic").output(`set -e\n${offline(text)}`)).toContain("subtotal");
});

describe.each(PAGES)("%s", (page) => {
  const anchorsOf = (markdown) =>
    (markdown.match(/(?<=^#+ ).*/gm) ?? []).map((title) =>
      title
        .toLowerCase()
        .replace(/[^\w -]/g, "")
        .replaceAll(" ", "-"),
    );

  test("links to pages and headings that exist", () => {
    const isBroken = (link) => {
      const [file, anchor] = link.split("#");
      const target = file ? path.join(path.dirname(page), file) : page;
      return !fs.existsSync(path.join(ROOT, target)) || (anchor && !anchorsOf(read(target)).includes(anchor));
    };
    expect((read(page).match(/(?<=\]\()(?!https?:)[^\s()]+(?=\))/g) ?? []).filter(isBroken)).toEqual([]);
  });
});

test.each(["README.md", "docs/architecture.md"])("%s names scripts that exist", (page) => {
  const scripts = read(page).match(/(?<=npm run )[\w:]+/g);
  expect(Object.keys(JSON.parse(read("package.json")).scripts)).toEqual(expect.arrayContaining(scripts));
});
