// `npm run facts`: installs each minor version of React that has facts, and compares its scenarios before and after.
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { isDeepStrictEqual, parseArgs } from "node:util";
import { reactDom } from "../../dist/inliner/packages/data/react-dom.js";
import { launchChromium } from "../support/chromium.js";
import { buildsFor, bundle, entryFor, exportsIn, observe } from "./react/check.js";

/** `--each` gives every scenario a build of its own. `--audit` also asks that no removed branch runs. */
const options = { each: { type: "boolean" }, audit: { type: "boolean" } };
const { values: flags, positionals } = parseArgs({ options, allowPositionals: true });

const browser = await launchChromium();
for (const version of positionals.length > 0 ? positionals : reactDom.versions) {
  const folder = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), "inline-once-facts-")));
  fs.writeFileSync(path.join(folder, "package.json"), '{ "type": "module" }');
  execFileSync("npm", ["install", "--silent", `react@${version}`, `react-dom@${version}`], { cwd: folder });
  const exported = exportsIn(folder);
  for (const [feature, names] of flags.each ? exported.map((name) => [name, [name]]) : buildsFor(exported)) {
    const builds = [
      bundle(folder, entryFor(names)),
      bundle(folder, entryFor(names), { wholeProgram: true, measure: false, ...(flags.audit && { audit: true }) }),
    ];
    const [before, after] = await Promise.all(builds.map((chunks) => observe(browser, chunks)));
    const isSame = isDeepStrictEqual(before, after) && !before.seen.some((line) => line.startsWith("failed"));
    const [from, to] = builds.map((chunks) => chunks.get("/main.js").length);
    console.log(`${version} ${feature}: ${from} -> ${to} B, ${isSame ? "same" : "DIFFERENT"}`);
    if (!isSame) console.log(before, after);
    // A build that the plugin has left alone shows nothing.
    if (!isSame || from === to) process.exitCode = 1;
  }
  fs.rmSync(folder, { recursive: true });
}
await browser.close();
