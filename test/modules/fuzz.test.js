import { spawnSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import { expect, test } from "@jest/globals";

function fuzz(kind, count) {
  const main = fileURLToPath(new URL("../fuzz/main.js", import.meta.url));
  const flags = ["--experimental-vm-modules", "--no-warnings"];
  const run = spawnSync(process.execPath, [...flags, main, kind, "--seed", "1", "--count", `${count}`, "--json"], {
    encoding: "utf8",
  });
  expect(run.stderr).toBe("");
  return JSON.parse(run.stdout);
}

test("generated graphs of modules behave the same when rewritten", () => {
  const tally = fuzz("--modules", 80);

  expect(tally.failures.join("\n")).toBe("");
  expect(tally.ended).toBeGreaterThan(0.6 * tally.projects);
  expect(tally.crossed).toBeGreaterThan(0.5 * tally.projects);
});

test("what real bundlers make of generated graphs behaves the same when rewritten", () => {
  const tally = fuzz("--bundles", 30);

  expect(tally.failures.join("\n")).toBe("");
  expect(tally.ended).toBeGreaterThan(0.6 * tally.projects);
  expect(tally.opened).toBeGreaterThan(0.8 * tally.projects);
});

test("generated applications behave the same when real bundlers split them with the plugins", () => {
  const tally = fuzz("--split", 60);

  expect(tally.failures.join("\n")).toBe("");
  expect(tally.ended).toBeGreaterThan(0.5 * tally.projects);
  expect(tally.linked).toBeGreaterThan(0.4 * tally.projects);
});
