import { expect, test } from "@jest/globals";
import { inline, OptionError } from "../../dist/index.js";
import { Project } from "../cli/support.js";

const DROP = ["console.debug", "logger.trace", "alert"];
const rewrite = (source, options) => inline(source, { drop: DROP, filename: "a.mjs", ...options }).code;

test.each([
  ["console.debug(count++); run();", "run();"],
  ["alert(console.debug(a)); run();", "run();"],
  ['console?.debug?.(a); console["debug"](b); run();', "run();"],
  ["console.debug.call(console, a); console.debug.apply(console, all); run();", "run();"],
  ["on(() => console.debug(a));", "on(() => void 0);"],
  ["log(console.debug?.(a));", "log(void 0);"],
  ["if (ready()) console.debug(a); else run();", "if (!ready()) run();"],
  [
    'import { logger } from "logger"; logger.trace(a); logger.info(b);',
    'import { logger } from "logger"; logger.info(b);',
  ],
  ["function show(a) { return JSON.stringify(a); } console.debug(show(a), show(b)); run();", "run();"],
])("%s becomes %s", (source, expected) => expect(rewrite(source)).toBe(expected));

test.each([
  "console.log(a); on(console.debug); console.debug = quiet; new alert(a); page.alert(a);",
  "on(console.debug.bind(console));",
  "logger.trace(a).then(flush);",
  "export function run(console, logger) { console.debug(a); logger.trace(b); }",
  "export const console = fake(); console.debug(a);",
  'import { alert } from "dialogs"; alert(a);',
])("%s stays", (source) => expect(rewrite(source)).toBe(source));

test("an object's name covers its methods", () => {
  expect(rewrite("console.log(a); console.warn(b); run();", { drop: "console" })).toBe("run();");
});

test("a call goes before its method can be inlined", () => {
  const source = "class Logger { trace(text) { send(text); } } const logger = new Logger(); logger.trace(a); run();";
  expect(rewrite(source, { wholeProgram: true })).not.toContain("send");
});

test("a path that is none is refused", () => {
  expect(() => rewrite("", { drop: "console.*" })).toThrow(OptionError);
});

test.each(["", "--marked-only", "--minifier esbuild", "--minify"])(
  "flags add to the settings, under `%s`",
  async (flag) => {
    const project = new Project({
      "inline-once.config.json": { drop: "console.debug" },
      "dist/a.mjs": "console.debug(1);console.info(2);console.warn(3);console.log(4);",
    }).install("esbuild");
    await project.run(`dist --write --drop console.info --drop console.warn ${flag}`.trim());
    expect(project.read("dist/a.mjs").trim()).toBe("console.log(4);");
  },
);
