// Runs a small program in a realm of its own, and says what it did.
import { setImmediate } from "node:timers/promises";
import { formatWithOptions, types } from "node:util";
import vm from "node:vm";
import { parse } from "acorn";
import { lexicalNames } from "../../fuzz/sandbox/wrap.js";

const CONTEXT_NAMES = ["console", "process", "setTimeout"];

/**
 * Gives the lines that the program printed, then the kind of error that it ended with and the names that it made
 * global or exported. `setup` is a script to run first. Modules need Node's --experimental-vm-modules.
 */
export async function run(code, sourceType, setup = "") {
  const lines = [];
  const timers = [];
  const log = (...values) => void lines.push(formatWithOptions({ depth: 4 }, ...values.map(withoutWording)));
  const context = vm.createContext({ console: { log }, process: { env: {} }, setTimeout: (task) => timers.push(task) });
  vm.runInContext(setup, context);
  const preset = new Set([...CONTEXT_NAMES, ...Object.keys(context)]);

  let offered = [];
  try {
    const running = RUNNERS[sourceType](code, context);
    running.catch(() => {});
    for (await setImmediate(); timers.length > 0; await setImmediate()) timers.shift()();
    offered = await running;
  } catch (error) {
    lines.push(`threw ${withoutWording(error)}`);
  }
  const publicNames = [...Object.keys(context).filter((name) => !preset.has(name)), ...offered].sort();
  return publicNames.length > 0 ? [...lines, `public: ${publicNames.join(" ")}`] : lines;
}

function withoutWording(value) {
  return types.isNativeError(value) ? value.name : value;
}

/** Each gives the names that other files can see, apart from properties of the global object. */
const RUNNERS = {
  async module(code, context) {
    const module = new vm.SourceTextModule(code, { context });
    await module.link((specifier) => Promise.reject(new Error(`Cannot import ${specifier} here`)));
    await module.evaluate();
    return Object.keys(module.namespace);
  },
  async commonjs(code, context) {
    const module = vm.runInContext("({ exports: {} })", context);
    const wrapper = vm.compileFunction(code, ["exports", "module"], { parsingContext: context });
    wrapper.call(module.exports, module.exports, module);
    return Object.keys(module.exports);
  },
  async script(code, context) {
    vm.runInContext(code, context);
    return lexicalNames(parse(code, { ecmaVersion: "latest" }));
  },
};
