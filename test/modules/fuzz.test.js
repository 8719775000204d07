import { spawnSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import { expect, test } from "@jest/globals";

const COUNT = 80;

test("generated graphs of modules behave the same when rewritten", () => {
  const main = fileURLToPath(new URL("../fuzz/main.js", import.meta.url));
  const flags = ["--modules", "--seed", "1", "--count", `${COUNT}`, "--json"];
  const run = spawnSync(process.execPath, [main, ...flags], { encoding: "utf8" });
  expect(run.stderr).toBe("");
  const tally = JSON.parse(run.stdout);

  expect(tally.failures.join("\n")).toBe("");
  expect(tally.ended).toBeGreaterThan(0.6 * COUNT);
  expect(tally.crossed).toBeGreaterThan(0.5 * COUNT);
});
