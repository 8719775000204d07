// Each folder in cases/ is a program that is entered at `main`, whose header is read as a fixture's is.
import fs from "node:fs";
import path from "node:path";
import { fileURLToPath } from "node:url";
import { expect, test } from "@jest/globals";
import { shapeFaults } from "../inliner/support/shape.js";
import { rewriteAndRun } from "./support.js";

const ROOT = fileURLToPath(new URL("cases", import.meta.url));

const cases = fs
  .readdirSync(ROOT)
  .flatMap((group) => fs.readdirSync(path.join(ROOT, group)).map((name) => `${group}/${name}`));

test.each(cases)("%s", async (name) => {
  const folder = path.join(ROOT, name);
  const files = Object.fromEntries(
    fs.readdirSync(folder).map((file) => [file, fs.readFileSync(path.join(folder, file), "utf8")]),
  );
  const main = Object.keys(files).find((file) => file.startsWith("main."));
  const header = Object.fromEntries(
    [...files[main].matchAll(/^\/\/ ([a-z-]+): (.*)$/gm)].map((match) => match.slice(1)),
  );
  const fixture = { input: files[main], header, sourceType: main.endsWith(".mjs") ? "module" : "commonjs" };

  for (const options of [{}, { entry: main }, { entry: main, all: true }]) {
    const { text } = await rewriteAndRun(files, options);
    if (options.entry || !header.flags) expect(shapeFaults(fixture, text(main))).toEqual([]);
  }
});
