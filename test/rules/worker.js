// Rewrites and runs the programs, in a thread that can be ended when a rule that is off makes either go on for ever.
import path from "node:path";
import { pathToFileURL } from "node:url";
import { isDeepStrictEqual } from "node:util";
import { parentPort, workerData } from "node:worker_threads";
import { describeResults } from "../inliner/support/fixtures.js";
import { hasShape, loadPrograms, observe } from "./programs.js";

let switchedOff;
/** The conditions that have had another value than their switch gives. */
const reached = new Set();
globalThis.ruleSwitch = (id, off, value) => {
  if (Boolean(value) === off) return value;
  reached.add(id);
  return id === switchedOff ? off : value;
};
// A program may leave a promise rejected. It belongs to another realm, which tells it from ours.
process.on("unhandledRejection", (reason, promise) => {
  if (promise instanceof Promise) throw reason;
});

const { inline } = await import(pathToFileURL(path.join(workerData.folder, "dist/index.js")));
const programs = new Map(loadPrograms().map((program) => [program.name, program]));

function rewrite({ input, options }, all, id) {
  switchedOff = id;
  return inline(input, { ...options, all });
}

const TASKS = {
  list: () => [...programs.values()].map(({ name, input }) => ({ name, input })),

  /** What a program gives with all rules on, and the conditions that could change that. */
  survey({ name, all }) {
    reached.clear();
    const result = rewrite(programs.get(name), all, undefined);
    return { code: result.code, text: describeResults(result, result), reached: [...reached] };
  },

  /** How a program notices that a condition is off, if it does. `code` and `text` are from its survey. */
  async attempt({ name, all, id, code, text }) {
    const program = programs.get(name);
    let result;
    try {
      result = rewrite(program, all, id);
    } catch {
      return { sign: "fallback" };
    }
    if (result.warnings.some((warning) => warning.code === "internal-error")) return { sign: "fallback" };
    if (result.code === code)
      return program.isTyped || describeResults(result, result) === text ? {} : { sign: "decisions" };
    program.behaviour ??= await observe(program, program.input, program.header.setup);
    const isSame = isDeepStrictEqual(await observe(program, result.code), program.behaviour);
    if (!isSame) return { sign: "behaviour" };
    if (!program.isTyped) return { sign: "text" };
    return { sign: all && !hasShape(program, result.code) ? "text" : undefined, suspect: result.code };
  },
};

parentPort.on("message", async ([task, details]) => parentPort.postMessage(await TASKS[task](details)));
