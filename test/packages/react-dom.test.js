// The facts about react-dom, on the version that is installed. `npm run facts` runs the scenarios on all the others.
import fs from "node:fs";
import { afterAll, beforeAll, describe, expect, test } from "@jest/globals";
import { Project, ROOT } from "../cli/support.js";
import { chromiumPath, launchChromium } from "../support/chromium.js";
import { buildsFor, bundle, entryFor, exportsIn, observe } from "./react/check.js";

const WHOLE = { wholeProgram: true, measure: false };
const newFolder = () => new Project({ "package.json": { type: "module" } }).install("react", "react-dom").root;

/** A text that only the code of each feature has. */
const TRACES = { Suspense: "retryLane", ViewTransition: "autoName", hydrateRoot: "(418" };

function featuresIn(entry, { files = {}, alias, ...settings } = {}) {
  const project = new Project({ "package.json": { type: "module" }, ...files }).install("react", "react-dom");
  const chunks = bundle(project.root, entry, WHOLE, { ...settings, alias: alias && project.path(alias) });
  return Object.keys(TRACES).filter((feature) => [...chunks.values()].join().includes(TRACES[feature]));
}

test("each export has a scenario", () => {
  const text = fs.readFileSync(new URL("react/scenarios.js", import.meta.url), "utf8");
  const scenarios = text.match(/(?<=^export (?:const|(?:async )?function) )\w+/gm);
  expect(scenarios).toEqual(expect.arrayContaining(exportsIn(ROOT)));
});

describe("the features that are left", () => {
  const app = (code) => `import * as React from "react";
    import { createRoot } from "react-dom/client";
    const show = (type) => createRoot(document.body).render(React.createElement(type));
    show(location.hash);
    ${code}`;
  const split = (code = "") => app(`import("./late.js").then((late) => show(late.default));\n${code}`);
  const late = (code) => ({ files: { "late.js": `import * as React from "react";\n${code}` } });
  const PLAIN = "export default React.createElement('p');";
  const BOTH = ["Suspense", "ViewTransition"];

  test.each([
    ["React is read by an unknown key", app("show(React[location.hash]);"), {}, BOTH],
    ["React is handed outside", app("window.React = React;"), {}, BOTH],
    ["React is a global", app(""), { alias: "react.cjs", files: { "react.cjs": "module.exports = React;" } }, BOTH],
    ["a lazy chunk uses none", split(), late(PLAIN), []],
    ["a lazy chunk uses one", split(), late("export default React.Suspense;"), ["Suspense"]],
    ["a lazy chunk looks a symbol up", split(), late(`${PLAIN} open(Symbol.for("react.suspense"));`), ["Suspense"]],
    ["a lazy chunk imports from outside", split(), { ...late(`${PLAIN} import "kit";`), external: ["kit"] }, BOTH],
    [
      "the entry has an export",
      split("export { show };"),
      { ...late(PLAIN), preserveEntrySignatures: "allow-extension" },
      BOTH,
    ],
  ])("where %s", (_name, entry, settings, features) => {
    expect(featuresIn(entry, settings)).toEqual(features);
  });
});

(chromiumPath ? describe : describe.skip)("in a browser", () => {
  let browser;
  beforeAll(async () => {
    browser = await launchChromium();
  });
  afterAll(() => browser?.close());

  test.each(buildsFor(exportsIn(ROOT)))("%s behaves the same", async (_feature, names) => {
    const folder = newFolder();
    const builds = [bundle(folder, entryFor(names)), bundle(folder, entryFor(names), WHOLE)];
    const [before, after] = await Promise.all(builds.map((chunks) => observe(browser, chunks)));
    expect(before.seen.filter((line) => line.startsWith("failed"))).toEqual([]);
    expect(after).toEqual(before);
    expect(builds[1].get("/main.js").length).toBeLessThan(0.9 * builds[0].get("/main.js").length);
  });
});
