// Makes every test check that the texts which it has had rewritten parse to the trees that they were printed from.
import { afterAll, afterEach } from "@jest/globals";
import { watchTrees } from "./same-tree.js";

const trees = watchTrees();
afterEach(() => {
  const faults = trees.take();
  if (faults.length > 0) throw new Error(`A text does not parse to its tree.\n${faults.join("\n\n")}`);
});
afterAll(trees.stop);
