// Work is counted as the calls of the tool's own functions, which V8 reports exactly.
import { createHash } from "node:crypto";
import { expect, test } from "@jest/globals";
import { PROGRAM, Project } from "../cli/support.js";

const digest = (algorithm, text, encoding) => createHash(algorithm).update(text).digest(encoding);

/** A site whose pages all have one name, load one script by its digest, and stand in a service worker's list. */
function callsFor(pages) {
  const integrity = `sha384-${digest("sha384", PROGRAM, "base64")}`;
  const importMap = `{ "integrity": { "/assets/a.js": "${integrity}" } }`;
  const project = new Project({ "package.json": {}, "dist/assets/a.js": PROGRAM }).install("esbuild");
  const list = [];
  for (let n = 0; n < pages; n++) {
    const page = `<meta content="script-src 'sha256-${digest("sha256", importMap, "base64")}'"><title>${n}</title>
<script type="importmap">${importMap}</script><script type="module" src="/assets/a.js" integrity="${integrity}"></script>
<script src="/gone/${n}/index.html"></script>`;
    project.write(`dist/${n}/index.html`, page);
    list.push({ url: `/${n}/index.html`, revision: n % 2 ? digest("md5", page, "hex") : "first" });
  }
  project.write("dist/precache.json", list);
  const env = { NODE_PATH: "", NODE_V8_COVERAGE: project.path("calls") };
  expect(project.shell("inline-once dist --write --minify", { env }).stderr).toContain(`Brought ${pages + 1} files`);
  return project
    .list("calls")
    .flatMap((name) => JSON.parse(project.read(`calls/${name}`)).result)
    .filter(({ url }) => url.includes("/dist/") && !url.includes("/node_modules/"))
    .flatMap(({ functions }) => functions)
    .reduce((sum, { ranges }) => sum + ranges[0].count, 0);
}

test("--minify does work in proportion to the pages of a site", () => {
  const [fixed, few, many] = [1, 51, 501].map(callsFor);
  expect((many - fixed) / (few - fixed)).toBeLessThan(12);
});
