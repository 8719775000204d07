// Bundles a project, and runs each bundle before and after it is rewritten.
import path from "node:path";
import { setImmediate } from "node:timers/promises";
import vm from "node:vm";
import { inline } from "../../../dist/index.js";
import { bundle } from "./bundlers.js";
import { describe, withoutSourceText, withProject } from "./check.js";

const MODES = [{}, { keepNames: false, isChunk: true }, { all: true }];
const SOURCE_TYPES = { esm: "module", iife: "script", cjs: "commonjs" };

/** A bundle imports nothing, so as a module it is a strict function. */
const AS_SCRIPT = {
  script: (code) => code,
  module: (code) => `(function () { "use strict";\n${code}\n})();`,
  commonjs: (code) => `{
    const module = { exports: {} };
    (function (exports, module) {\n${code}\n}).call(module.exports, module.exports, module);
    later(() => log(...Object.entries(module.exports ?? {}).flat()));
  }`,
};

/** Gives whether a bundle `ended` without an error, whether a wrapper was `opened`, and any `failure`. */
export function checkBundles(project) {
  return withProject(project, async (cwd, trees) => {
    const outcome = { ended: false, opened: false };
    for (const build of project.builds) {
      // Not every bundler takes every graph.
      const code = await bundle(path.join(cwd, "src", project.main), build).catch(() => undefined);
      const failure = code && (await checkBundle(withoutFalseAnnotations(code), build, trees, outcome));
      if (failure) return { ...outcome, failure };
    }
    return outcome;
  });
}

/** Bundlers mark their interop helpers as pure, which is false of one that runs a getter or a trap. */
export function withoutFalseAnnotations(code, program = code) {
  return /log\(.(?:get|listed).\)/.test(program) ? code.replace(/\/\* ?[@#]__PURE__ ?\*\//g, "") : code;
}

async function checkBundle(code, build, trees, outcome) {
  const sourceType = SOURCE_TYPES[build.format];
  const before = await observe(code, sourceType);
  outcome.ended ||= !before.includes("throws");
  if (before.includes("throws SyntaxError")) return undefined;
  for (const mode of MODES) {
    const result = inline(code, { ...mode, sourceType });
    outcome.opened ||= result.inlined.some(({ form }) => form === "module");
    const fail = (kind, detail) => ({
      kind,
      mode: { ...build, ...mode },
      detail,
      diff: `${code}\n// becomes\n${result.code}`,
    });

    const fallback = result.warnings.find((warning) => warning.code === "internal-error");
    if (fallback) return fail("fallback", fallback.message);
    const [treeFault] = trees.take();
    if (treeFault) return fail("tree", treeFault);
    const after = await observe(result.code, sourceType);
    const comparable = (text) => (mode.keepNames === false ? text.replace(/fn:[\w$]*/g, "fn") : text);
    if (comparable(after) !== comparable(before)) return fail("behaviour", `before:\n${before}\nafter:\n${after}`);
    const again = inline(result.code, { ...mode, sourceType }).code;
    if (again !== result.code) return fail("second-run", again);
  }
  return undefined;
}

async function observe(code, sourceType) {
  const [lines, callbacks, identities] = [[], [], new Map()];
  const log = (...values) => void lines.push(values.map((value) => describe(value, identities)).join(" "));
  const attempt = (action) => action().catch((error) => lines.push(`throws ${error.name}`));
  const text = AS_SCRIPT[sourceType](code);
  await attempt(async () => vm.runInNewContext(text, { log, later: (callback) => callbacks.push(callback) }));
  // A module that runs anew each time that it has thrown may add callbacks without end.
  for (const callback of callbacks) if (lines.length < 1000) await attempt(async () => callback());
  await setImmediate();
  return withoutSourceText(lines);
}
