import fs from "node:fs";
import { describe, expect, test } from "@jest/globals";
import { inline } from "../../dist/index.js";
import { describeResults, loadFixtures } from "./support/fixtures.js";
import { run } from "./support/run.js";
import { shapeFaults } from "./support/shape.js";

describe.each([
  "call-once",
  "moved",
  "marked",
  "values",
  "members",
  "methods",
  "parameters",
  "propagation",
  "duplicates",
  "helpers",
  "layout",
  "reflection",
  "hazards",
])("%s", (group) => {
  test.each(loadFixtures(group).map((fixture) => [fixture.name, fixture]))("%s", async (_, fixture) => {
    const { input, header, options, sourceType, expectedFile } = fixture;
    const before = await run(input, sourceType, header.setup);
    expect(before.length).toBeGreaterThan(0);
    expect(before.join("\n")).not.toMatch(/^threw /m);

    const results = [];
    for (const all of [false, true]) {
      const result = inline(input, { ...options, all });
      expect(result.warnings.filter(({ code }) => code === "internal-error")).toEqual([]);
      expect(await run(result.code, sourceType)).toEqual(before);
      if (all || !options.all) expect(shapeFaults(fixture, result.code)).toEqual([]);
      expect(inline(result.code, { ...options, all }).code).toBe(result.code);
      results.push(result);
    }

    // Last, so that no update can store an output that behaves differently.
    const actual = describeResults(...results);
    if (process.env.UPDATE_FIXTURES) fs.writeFileSync(expectedFile, actual);
    expect(actual).toBe(fs.readFileSync(expectedFile, "utf8"));
  });
});
