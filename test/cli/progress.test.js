import { afterEach, beforeEach, expect, jest, test } from "@jest/globals";
import { Channel } from "../../dist/cli/channel.js";
import { ProgressLine } from "../../dist/cli/progress.js";
import { Capture } from "./support.js";

beforeEach(() => jest.useFakeTimers({ doNotFake: ["nextTick"] }));
afterEach(() => jest.useRealTimers());

function textAfter(milliseconds) {
  const terminal = new Capture(true);
  const line = new ProgressLine(new Channel(terminal, {}));
  line.update({ stage: "rewriting", done: 1200, total: 3000 });
  jest.advanceTimersByTime(milliseconds);
  line.clear();
  return terminal.text;
}

test("work under a second shows no progress", () => {
  expect(textAfter(900)).toBe("");
});

test("longer work shows a line, which is erased at the end", () => {
  const text = textAfter(2000);
  expect(text).toContain("Inlining: 1,200 of 3,000 files done (2 s)");
  expect(text.endsWith("\r\u001b[K")).toBe(true);
});
