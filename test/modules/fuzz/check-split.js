// Splits a project with a real bundler and the plugin, and runs its chunks as they were before and after the plugin.
import { setImmediate } from "node:timers/promises";
import vm from "node:vm";
import { watchTrees } from "../../verifier/verifier.js";
import { withoutFalseAnnotations } from "./check-bundles.js";
import { describe, withoutSourceText } from "./check.js";
import { splitBundle } from "./split-bundlers.js";

/** Gives whether the program `ended` without an error, whether its chunks were `linked`, and any `failure`. */
export async function checkSplit(project) {
  const { build } = project;
  const [original, warnings] = [new Map(), []];
  const sources = Object.values(project.files).flat().join("\n");
  const warn = (message) => /left as it is/.test(message) && warnings.push(message);
  const bundle = (options, seen = new Map()) => {
    const intercept = (name, code) => seen.set(name, withoutFalseAnnotations(code, sources)).get(name);
    return splitBundle(project, { options, intercept, warn });
  };

  const trees = build.isVerified ? watchTrees() : undefined;
  const rewritten = await bundle({ ...build.options, measure: false }, original).catch((error) => error);
  const [treeFault] = trees?.take() ?? [];
  trees?.stop();
  const hasThrown = !(rewritten instanceof Map);
  // Not every bundler takes every graph.
  if (hasThrown && !(await bundle().catch(() => undefined))) return { ended: false, linked: false };
  const before = await observe(original, build);
  const outcome = { ended: !before.includes("throws"), linked: !hasThrown && hasOtherExports(original, rewritten) };
  if (before.includes("throws SyntaxError")) return outcome;
  const fail = (kind, detail) => {
    const diff = `${print(original)}\n// becomes\n${hasThrown ? "" : print(rewritten)}`;
    return { ...outcome, failure: { kind, mode: build, detail, diff } };
  };

  if (hasThrown) return fail("crash", rewritten.stack);
  if (warnings.length > 0) return fail("fallback", warnings[0]);
  if (treeFault) return fail("tree", treeFault);
  const after = await observe(rewritten, build);
  // The bundler's own steps after the plugin may be what has made the difference.
  if (after === before || after === (await observe(await bundle(), build))) return outcome;
  return fail("behaviour", `before:\n${before}\nafter:\n${after}`);
}

function print(chunks) {
  return [...chunks].map(([name, code]) => `// ${name}\n${code}`).join("\n");
}

function hasOtherExports(original, rewritten) {
  const namesIn = (chunks) =>
    [...chunks.values()]
      .flatMap((code) => /export ?\{([^}]*)\}/.exec(code)?.[1].match(/[\w$]+(?=\s*(?:,|$))/g) ?? [])
      .sort()
      .join();
  return namesIn(original) !== namesIn(rewritten);
}

async function observe(chunks, { minify, options }) {
  const [lines, callbacks, identities] = [[], [], new Map()];
  const log = (...values) => void lines.push(values.map((value) => describe(value, identities)).join(" "));
  const attempt = (action) => action().catch((error) => lines.push(`throws ${error.name}`));
  const later = (callback) => callbacks.push(callback);
  Object.assign(globalThis, { log, later, hook: undefined, hasThrown: undefined });
  // An `import()` of a chunk that waits for its importer never settles.
  const settled = (action) => Promise.race([attempt(action), setImmediate()]);
  await attempt(async () => {
    const load = await loaderOf(chunks);
    await settled(() => load("./main.js"));
  });
  // A module that runs anew each time that it has thrown may add callbacks without end.
  for (const callback of callbacks) if (lines.length < 1000) await settled(async () => callback());
  await setImmediate();
  const text = withoutSourceText(lines);
  return minify || options.keepNames === false ? text.replace(/fn:[\w$]*/g, "fn") : text;
}

/** Links the chunks as new modules, and gives a function that does what `import()` does. */
async function loaderOf(chunks) {
  const modules = new Map([["node:os", new vm.SourceTextModule("")]]);
  const load = async (specifier) => {
    await undefined;
    const module = modules.get(specifier);
    await module.evaluate();
    return module;
  };
  for (const [name, code] of chunks) {
    const initializeImportMeta = (meta) => (meta.url = "file:///chunk.js");
    modules.set(`./${name}`, new vm.SourceTextModule(code, { importModuleDynamically: load, initializeImportMeta }));
  }
  for (const module of modules.values())
    if (module.status === "unlinked") await module.link((specifier) => modules.get(specifier));
  return load;
}
