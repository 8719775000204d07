import { expect, test } from "@jest/globals";
import { parseGrowth, parseSize } from "../../dist/report/units.js";

test.each([
  ["40kB", 40_000],
  ["40kb", 40_000],
  ["40 KB", 40_000],
  ["40k", 40_000],
  ["40KiB", 40_960],
  ["1.5MiB", 1_572_864],
  ["1.005 kB", 1005],
  ["40000", 40_000],
  [40_000, 40_000],
  [" 500 bytes ", 500],
  ["0B", 0],
])("%j is %d bytes", (typed, bytes) => {
  expect(parseSize(typed, "--max-size")).toBe(bytes);
});

test.each([
  ["1,500 kB", 'ambiguous: a comma may group thousands or start the decimals. Write "1500 kB" or "1.500 kB".'],
  ["40.000", "ambiguous"],
  ["-1kB", "is not a size"],
  ["40 kbit", "is not a size"],
  ["kB", "is not a size"],
  ["5%", "use --baseline with --max-growth"],
])("%j is no size", (typed, message) => {
  expect(() => parseSize(typed, "--max-size")).toThrow(message);
});

test("growth is a size or a percentage", () => {
  const parsed = ["1%", "0.5 %", "500B"].map((typed) => parseGrowth(typed, "--max-growth"));
  expect(parsed).toEqual([{ percent: 1 }, { percent: 0.5 }, { bytes: 500 }]);
});
