import { spawnSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import { expect, test } from "@jest/globals";
import { describeFailure } from "./report.js";

const COUNT = 400;

test("generated programs behave the same when rewritten", () => {
  // In a process of its own, as jest would take a promise that a program leaves rejected for a failed test.
  const main = fileURLToPath(new URL("main.js", import.meta.url));
  const run = spawnSync(process.execPath, [main, "--seed", "1", "--count", `${COUNT}`, "--json"], { encoding: "utf8" });
  expect(run.stderr).toBe("");
  const tally = JSON.parse(run.stdout);

  expect(tally.failures.map(describeFailure).join("\n")).toBe("");
  expect(tally.outcomes.ended).toBeGreaterThan(0.8 * COUNT);
  expect(tally.rewritten.all).toBeGreaterThan(0.6 * COUNT);
});
