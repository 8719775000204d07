// The package as npm packs it, in a project that has only its declared dependencies.
import fs from "node:fs";
import path from "node:path";
import { beforeAll, expect, test } from "@jest/globals";
import { PROGRAM, Project, ROOT } from "./support.js";

const manifest = JSON.parse(fs.readFileSync(path.join(ROOT, "package.json"), "utf8"));
const PLUGINS = ["vite", "rollup", "rolldown", "webpack", "rspack", "esbuild"];
const project = new Project({ "package.json": { type: "module" }, "src/a.js": PROGRAM });
// Jest lends its own packages to child processes through NODE_PATH.
const run = (command) => project.output(command, { env: { NODE_PATH: "" } });

beforeAll(() => {
  // From a copy without scripts, since `prepare` would rebuild dist/ under the other tests.
  for (const name of manifest.files)
    fs.cpSync(path.join(ROOT, name), project.path(`copy/${name}`), { recursive: true });
  project.write("copy/package.json", { ...manifest, scripts: {} });
  project.install(...Object.keys(manifest.dependencies));
  run("npm pack ./copy --silent && tar -xzf *.tgz && mv package node_modules/inline-once");
});

test("the command runs", () => {
  run(`node_modules/inline-once/${manifest.bin["inline-once"]} src --out dist --source-map --jobs 2 --report html`);
  expect(run("node dist/a.js")).toBe("hello 4\n");
});

test("the pages that the README links to are in it", () => {
  const links = fs.readFileSync(path.join(ROOT, "README.md"), "utf8").match(/(?<=\]\()docs\/[^)#]+/g);
  expect([...links, "CHANGELOG.md"].filter((link) => !project.has(`node_modules/inline-once/${link}`))).toEqual([]);
});

test("every entry loads without a bundler", () => {
  const imports = PLUGINS.map((name) => `import ${name} from "inline-once/${name}";`).join("\n");
  const types = `[inline, inlineProject, ${PLUGINS}].map((each) => typeof each).join()`;
  project.write("load.js", `import { inline, inlineProject } from "inline-once";\n${imports}\nconsole.log(${types});`);
  expect(run("node load.js").trim()).toBe(
    Array(2 + PLUGINS.length)
      .fill("function")
      .join(),
  );
});

test("publint finds nothing", () => {
  expect(run(`"${ROOT}/node_modules/.bin/publint" run *.tgz --strict`)).toContain("All good!");
});

test("every entry has types that its bundler accepts", () => {
  project.install("vite", "rollup", "rolldown", "webpack", "@rspack/core", "esbuild", "@types/node");
  const compilerOptions = { strict: true, module: "nodenext", noEmit: true, skipLibCheck: true, types: ["node"] };
  project.write("tsconfig.json", { compilerOptions, files: ["use.ts"] });
  const uses = [
    ["vite", "vite", "UserConfig"],
    ["rollup", "rollup", "RollupOptions"],
    ["rolldown", "rollup", "RolldownOptions"],
    ["rolldown", "rolldown", "RolldownOptions"],
    ["webpack", "webpack", "Configuration"],
    ["@rspack/core", "rspack", "Configuration"],
    ["esbuild", "esbuild", "BuildOptions"],
  ].map(
    ([bundler, entry, type], index) => `import plugin${index} from "inline-once/${entry}";
      export const config${index}: import("${bundler}").${type} = { plugins: [plugin${index}({ all: true })] };
      // @ts-expect-error
      plugin${index}({ all: "yes" });
      // @ts-expect-error
      plugin${index}() satisfies number;`,
  );
  project.write(
    "use.ts",
    `${uses.join("\n")}
    import { inline, inlineProject } from "inline-once";
    inline("", { sourceType: "module" }).kept[0]?.position.line satisfies number | undefined;
    (await inlineProject({ paths: "src", minifier: "oxc" })).overBudget satisfies boolean;
    // @ts-expect-error
    inlineProject({ paths: "src", minifier: "closure" });`,
  );
  expect(run(`"${ROOT}/node_modules/.bin/tsc" -p .`)).toBe("");
});
