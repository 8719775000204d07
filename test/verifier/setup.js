// Runs the verifier on all that a test has had rewritten.
import { afterAll, afterEach } from "@jest/globals";
import { watchTrees } from "./verifier.js";

export const trees = watchTrees();
afterEach(() => {
  const faults = trees.take();
  if (faults.length > 0) throw new Error(`The verifier objects.\n${faults.join("\n\n")}`);
});
afterAll(trees.stop);
