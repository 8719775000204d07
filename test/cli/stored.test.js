// What users have stored still opens whole. Version 0.1.0 wrote the reports in cases/stored, and read its settings.
import fs from "node:fs";
import path from "node:path";
import { expect, test } from "@jest/globals";
import { resolveSettings } from "../../dist/cli/settings.js";
import { Project, ROOT } from "./support.js";

function storedProject() {
  const project = new Project().install("esbuild");
  fs.cpSync(path.join(ROOT, "test/cli/cases/stored"), project.root, { recursive: true });
  return project;
}

/** Every path to a value in some JSON, with the value's type. All items of a list have one path. */
function shapeOf(json, at = "") {
  if (json === null || typeof json !== "object") return [`${at}: ${json === null ? "null" : typeof json}`];
  return Object.entries(json).flatMap(([key, value]) =>
    shapeOf(value, Array.isArray(json) ? `${at}[]` : `${at}.${key}`),
  );
}

test("every setting is read, from its own file and from package.json", () => {
  const project = storedProject();
  const stored = JSON.parse(project.read("inline-once.config.json"));
  const expected = { ...stored, entry: [stored.entry], define: { ...stored.define, DEBUG: "false" } };
  delete expected.$schema;
  expect(resolveSettings({}, project.root)).toEqual(expected);
  expect(resolveSettings({}, new Project({ "package.json": { "inline-once": stored } }).root)).toEqual(expected);
});

test("the settings run their job, and its report has every key of the stored one", async () => {
  const project = storedProject();
  project.write("src/main.test.js", "check(1);");
  const { status, stdout } = await project.run("");
  expect(status).toBe(0);
  expect(stdout).toContain('-if (DEBUG) console.log("printing");');
  expect(project.list("built")).toEqual(expect.arrayContaining(["broken.js", "main.js", "main.js.map", "receipt.js"]));
  expect(project.has("built/main.test.js")).toBe(false);

  const [stored, fresh] = ["report.json", "new-report.json"].map((name) => JSON.parse(project.read(name)));
  expect(fresh).toMatchObject({ version: 1, compression: "brotli", minifier: "esbuild" });
  expect(fresh.baseline.total).toBe(stored.total.after.compressed);
  const keys = new Set(shapeOf(fresh));
  expect(shapeOf(stored).filter((key) => !keys.has(key) && !key.startsWith(".baseline.changes"))).toEqual([]);
});

test.each([
  ["plain-report.json", ""],
  ["report.json", "--minifier esbuild --compression brotli"],
])("%s is a baseline with all of its files", async (name, flags) => {
  const project = storedProject();
  project.write("other.js", "other();");
  const stored = JSON.parse(project.read(name));
  const { stdout } = await project.run(`other.js --no-config --baseline ${name} --report json ${flags}`);
  const { total, changes } = JSON.parse(stdout).baseline;
  expect(total).toBe(stored.total.after.compressed);
  expect(changes.filter(({ change }) => change === "gone")).toEqual(
    stored.files.map((file) => ({ path: file.path, change: "gone", was: file.after.compressed, now: 0 })),
  );
});
