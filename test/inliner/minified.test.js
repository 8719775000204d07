// A program that works after a minifier alone also works where the minifier runs after us.
import { describe, expect, test } from "@jest/globals";
import { transformSync } from "esbuild";
import { minifySync } from "rolldown/utils";
import { inline } from "../../dist/index.js";
import { run } from "./support/run.js";

const MINIFIERS = {
  esbuild: (code) => transformSync(code, { minify: true, format: "esm" }).code,
  oxc: (code) => minifySync("chunk.mjs", code, { module: true }).code,
};

const SHOW = "const show = [(code) => console.log(code.name)].at(0);";
const WRAP = "var wrap = (cb, mod) => () => (mod || cb((mod = { exports: {} }).exports, mod), mod.exports);";

describe.each(Object.entries(MINIFIERS))("%s", (_, minify) => {
  async function expectSame(source, deploy = (code) => code) {
    const expected = await run(deploy(source), "module");
    for (const all of [false, true]) {
      const { code } = inline(source, { filename: "chunk.mjs", isChunk: true, keepNames: false, all });
      expect(await run(deploy(minify(code)), "module")).toEqual(expected);
    }
  }

  test.each([
    'const env = { beta: "__BETA__", size: 1 }; console.log(env.beta === "on", env.size, env.beta === "off");',
    'const env = { flags: { beta: "%BETA%" } }; const { flags } = env; console.log(flags.beta === "on", flags.beta);',
    'const env = {}; env.beta = "${BETA}"; console.log(env.beta === "on");',
    'const BETA = "$BETA", env = { beta: BETA }; console.log(env.beta === "on", env.beta, BETA);',
    'function beta() { return "{{BETA}}"; } console.log(beta() === "on", beta() === "off");',
    'function isOn(flag) { return flag === "on"; } console.log(isOn("#{BETA}#"), isOn("off"));',
    'function start(flag) { for (const n of [1]) console.log(flag === "on", n); } start("@BETA@"); start("@BETA@");',
    'function start({ beta }) { console.log(beta === "on"); } start({ beta: `__BETA__` });',
    'const Mode = { on: "on", off: "off" }; console.log(Mode.on === "__BETA__", Mode.off);',
    'const Mode = { on: "on", off: "off" }; switch ("__BETA__") { case Mode.on: console.log(1); case Mode.off: }',
    'const words = { on: "yes", off: "no" }; console.log(words["__BETA__"], words.off);',
    `${WRAP} var load = wrap((exports) => { exports.beta = "__BETA__"; }); var env = load(); console.log(env.beta === "on");`,
    `${WRAP} var load = wrap((exports, module) => { module.exports = "__BETA__"; }); var beta = load(); console.log(beta === "on");`,
  ])("a placeholder takes effect: %s", (source) =>
    expectSame(source, (code) =>
      code.replace(/__BETA__|%BETA%|\$\{BETA\}|\$BETA|\{\{BETA\}\}|#\{BETA\}#|@BETA@/g, "on"),
    ),
  );

  test.each([
    "const actions = { save: () => 1 }; show(actions.save);",
    "const actions = { run: () => 1, save: () => 2 }; console.log(actions.run()); show(actions.save);",
    "const all = { errors: { NotFound: class {} } }; show(new all.errors.NotFound().constructor);",
    "function pick(actions) { return actions.save; } show(pick({ save: function () {} }));",
    "const make = () => ({ save: () => 1 }); show(make().save);",
    "let actions; actions = { save: () => 1 }; show(actions.save);",
    "const all = { get actions() { return { save: () => 1 }; } }; show(all.actions.save);",
  ])("a name from a key survives: %s", (source) => expectSame(`${SHOW} ${source}`));

  test.each([
    "function last() { log(1); return list; } last();",
    "function last() { log(1); return [0, list]; } last(); last();",
    "function last() { log(1); const found = list; return found; } last();",
    "function last() { log(1); return log.length > 9 ? 0 : list; } const found = last();",
    "function size() { log(1); if (list) return 1; return 0; } size();",
    "function ignore(value) { log(1); } ignore(list);",
    "function ignore(value, n) { for (const each of [n]) log(each); } ignore({ list }, 1); ignore(0, 2);",
    "function ignore(value) { log(1); } const found = list; ignore(found);",
    "function ignore(value) { log(1); } function last() { return list; } ignore(last());",
    "function pass(value) { log(1); return value; } pass(list);",
    "function ignore({ size }) { log(size); } ignore({ list, size: 1 }); ignore({ list: 0, size: 2 });",
    "const box = { list, size: 1 }; log(box.size, box.size);",
    "const box = { list, size: 1 }; log(box.size);",
    "const box = { size: 1 }; box.list = list; log(box.size, box.size);",
    "if (count) log(1); else log(2);",
    "const found = count; log(found === 1, found);",
  ])("a read before its declaration still throws: %s", async (body) => {
    const source = `const { log } = console;
      try { ${body} } catch (error) { log(error.name); }
      let list = [1], count = 1;
      log(list, count);`;
    const expected = await run(minify(source), "module");
    for (const all of [false, true]) {
      const { code } = inline(source, { filename: "chunk.mjs", isChunk: true, keepNames: false, all });
      expect(await run(minify(code), "module")).toEqual(expected);
    }
  });
});
