import { expect, test } from "@jest/globals";
import { portableSizeOf, sizeOf } from "../../dist/project/output/measure.js";

const CODE = Buffer.from(Array.from({ length: 2000 }, (_, n) => `f${(n * n) % 89}(${n % 7},a${n % 13});`).join(""));

// The zlib of Node's own builds and that of a Linux distribution give different sizes for this text.
test("the gzip size of a text is the same on every Node", async () => {
  expect(await sizeOf(CODE, "gzip")).toEqual({ raw: CODE.length, compressed: 5364 });
});

test("no choice rests on Node's brotli", async () => {
  expect(await portableSizeOf(CODE, "brotli")).toEqual(await sizeOf(CODE, "gzip"));
  expect(await portableSizeOf(CODE, "none")).toEqual({ raw: CODE.length, compressed: CODE.length });
});
