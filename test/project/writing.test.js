// Whatever the flags, a write leaves the folder consistent, loses no work and publishes nothing private.
import { createHash } from "node:crypto";
import fs from "node:fs";
import { gunzipSync, gzipSync } from "node:zlib";
import { describe, expect, test } from "@jest/globals";
import { transformSync } from "esbuild";
import { inlineProject } from "../../dist/index.js";
import { BIN, NOTHING_TO_INLINE, positionOf, PROGRAM, Project, trace } from "../cli/support.js";

const integrity = (text) => `sha384-${createHash("sha384").update(text).digest("base64")}`;
const pageFor = (script) => `<script type="module" src="/a.js" integrity="${integrity(script)}"></script>`;
const modeOf = (project, name) => fs.statSync(project.path(name)).mode & 0o777;
const isLink = (project, name) => fs.lstatSync(project.path(name)).isSymbolicLink();

const built = transformSync(PROGRAM, { sourcemap: true, sourcefile: "a.ts" });
const CODE = `${built.code}//# sourceMappingURL=a.js.map\n`;
const BUILD = {
  "package.json": {},
  "dist/a.js": CODE,
  "dist/a.js.gz": gzipSync(CODE),
  "dist/a.js.map": built.map,
  "dist/a.js.map.gz": gzipSync(built.map),
  "dist/index.html": pageFor(CODE),
};

function expectConsistent(project, folder = "dist") {
  const [code, map] = [project.read(`${folder}/a.js`), project.read(`${folder}/a.js.map`)];
  expect(code).not.toContain("double");
  expect(trace(code, map, "console")).toMatchObject(positionOf(PROGRAM, "console"));
  expect(String(gunzipSync(project.read(`${folder}/a.js.gz`, null)))).toBe(code);
  expect(String(gunzipSync(project.read(`${folder}/a.js.map.gz`, null)))).toBe(map);
  expect(project.read(`${folder}/index.html`)).toBe(pageFor(code));
}

describe("maps, digests and twins", () => {
  test.each([
    ["dist --write", "dist"],
    ["dist/*.js dist/index.html --write", "dist"],
    ["dist --out small", "small"],
  ])("follow the code under `%s`, and keep their modes", async (args, folder) => {
    const project = new Project(BUILD);
    const names = ["a.js", "a.js.map", "a.js.map.gz", "index.html"];
    for (const name of names) fs.chmodSync(project.path(`dist/${name}`), 0o640);
    expect((await project.run(args)).status).toBe(0);
    expectConsistent(project, folder);
    for (const name of names) expect(modeOf(project, `${folder}/${name}`)).toBe(0o640);
  });

  test.each([
    ["--write", "dist"],
    ["--out small", "small"],
  ])("stay links under %s", async (flags, folder) => {
    const project = new Project({ ...BUILD, "dist/latest.js.gz": gzipSync(CODE) });
    project.link("dist/latest.js", "a.js");
    for (const [name, target] of Object.entries({ "a.js.map": "stored-map", "a.js.gz": "stored-twin" })) {
      fs.renameSync(project.path(`dist/${name}`), project.path(`dist/${target}`));
      project.link(`dist/${name}`, target);
    }
    expect((await project.run(`dist ${flags}`)).status).toBe(0);
    expectConsistent(project, folder);
    for (const name of ["a.js.map", "a.js.gz", "latest.js"]) expect(isLink(project, `${folder}/${name}`)).toBe(true);
    expect(String(gunzipSync(project.read(`${folder}/latest.js.gz`, null)))).toBe(project.read(`${folder}/a.js`));
  });

  function killedAtRename(call) {
    const project = new Project({
      ...BUILD,
      "tools/kill.cjs": `const fs = require("node:fs"), rename = fs.renameSync;
        let calls = 0;
        fs.renameSync = (...paths) => (++calls === ${call} ? process.kill(process.pid, 9) : rename(...paths));`,
    });
    expect(project.shell(`node -r ./tools/kill.cjs "${BIN}" dist --write; exit $?`).status).toBe(128 + 9);
    return project;
  }

  test.each([1, 2, 3, 4, 5])("are right after a kill at rename %i and a second run, also in a copy", async (call) => {
    const project = killedAtRename(call);
    expect((await project.run("dist --out small")).stderr).toContain("[killed-run]");
    project.output("mv dist old && cp -r old dist && rm -r old");
    expect((await project.run("dist --write")).status).toBe(0);
    expectConsistent(project);
    expect(project.list("dist")).toEqual(["a.js", "a.js.gz", "a.js.map", "a.js.map.gz", "index.html"]);
  });

  test("are right where the folder is built again after a kill", async () => {
    const project = killedAtRename(5);
    for (const [name, contents] of Object.entries(BUILD)) project.write(name, contents);
    expect((await project.run("dist --write")).status).toBe(0);
    expectConsistent(project);
  });

  test.each(["index.php", "resources/views/layout.blade.php", "shop/templates/base.html"])(
    "a digest in %s is updated if it is named, and refuses the run if not",
    async (template) => {
      const textFor = (code) => `<?php $title = $page->title; ?>\n${pageFor(code)}`;
      const project = new Project({ "package.json": {}, "public/js/a.js": PROGRAM, [template]: textFor(PROGRAM) });
      expect((await project.run("public/js --write")).stderr).toContain(`${template}: error: This vouches`);
      expect((await project.run(`public/js ${template} --write`)).status).toBe(0);
      expect(project.read("public/js/a.js")).not.toBe(PROGRAM);
      expect(project.read(template)).toBe(textFor(project.read("public/js/a.js")));
    },
  );

  test("of an earlier run do not outlive their code in the output folder", async () => {
    const project = new Project({ "src/a.js": PROGRAM });
    await project.run("src --out dist --source-map");
    project.write("dist/a.js.gz", gzipSync(project.read("dist/a.js")));
    project.write("src/a.js", NOTHING_TO_INLINE);
    await project.run("src --out dist --source-map");
    expect(project.list("dist")).toEqual(["a.js", "a.js.gz"]);
    expect(String(gunzipSync(project.read("dist/a.js.gz", null)))).toBe(NOTHING_TO_INLINE);
  });
});

test.each(["a.js", "a.js.map", "a.js.gz", "index.html"])("an edit to %s during the run is not lost", async (name) => {
  const project = new Project(BUILD);
  const onProgress = ({ stage }) => stage === "writing" && project.write(`dist/${name}`, "new work");
  const error = await inlineProject({ cwd: project.root, paths: "dist", write: true, onProgress }).catch(
    (each) => each,
  );
  expect(error.diagnostics).toMatchObject([{ file: `dist/${name}`, code: "changed" }]);
  const expected = Object.entries({ ...BUILD, [`dist/${name}`]: "new work" }).slice(1);
  expect(project.list("dist").map((each) => project.read(`dist/${each}`))).toEqual(
    expected.map(([, text]) => String(text)),
  );
});

test("a run over budget does not replace its baseline", async () => {
  const project = new Project({ "src/a.js": PROGRAM });
  await project.run("src --check --report-file size.json");
  const baseline = project.read("size.json");
  project.write("src/b.js", PROGRAM);
  const result = await project.run("src --check --baseline size.json --max-growth 1% --report-file ./size.json");
  expect(result).toMatchObject({ status: 1, stderr: expect.stringContaining("[baseline-kept]") });
  expect(project.read("size.json")).toBe(baseline);
});

describe("--out", () => {
  const KEY = "-----BEGIN EC PRIVATE KEY-----\nAAAA\n-----END EC PRIVATE KEY-----\n";

  test("copies no secret and nothing from outside the input, and says so in one line", async () => {
    const secrets = {
      ".env": "A=1",
      "api/.env.local": "A=1",
      ".npmrc": "",
      "tls.pem": KEY,
      "account.json": { key: KEY },
    };
    const others = { ".htaccess": "", "cert.pem": "-----BEGIN CERTIFICATE-----", "help.html": KEY, "a.js": PROGRAM };
    const project = new Project({ "private/notes.txt": "", "private/b.js": PROGRAM });
    for (const [name, contents] of Object.entries({ ...secrets, ...others })) project.write(`site/${name}`, contents);
    project.link("site/linked", "../private");
    project.link("site/settings.txt", ".env");
    const { stderr } = await project.run("site --out out");
    expect(project.list("out")).toEqual(Object.keys(others).sort());
    expect(stderr).toMatch(/^inline-once: warning: Not copied.* site\/\.env, .*site\/linked\/b.js, .*\nInlined/);
  });

  test("copies them when they are named", async () => {
    const project = new Project({ "site/.env": "A=1", "shared/b.js": PROGRAM });
    project.link("site/b.js", "../shared/b.js");
    expect((await project.run("site site/.env site/b.js --out out")).stderr).not.toContain("warning");
    expect(project.list("out")).toEqual([".env", "b.js"]);
  });

  test("does not publish a map that a link leads out of the input to", async () => {
    const project = new Project({ "dist/a.js": CODE, "private/a.js.map": built.map });
    project.link("dist/a.js.map", "../private/a.js.map");
    await project.run("dist --out out");
    expect(project.list("out")).toEqual(["a.js"]);
  });
});

describe("--write --minify", () => {
  const projectWith = (files) =>
    new Project({ "package.json": { name: "shop" }, "index.html": "", "src/a.js": PROGRAM, ...files }).install(
      "esbuild",
    );
  const minify = (project, args) => project.shell(`inline-once ${args} --minify`, { env: { NODE_PATH: "" } });

  test.each([".", "src", "src/a.js", "'**/*.js'", "vite.config.js", "packages"])(
    "refuses the sources in %s",
    (paths) => {
      const files = {
        "vite.config.js": PROGRAM,
        "packages/ui/package.json": { name: "ui" },
        "packages/ui/lib/a.js": PROGRAM,
      };
      const result = minify(projectWith(files), `${paths} --write`);
      expect(result).toMatchObject({ status: 2, stderr: expect.stringContaining("[minifies-sources]") });
    },
  );

  test("refuses what git tracks, except in a folder that is named like a build", () => {
    const project = projectWith({
      "lib/a.js": PROGRAM,
      "dist/src/a.js": PROGRAM,
      "dist/package.json": { name: "shop" },
    });
    project.output("git init -q && git add lib dist");
    project.write("public/a.js", PROGRAM);
    expect(["lib", "dist", "public"].map((folder) => minify(project, `${folder} --write`).status)).toEqual([2, 0, 0]);
  });

  test("is not advised for sources", () => {
    const project = projectWith({ "extra/b.js": PROGRAM });
    for (const args of ["src", "src --out src", "extra --out ."]) {
      expect(minify(project, args).stderr).toMatch(/^(?![^]*--write)[^]*(?:error|warning)/);
    }
  });
});
