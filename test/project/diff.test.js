import { expect, test } from "@jest/globals";
import { applyPatch } from "diff";
import fc from "fast-check";
import { unifiedDiff } from "../../dist/project/output/diff.js";

test("a diff has three lines of context", () => {
  expect(unifiedDiff("a.js", "1\n2\n3\n4\n5\n6\n7\n8\n9\n", "1\n2\n3\n4\nfive\n6\n7\n8\n9\n")).toBe(
    "--- a/a.js\n+++ b/a.js\n@@ -2,7 +2,7 @@\n 2\n 3\n 4\n-5\n+five\n 6\n 7\n 8\n",
  );
});

test("applying a diff gives the second text", () => {
  const lines = fc.array(fc.nat(12), { maxLength: 40, size: "max" });
  const text = fc.tuple(lines, fc.constantFrom("", "\n")).map(([numbers, end]) => numbers.join("\n") + end);
  const roundTrip = (before, after) => expect(applyPatch(before, unifiedDiff("a.js", before, after))).toBe(after);
  fc.assert(fc.property(text, text, roundTrip), { seed: 1, numRuns: 300 });
});
