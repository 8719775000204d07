// Each plugin is handed the little that an old bundler would give it.
import fs from "node:fs";
import { expect, test } from "@jest/globals";
import { tooOld } from "../../dist/plugins/build/versions.js";
import esbuildPlugin from "../../dist/plugins/esbuild.js";
import rollupPlugin from "../../dist/plugins/rollup.js";
import webpackPlugin from "../../dist/plugins/webpack.js";
import { PROGRAM, ROOT } from "../cli/support.js";

const { peerDependencies } = JSON.parse(fs.readFileSync(`${ROOT}/package.json`, "utf8"));

test.each([
  ["esbuild", "esbuild"],
  ["Rolldown", "rolldown"],
  ["Rollup", "rollup"],
  ["Rspack", "@rspack/core"],
  ["webpack", "webpack"],
])("the oldest %s is where its peer range starts", (bundler, name) => {
  const [version, oldest] = /(\d+\.\d+)\.\d+/.exec(peerDependencies[name]);
  expect(tooOld(bundler, version)).toBeUndefined();
  expect(tooOld(bundler, "0.9.0")).toContain(`needs ${bundler} ${oldest} or newer, and this is 0.9.0`);
});

test("an old esbuild gets a warning and no other hook", () => {
  let start;
  esbuildPlugin().setup({ esbuild: { version: "0.16.17" }, onStart: (callback) => (start = callback) });
  expect(start()).toEqual({ warnings: [{ text: expect.stringContaining("esbuild 0.17 or newer") }] });
});

test("an old Rollup gets a warning and its chunk back", async () => {
  const warnings = [];
  const context = { meta: { rollupVersion: "2.79.2" }, warn: (text) => warnings.push(text) };
  const plugin = rollupPlugin();
  expect(plugin.options.handler.call(context, {})).toBeUndefined();
  plugin.renderStart.handler.call(context, {});
  expect(await plugin.renderChunk.handler.call(context, PROGRAM, { fileName: "main.js" }, {})).toBeUndefined();
  expect(warnings).toEqual([expect.stringContaining("Rollup 3.29 or newer")]);
});

test("webpack 4 gets a warning", () => {
  const compilation = { warnings: [] };
  webpackPlugin().apply({ options: {}, hooks: { thisCompilation: { tap: (_, callback) => callback(compilation) } } });
  expect(compilation.warnings).toMatchObject([{ message: expect.stringContaining("webpack 5.80 or newer") }]);
});

test("a bundler that is too old fails a build that has defines", () => {
  let start;
  const build = { esbuild: { version: "0.16.17" }, onStart: (callback) => (start = callback) };
  esbuildPlugin({ define: { DEBUG: "false" } }).setup(build);
  expect(start()).toEqual({ errors: [{ text: expect.stringMatching(/`define`.*esbuild 0.17 or newer/) }] });
});
